import { Badge, Banner, List, Text } from "@shopify/polaris";
import { useMemo, type ReactElement } from "react";
import { callAction } from "~/components/call-action";
import { EditorPage } from "~/components/editor-page";
import { useEditor } from "~/components/use-editor";
import { own } from "~/model/json";
import { mergeContent } from "~/model/merge-content";
import { tablesOf, type Row } from "~/model/tables";
import { InputServicesProvider } from "~/pickers/components/input-services-provider";
import type { action } from "~/routes/actions.save-values";
import { ThemeCodePanel } from "~/theme-code/components/theme-code-panel";
import type { ValuesPage } from "../pages.server";
import { describeContent } from "./describe-content";
import { RowsEditor } from "./rows-editor";
import { SingleValueEditor } from "./single-value-editor";

function shiftsPositions(saved: Row[], draft: Row[]): boolean {
  return saved.some(({ key }, index) => index < draft.length && draft[index]?.key !== key);
}

export function ValuesEditor({ global, values, syntax, themeCode, shop, targets, readOnly }: ValuesPage): ReactElement {
  const tables = useMemo(() => tablesOf(global), [global]);
  const header = useMemo(
    () => ({
      title: global.label,
      titleMetadata: global.private && <Badge>Private</Badge>,
      backAction: { content: "Global content", url: "/app/globals" },
      secondaryActions: [{ content: "Edit definition", url: `/app/globals/${global.name}/definition` }],
    }),
    [global],
  );
  const editor = useEditor({
    initial: values,
    save: (value, version) => callAction<typeof action>("save-values", { name: global.name, value, version }),
    merge: mergeContent,
  });
  const { saved, draft, errors, edit } = editor;
  const isRepairable =
    !readOnly && saved.problems.some(({ kind }) => kind === "uneven-columns" || kind === "missing-row-keys");
  const isShifting = tables.some(
    ({ name, hasRowKeys }) =>
      !(hasRowKeys && global.kind === "section" && global.sticky && !global.wasPositional) &&
      shiftsPositions(own(saved.value, name) ?? [], own(draft, name) ?? []),
  );

  return (
    <EditorPage
      {...header}
      readOnly={readOnly}
      editor={editor}
      describe={(content) => describeContent(tables, content)}
    >
      {saved.problems.length > 0 && (
        <Banner
          tone="warning"
          title="Something outside this app changed the stored values"
          action={isRepairable ? { content: "Save the rows as shown", onAction: editor.save } : undefined}
        >
          <List>
            {saved.problems.map(({ name, message }) => (
              <List.Item key={name}>{message}</List.Item>
            ))}
          </List>
        </Banner>
      )}
      {global.kind === "section" && global.helpText && (
        <Text as="p" tone="subdued">
          {global.helpText}
        </Text>
      )}
      <InputServicesProvider shop={shop} targets={targets}>
        {tables.map((table) => {
          const Table = table.repeatable ? RowsEditor : SingleValueEditor;
          const rows = own(draft, table.name) ?? [];
          return <Table key={table.name} {...{ table, rows, errors, edit, syntax }} disabled={readOnly !== null} />;
        })}
      </InputServicesProvider>
      {isShifting && (
        <Banner
          tone="warning"
          title={
            global.kind === "section" && global.sticky
              ? "References made before this was sticky go by position"
              : "References to this content go by position"
          }
        >
          A product that points at #2 will show whatever is second once you save.
        </Banner>
      )}
      <ThemeCodePanel code={themeCode} />
    </EditorPage>
  );
}
