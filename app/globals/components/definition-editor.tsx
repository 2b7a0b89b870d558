import { Card } from "@shopify/polaris";
import type { ReactElement } from "react";
import { callAction } from "~/components/call-action";
import { DeleteButton } from "~/components/delete-button";
import { EditorPage } from "~/components/editor-page";
import { useEditor } from "~/components/use-editor";
import { suggestName } from "~/model/names";
import type { GlobalDefinition } from "~/model/schema";
import { InputServicesProvider } from "~/pickers/components/input-services-provider";
import type { action as deleteAction } from "~/routes/actions.delete-definition";
import type { action as saveAction } from "~/routes/actions.save-definition";
import type { DefinitionPage } from "../pages.server";
import { blankDraft, describeDefinition, mergeDefinitions, withoutDraftIds } from "./definition-draft";
import { FieldForm } from "./field-form";
import { SectionForm } from "./section-form";

interface Props extends DefinitionPage {
  creates?: GlobalDefinition["kind"];
}

export function DefinitionEditor({
  saved: loaded,
  creates = "field",
  takenNames,
  namesWithValues,
  shop,
  readOnly,
}: Props): ReactElement {
  const isNew = loaded === null;
  const editor = useEditor<{ value: GlobalDefinition; version: string | null }>({
    initial: loaded ?? { value: blankDraft(creates), version: null },
    save: (draft, version) =>
      callAction<typeof saveAction>("save-definition", { value: withoutDraftIds(draft), version }),
    merge: mergeDefinitions,
    nextPage: ({ value }) => (isNew ? `/app/globals/${value.name}` : undefined),
  });
  const { draft, errors } = editor;
  const { value: saved, version } = editor.saved;
  const onChange = (patch: Partial<GlobalDefinition>, mended = Object.keys(patch)): void => {
    editor.edit((current) => ({ ...current, ...patch }) as GlobalDefinition, ...mended);
  };
  const form = { errors, isNew, onChange, disabled: readOnly !== null };

  return (
    <EditorPage
      title={isNew ? `Add ${draft.kind}` : `${saved.label} definition`}
      backAction={
        isNew
          ? { content: "Global content", url: "/app/globals" }
          : { content: saved.label, url: `/app/globals/${saved.name}` }
      }
      readOnly={readOnly}
      editor={editor}
      describe={describeDefinition}
    >
      <InputServicesProvider shop={shop}>
        {draft.kind === "section" ? (
          <SectionForm {...form} section={draft} takenNames={takenNames} namesWithValues={namesWithValues} />
        ) : (
          <Card>
            <FieldForm
              {...form}
              field={draft}
              mayRepeat
              hasValues={namesWithValues.length > 0}
              suggest={(label) => suggestName(label, takenNames)}
            />
          </Card>
        )}
      </InputServicesProvider>
      {version !== null && !readOnly && (
        <DeleteButton
          noun={saved.kind}
          label={saved.label}
          consequence="Its values are deleted too, and whatever points at it will show nothing. This can't be undone."
          onDelete={() => callAction<typeof deleteAction>("delete-definition", { name: saved.name, version })}
          onDeleted={() => {
            editor.leave("/app/globals");
          }}
        />
      )}
    </EditorPage>
  );
}
