import { Card, InlineStack } from "@shopify/polaris";
import type { ReactElement } from "react";
import { InputServicesProvider } from "~/features/pickers/components/input-services-provider";
import { UsageProvider } from "~/features/where-used/components/used-by";
import { suggestName } from "~/model/base/names";
import { describeDefinition } from "~/model/content/definitions/describe-definition";
import type { GlobalDefinition } from "~/model/content/definitions/schema";
import { callAction } from "~/ui/actions/call-action";
import { CommandButton } from "~/ui/buttons/command-button";
import { EditorPage } from "~/ui/editor/editor-page";
import { useEditor } from "~/ui/editor/use-editor";
import type { changeDefinition } from "../changes/change-definition.server";
import type { deleteSafely } from "../changes/delete-safely.server";
import type { DefinitionPage } from "../pages.server";
import { blankDraft, mergeDefinitions, withoutDraftIds } from "./definition-draft";
import { FieldForm } from "./field-form";
import { RenameCard } from "./rename-card";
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
      callAction<typeof changeDefinition>("save-definition", { value: withoutDraftIds(draft), version }),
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
      title={isNew ? `Add ${draft.kind}` : `${saved.label} settings`}
      backAction={
        isNew
          ? { content: "Content", url: "/app/globals" }
          : { content: saved.label, url: `/app/globals/${saved.name}` }
      }
      readOnly={readOnly}
      editor={editor}
      describe={describeDefinition}
    >
      <InputServicesProvider shop={shop}>
        {draft.kind === "section" ? (
          <UsageProvider version={version}>
            <SectionForm {...form} section={draft} takenNames={takenNames} namesWithValues={namesWithValues} />
          </UsageProvider>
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
        <>
          <RenameCard
            global={saved}
            hasUnsavedChanges={editor.isDirty}
            onRenamed={(name) => {
              editor.leave(`/app/globals/${name}/definition`);
            }}
          />
          <InlineStack align="end">
            <CommandButton
              tone="critical"
              call={() => callAction<typeof deleteSafely>("delete-definition", { name: saved.name, version })}
              message={`${saved.label} deleted`}
              onDone={() => {
                editor.leave("/app/globals");
              }}
            >{`Delete ${saved.kind}`}</CommandButton>
          </InlineStack>
        </>
      )}
    </EditorPage>
  );
}
