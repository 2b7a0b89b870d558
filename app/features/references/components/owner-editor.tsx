import { useRevalidator } from "@remix-run/react";
import { Badge } from "@shopify/polaris";
import { useMemo, type ReactElement } from "react";
import type { Line } from "~/model/base/differences";
import { mapValues } from "~/model/base/json";
import { mergeLists, type Sides } from "~/model/base/merge";
import { numericId } from "~/model/base/resource";
import { referenceDescriber } from "~/model/content/references/describe-reference";
import { referenceId, referenceKey, type ReferenceLists } from "~/model/content/references/references";
import { callAction } from "~/ui/actions/call-action";
import { EditorPage } from "~/ui/editor/editor-page";
import { EmptyCard } from "~/ui/page/empty-card";
import { useEditor } from "~/ui/editor/use-editor";
import type { OwnerPage } from "../owner-pages.server";
import type { saveReferences } from "../save-references.server";
import { ReferenceList } from "./reference-list";

function mergeReferences({ base, mine, theirs }: Sides<ReferenceLists>): ReferenceLists {
  return mapValues(theirs, (references, key) =>
    mergeLists(
      { base: base[key] ?? [], mine: mine[key] ?? [], theirs: references },
      referenceId,
      (sides) => sides.theirs,
    ),
  );
}

export function OwnerEditor({
  scope,
  owner,
  fields,
  ruledOut: excluded,
  lists,
  unreadable,
  allBut,
  targets,
  ruleLabels,
  readOnly,
}: OwnerPage): ReactElement {
  const { revalidate } = useRevalidator();
  const describeReference = useMemo(() => referenceDescriber(targets.value, ruleLabels), [targets, ruleLabels]);
  const editor = useEditor({
    initial: lists,
    save: async (value, version) => {
      const input = { scope: scope.name, id: owner.id, value, version, targetsVersion: targets.version };
      const outcome = await callAction<typeof saveReferences>("save-references", input);
      // A refusal may come from content that has changed, which the previews must then show.
      if (outcome.status === "invalid" || outcome.status === "conflict") revalidate();
      return outcome;
    },
    merge: mergeReferences,
  });
  const describe = (value: ReferenceLists): Line[] =>
    fields.map((field) => {
      const labels = (value[referenceKey(field)] ?? []).map((reference) => describeReference(reference).label);
      return { id: referenceKey(field), label: field.label, text: labels.join(", ") };
    });

  // A field that no longer applies stays on show while it holds references, so that they can be removed.
  const shown = fields.filter(
    (field) => !excluded.includes(referenceKey(field)) || editor.saved.value[referenceKey(field)]?.length,
  );

  return (
    <EditorPage
      title={owner.title}
      subtitle={owner.handle ?? undefined}
      titleMetadata={owner.hiddenAs && <Badge tone="info">{owner.hiddenAs}</Badge>}
      backAction={{ content: scope.plural, url: `/app/owners/${scope.name}` }}
      secondaryActions={[
        { content: "History", url: `/app/activity?subject=${owner.id}` },
        { content: "For developers", url: `/app/owners/${scope.name}/${numericId(owner.id)}/metafields` },
      ]}
      readOnly={readOnly}
      editor={editor}
      describe={describe}
    >
      {fields.length === 0 && scope.name === "product" && (
        <EmptyCard
          heading="Nothing is added to products yet"
          action={{ content: "Go to Content", url: "/app/globals" }}
        >
          Open some content, and choose Add to products.
        </EmptyCard>
      )}
      {fields.length === 0 && scope.name !== "product" && (
        <EmptyCard
          heading={`No reference field on ${scope.plural.toLowerCase()} yet`}
          action={readOnly ? undefined : { content: "Add reference field", url: `/app/reference-fields/${scope.name}` }}
        >
          A reference field is where you pick the content that {owner.title} shows.
        </EmptyCard>
      )}
      {fields.length > 0 && shown.length === 0 && (
        <EmptyCard heading="Nothing can be added here">
          Every kind of content is limited to products that {owner.title} isn't among.
        </EmptyCard>
      )}
      {shown.map((field) => {
        const key = referenceKey(field);
        return (
          <ReferenceList
            key={key}
            field={field}
            references={editor.draft[key] ?? []}
            groups={targets.value.groups}
            describe={describeReference}
            unreadable={editor.saved.value[key]?.length ? undefined : unreadable[key]}
            isExcluded={excluded.includes(key)}
            leftOut={editor.isDirty ? [] : (allBut[key] ?? [])}
            error={editor.errors[key]}
            disabled={readOnly !== null}
            onChange={(references) => {
              editor.edit((draft) => ({ ...draft, [key]: references }), key);
            }}
          />
        );
      })}
    </EditorPage>
  );
}
