import { Link } from "@remix-run/react";
import { arrayMove } from "@dnd-kit/sortable";
import { useRevalidator } from "@remix-run/react";
import { Card, Text } from "@shopify/polaris";
import { useState, type ReactElement, type ReactNode } from "react";
import { UsageProvider } from "~/features/where-used/components/used-by";
import { mergeLists } from "~/model/base/merge";
import { callAction } from "~/ui/actions/call-action";
import { EditorPage } from "~/ui/editor/editor-page";
import { EmptyCard } from "~/ui/page/empty-card";
import { matchesSearch } from "~/model/base/compare-text";
import { SearchField } from "~/ui/lists/search-field";
import { SortableItem, SortableList } from "~/ui/lists/sortable-list";
import { useEditor } from "~/ui/editor/use-editor";
import type { orderGlobals } from "../order-globals.server";
import type { GlobalsPage } from "../pages.server";
import type { GlobalSummary } from "../summaries";
import { GlobalRow } from "./global-row";

interface Props extends GlobalsPage {
  /** What stands beside an item, in place of where it is used. */
  describe?: (global: GlobalSummary) => ReactNode;
  children?: ReactNode;
  below?: ReactNode;
}

export function GlobalsList({ globals, order, readOnly, describe, children, below }: Props): ReactElement {
  const [search, setSearch] = useState("");
  const { revalidate } = useRevalidator();
  const editor = useEditor({
    initial: order,
    save: async (value, version) => {
      const outcome = await callAction<typeof orderGlobals>("order-globals", { value, version });
      if (outcome.status === "conflict") revalidate();
      return outcome;
    },
    merge: (sides) => mergeLists(sides, String, ({ mine }) => mine),
  });
  const byName = new Map(globals.map((global) => [global.name, global]));
  const shown = editor.draft
    .flatMap((name) => byName.get(name) ?? [])
    .filter(({ names }) => matchesSearch(names, search));
  const [addSection, addField] = readOnly
    ? []
    : [
        { content: "Add section", url: "/app/new-section" },
        { content: "Add field", url: "/app/new-field" },
      ];

  return (
    <EditorPage
      title="Content"
      readOnly={readOnly}
      editor={editor}
      describe={(names) => [
        { id: "order", label: "Order", text: names.map((name) => byName.get(name)?.label ?? name).join(", ") },
      ]}
      {...(globals.length > 0 &&
        addField && {
          primaryAction: addSection,
          secondaryActions: [
            addField,
            { content: "Search and replace", url: "/app/search" },
            { content: "Rules", url: "/app/rules" },
            { content: "Schedules", url: "/app/schedules" },
            { content: "Import and export", url: "/app/transfer" },
          ],
        })}
    >
      {children}
      {globals.length === 0 ? (
        <EmptyCard heading="Write shared content once" action={addSection} secondaryAction={addField}>
          A field holds one value, such as a shipping notice. A section holds rows of several fields, such as questions
          with their answers.
        </EmptyCard>
      ) : (
        <Card padding="0">
          <div className="card-header">
            <SearchField label="Search by label or name" value={search} onChange={setSearch} />
          </div>
          <UsageProvider>
            <SortableList
              label="Fields and sections"
              ids={shown.map(({ name }) => name)}
              onMove={(from, to) => {
                const moved = shown[from]?.name ?? "";
                const target = shown[to]?.name ?? "";
                editor.edit((names) => arrayMove(names, names.indexOf(moved), names.indexOf(target)));
              }}
            >
              {shown.map((global) => (
                <SortableItem key={global.name} id={global.name} label={global.label} isFixed={readOnly !== null}>
                  <div className="item-heading">
                    <GlobalRow global={global} note={describe?.(global)} />
                  </div>
                </SortableItem>
              ))}
            </SortableList>
          </UsageProvider>
          {shown.length === 0 && (
            <div className="card-header">
              <Text as="p" tone="subdued">
                No label or name matches “{search}”.{" "}
                <Link to={`/app/search?${new URLSearchParams({ q: search })}`}>Search all text for it</Link>
              </Text>
            </div>
          )}
        </Card>
      )}
      {below}
    </EditorPage>
  );
}
