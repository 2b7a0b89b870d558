import { useSearchParams } from "@remix-run/react";
import { Badge, BlockStack, type PageProps } from "@shopify/polaris";
import { Suspense, useCallback, useMemo, useState, type ComponentType, type ReactElement, type ReactNode } from "react";
import { LanguageSwitch } from "~/features/content/components/language-switch";
import type { TableProps } from "~/features/content/components/table-props";
import { InputServicesProvider } from "~/features/pickers/components/input-services-provider";
import type { EditEntries } from "~/features/resource-fields/components/entry-editor";
import { OwnFields } from "~/features/resource-fields/components/own-fields";
import type { Line } from "~/model/base/differences";
import { filterIn } from "~/model/base/list-filter";
import { numericId, ownerPath, type ScopeName } from "~/model/base/resource";
import { fieldsOf } from "~/model/content/definitions/schema";
import { referenceDescriber } from "~/model/content/references/describe-reference";
import type { Offer } from "~/model/content/references/product-offer";
import { referenceKey } from "~/model/content/references/references";
import { isTranslatable } from "~/model/content/translations/translatable-texts";
import { describeContent } from "~/model/content/values/describe-content";
import { tablesOf } from "~/model/content/values/tables";
import { useStable } from "~/ui/actions/use-stable";
import { EditorPage } from "~/ui/editor/editor-page";
import { EmptyCard } from "~/ui/page/empty-card";
import type { OwnerEditorPage } from "../owner-details.server";
import { ExceptionList, type IncludeAgainProps } from "./exception-list";
import { OwnerPreview } from "./owner-preview";
import { ReferenceList } from "./reference-list";
import { ParentCard, VariantsCard } from "./related-owners";
import { useOwnerEditor, type LaterProps, type OwnerDraft } from "./use-owner-editor";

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
  Later: ComponentType<LaterProps>;
  notice: ReactNode;
}

export function OwnerEditor({ AddDialog, IncludeAgain, Later, notice, ...page }: Props): ReactElement {
  const { scope, owner, fields, ruledOut, lists, targets, ruleLabels, offers, parent, readOnly, own, neighbours } =
    page;
  const { editor, followUp } = useOwnerEditor(page);
  const describeReference = useMemo(() => referenceDescriber(targets.value, ruleLabels), [targets, ruleLabels]);
  const { edit } = editor;
  const [draft, saved] = [editor.draft.lists, editor.saved.value.lists];
  const editOwn = useCallback<TableProps["edit"]>(
    (change, ...mended) => {
      edit((current) => ({ ...current, own: change(current.own) }), ...mended);
    },
    [edit],
  );
  const editEntries = useCallback<EditEntries>(
    (change, ...mended) => {
      edit((current) => ({ ...current, entries: change(current.entries) }), ...mended);
    },
    [edit],
  );
  const describe = (value: OwnerDraft): Line[] => [
    ...describeContent(own.fields.flatMap(tablesOf), value.own),
    ...fields.map((field) => {
      const labels = (value.lists[referenceKey(field)] ?? []).map((reference) => describeReference(reference).label);
      return { id: referenceKey(field), label: field.label, text: labels.join(", ") };
    }),
  ];

  const [isAdding, setAdding] = useState(false);
  // A field that no longer applies stays on show while it holds references, so that they can be removed.
  const shown = fields.filter((field) => !ruledOut.includes(referenceKey(field)) || saved[referenceKey(field)]?.length);
  const isFilled = (key: string): boolean => Boolean(lists.value[key]?.length);
  const startAdding = useStable(() => void editor.saveIfDirty().then(setAdding));
  const add = useMemo(
    () =>
      offers.length === 0
        ? { content: "Write some content first", url: "/app" }
        : { content: "Add content", disabled: readOnly !== null, onAction: startAdding },
    [offers, readOnly, startAdding],
  );
  const [params] = useSearchParams();
  // The address may also hold a link to a cell, or the session token of a launch.
  const listParams = [...params].filter(([name]) => name === "after" || name === "before" || name in filterIn(params));
  const search = listParams.length > 0 ? `?${new URLSearchParams(listParams).toString()}` : "";
  const hasShown = shown.length > 0;
  // Polaris measures the header whenever it renders, which a keystroke mustn't cause.
  const header = useMemo((): PageProps & { title: string } => {
    const list = `/app/owners/${scope.name}`;
    const [previousURL, nextURL] = [neighbours?.previous, neighbours?.next].map(
      (id) => id && `${list}/${numericId(id)}${search}`,
    );
    const onStore = owner.url !== undefined && owner.hiddenAs === null && page.storeUrl + owner.url;
    const kind = scope.label.toLowerCase();
    return {
      title: owner.title,
      subtitle: owner.product ? undefined : (owner.handle ?? undefined),
      titleMetadata: owner.hiddenAs && <Badge tone="info">{owner.hiddenAs}</Badge>,
      backAction: parent
        ? { content: parent.title, url: `/app/owners/product/${parent.id}` }
        : { content: scope.plural, url: list + search },
      primaryAction: hasShown ? add : undefined,
      secondaryActions: [
        ...(onStore ? [{ content: "View on store", url: onStore, target: "_blank" as const }] : []),
        { content: "History", url: `/app/activity?subject=${owner.id}` },
        { content: "For developers", url: `${list}/${numericId(owner.id)}/metafields` },
      ],
      ...((previousURL ?? nextURL) && {
        pagination: {
          ...{ previousURL, nextURL, hasPrevious: Boolean(previousURL), hasNext: Boolean(nextURL) },
          accessibilityLabels: { previous: `Previous ${kind}`, next: `Next ${kind}` },
        },
      }),
    };
  }, [scope, owner, parent, neighbours, search, page.storeUrl, hasShown, add]);

  return (
    <EditorPage
      {...header}
      readOnly={readOnly}
      editor={editor}
      describe={describe}
      labelOf={(path) => own.fields.flatMap(fieldsOf).find(({ name }) => name === path.split("/")[0])?.label}
    >
      {own.fields.some((field) => fieldsOf(field).some(isTranslatable)) && (
        <LanguageSwitch shop={own.shop} path={ownerPath(scope.name, owner.id)} />
      )}
      {notice}
      <InputServicesProvider shop={own.shop} targets={own.targets}>
        <div className="with-aside">
          <BlockStack gap="400">
            <OwnFields
              {...own}
              scope={scope}
              draft={editor.draft.own}
              errors={editor.errors}
              edit={editOwn}
              entries={editor.draft.entries}
              editEntries={editEntries}
              disabled={readOnly !== null}
            />
            <ParentCard parent={parent} />
            {shown.length === 0 && (
              <EmptyCard heading="No shared content is added here yet" action={add}>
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
                    saved={saved[key] ?? []}
                    groups={targets.value.groups}
                    describe={describeReference}
                    unreadable={saved[key]?.length ? undefined : page.unreadable[key]}
                    isExcluded={ruledOut.includes(key)}
                    leftOut={editor.isDirty ? [] : (page.allBut[key] ?? [])}
                    error={editor.errors[key]}
                    disabled={readOnly !== null}
                    onChange={(references) => {
                      edit((current) => ({ ...current, lists: { ...current.lists, [key]: references } }), key);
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
            <BlockStack gap="400">
              <OwnerPreview
                {...page}
                draft={editor.draft.own}
                references={[
                  ...(parent?.references ?? []),
                  ...fields.flatMap((field) => draft[referenceKey(field)] ?? []),
                ]}
              />
              {own.fields.length > 0 && !scope.isPrivate && !readOnly && <Later {...{ editor, scope, owner }} />}
            </BlockStack>
          </aside>
        </div>
      </InputServicesProvider>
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
