import { useRevalidator } from "@remix-run/react";
import { Badge, BlockStack } from "@shopify/polaris";
import { Suspense, useEffect, useMemo, useState, type ComponentType, type ReactElement } from "react";
import type { Line } from "~/model/base/differences";
import { mapValues } from "~/model/base/json";
import { mergeLists, type Sides } from "~/model/base/merge";
import { numericId, type ScopeName } from "~/model/base/resource";
import { referenceDescriber } from "~/model/content/references/describe-reference";
import type { Offer } from "~/model/content/references/product-offer";
import { referenceId, referenceKey, type ReferenceLists } from "~/model/content/references/references";
import { callAction } from "~/ui/actions/call-action";
import { EditorPage } from "~/ui/editor/editor-page";
import { useEditor } from "~/ui/editor/use-editor";
import { EmptyCard } from "~/ui/page/empty-card";
import { useRefreshWhile } from "~/ui/page/use-refresh";
import type { OwnerEditorPage } from "../owner-details.server";
import type { saveReferences } from "../save-references.server";
import { ExceptionList, type IncludeAgainProps } from "./exception-list";
import { OwnerPreview } from "./owner-preview";
import { ReferenceList } from "./reference-list";
import { ParentCard, VariantsCard } from "./related-owners";

/** Rules answer a change a moment after it. */
const RULES_WAIT_MS = 4500;

interface Props extends OwnerEditorPage {
  /** These belong to other features, so the route supplies them. */
  AddDialog: ComponentType<{
    offers: Offer[];
    scope: ScopeName;
    selected: { request: { ids: string[] }; count: number; titles: string[] };
    onChanged: () => void;
    onClose: () => void;
  }>;
  IncludeAgain: ComponentType<IncludeAgainProps>;
}

function mergeReferences({ base, mine, theirs }: Sides<ReferenceLists>): ReferenceLists {
  return mapValues(theirs, (references, key) =>
    mergeLists(
      { base: base[key] ?? [], mine: mine[key] ?? [], theirs: references },
      referenceId,
      (sides) => sides.theirs,
    ),
  );
}

/** Gives the function to call after a change. It loads the page's data again, and goes on a while if rules may act. */
function useFollowUp(hasRules: boolean): () => void {
  const { revalidate } = useRevalidator();
  const [changes, setChanges] = useState(0);
  useRefreshWhile(changes > 0);
  useEffect(() => {
    const timer = setTimeout(setChanges, RULES_WAIT_MS, 0);
    return () => {
      clearTimeout(timer);
    };
  }, [changes]);
  return () => {
    revalidate();
    if (hasRules) setChanges(changes + 1);
  };
}

export function OwnerEditor({ AddDialog, IncludeAgain, ...page }: Props): ReactElement {
  const { scope, owner, fields, ruledOut, lists, targets, ruleLabels, offers, parent, readOnly } = page;
  const followUp = useFollowUp(scope.name === "product" && Object.keys(ruleLabels).length > 0);
  const describeReference = useMemo(() => referenceDescriber(targets.value, ruleLabels), [targets, ruleLabels]);
  const editor = useEditor({
    initial: lists,
    followsPage: true,
    save: async (value, version) => {
      const input = { scope: scope.name, id: owner.id, value, version, targetsVersion: targets.version };
      const outcome = await callAction<typeof saveReferences>("save-references", input);
      // A save may make exceptions, and a refusal may come from content that has changed.
      if (outcome.status !== "failed") followUp();
      return outcome;
    },
    merge: mergeReferences,
  });
  const { draft, saved } = editor;
  const describe = (value: ReferenceLists): Line[] =>
    fields.map((field) => {
      const labels = (value[referenceKey(field)] ?? []).map((reference) => describeReference(reference).label);
      return { id: referenceKey(field), label: field.label, text: labels.join(", ") };
    });

  const [isAdding, setAdding] = useState(false);
  const add =
    offers.length === 0
      ? { content: "Write some content first", url: "/app" }
      : {
          content: "Add content",
          disabled: readOnly !== null,
          onAction: () => void editor.saveIfDirty().then(setAdding),
        };
  // A field that no longer applies stays on show while it holds references, so that they can be removed.
  const shown = fields.filter(
    (field) => !ruledOut.includes(referenceKey(field)) || saved.value[referenceKey(field)]?.length,
  );
  const isFilled = (key: string): boolean => Boolean(lists.value[key]?.length);
  const onStore = owner.url !== undefined && owner.hiddenAs === null && page.storeUrl + owner.url;

  return (
    <EditorPage
      title={owner.title}
      subtitle={owner.product ? undefined : (owner.handle ?? undefined)}
      titleMetadata={owner.hiddenAs && <Badge tone="info">{owner.hiddenAs}</Badge>}
      backAction={
        parent
          ? { content: parent.title, url: `/app/owners/product/${parent.id}` }
          : { content: scope.plural, url: `/app/owners/${scope.name}` }
      }
      primaryAction={shown.length > 0 ? add : undefined}
      secondaryActions={[
        ...(onStore ? [{ content: "View on store", url: onStore, target: "_blank" as const }] : []),
        { content: "History", url: `/app/activity?subject=${owner.id}` },
        { content: "For developers", url: `/app/owners/${scope.name}/${numericId(owner.id)}/metafields` },
      ]}
      readOnly={readOnly}
      editor={editor}
      describe={describe}
    >
      <div className="with-aside">
        <BlockStack gap="400">
          <ParentCard parent={parent} />
          {shown.length === 0 && (
            <EmptyCard heading="Nothing is added here yet" action={add}>
              Add shared content, such as badges or a size guide. Editing it later changes it here too.
            </EmptyCard>
          )}
          {shown
            .toSorted((a, b) => Number(isFilled(referenceKey(b))) - Number(isFilled(referenceKey(a))))
            .map((field) => {
              const key = referenceKey(field);
              return (
                <ReferenceList
                  key={key}
                  field={field}
                  references={draft[key] ?? []}
                  saved={saved.value[key] ?? []}
                  groups={targets.value.groups}
                  describe={describeReference}
                  unreadable={saved.value[key]?.length ? undefined : page.unreadable[key]}
                  isExcluded={ruledOut.includes(key)}
                  leftOut={editor.isDirty ? [] : (page.allBut[key] ?? [])}
                  error={editor.errors[key]}
                  disabled={readOnly !== null}
                  onChange={(references) => {
                    editor.edit((current) => ({ ...current, [key]: references }), key);
                  }}
                />
              );
            })}
          <ExceptionList
            {...{ ruleLabels, IncludeAgain }}
            exceptions={page.exceptions}
            id={owner.id}
            describe={describeReference}
            disabled={readOnly !== null || editor.isDirty}
            onDone={followUp}
          />
          <VariantsCard {...page} />
        </BlockStack>
        <aside aria-label="On your store">
          <OwnerPreview
            scope={scope}
            storeUrl={page.storeUrl}
            references={[...(parent?.references ?? []), ...fields.flatMap((field) => draft[referenceKey(field)] ?? [])]}
          />
        </aside>
      </div>
      {isAdding && (
        <Suspense>
          <AddDialog
            {...{ offers, scope }}
            selected={{ request: { ids: [owner.id] }, count: 1, titles: [owner.title] }}
            onChanged={followUp}
            onClose={() => {
              setAdding(false);
            }}
          />
        </Suspense>
      )}
    </EditorPage>
  );
}
