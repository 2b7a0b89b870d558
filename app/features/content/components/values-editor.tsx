import { Badge, Banner, List, Text } from "@shopify/polaris";
import { useMemo, useState, type ReactElement } from "react";
import { dequal } from "dequal";
import { InputServicesProvider } from "~/features/pickers/components/input-services-provider";
import { ThemeCodePanel } from "~/features/theme-code/components/theme-code-panel";
import { UsageProvider, UsedBy } from "~/features/where-used/components/used-by";
import type { Line } from "~/model/base/differences";
import { own } from "~/model/base/json";
import { describeContent } from "~/model/content/describe-content";
import { droppedTyping, mergeContent, reshapeDraft } from "~/model/content/merge-content";
import { tablesOf } from "~/model/content/tables";
import { callAction } from "~/ui/call-action";
import { EditorPage } from "~/ui/editor-page";
import { useEditor } from "~/ui/use-editor";
import type { changeValues } from "../changes/change-values.server";
import type { ValuesPage } from "../pages.server";
import { RowsEditor } from "./rows-editor";
import { SingleValueEditor } from "./single-value-editor";

export function ValuesEditor({
  global: opened,
  values,
  syntax,
  themeCode,
  shop,
  targets,
  readOnly,
}: ValuesPage): ReactElement {
  const editor = useEditor({
    initial: values,
    async save(value, version, { definition }) {
      const outcome = await callAction<typeof changeValues>("save-values", {
        name: (definition ?? opened).name,
        value,
        version,
      });
      return outcome.status === "saved" ? { ...outcome, result: { ...outcome.result, definition } } : outcome;
    },
    merge: ({ base, mine, theirs }, { definition = opened }) =>
      mergeContent({
        base: reshapeDraft(base, definition, theirs),
        mine: reshapeDraft(mine, definition, theirs),
        theirs,
      }),
  });
  // A conflict may bring another definition with it.
  const global = editor.saved.definition ?? opened;
  const tables = useMemo(() => tablesOf(global), [global]);
  const header = useMemo(
    () => ({
      title: global.label,
      titleMetadata: global.private && <Badge>Private</Badge>,
      backAction: { content: "Global content", url: "/app/globals" },
      secondaryActions: [
        { content: "History", url: `/app/activity?subject=${global.name}` },
        {
          content: "Import or export",
          url: `/app/transfer?target=${global.kind === "section" ? `section:${global.name}` : "globals"}`,
        },
        { content: "Edit definition", url: `/app/globals/${global.name}/definition` },
      ],
    }),
    [global],
  );
  const { saved, draft, errors, edit, conflict } = editor;
  const [dropped, setDropped] = useState<Line[]>([]);
  const redefined = conflict?.definition && !dequal(conflict.definition, global) ? conflict.definition : undefined;
  const keepMine = (): void => {
    if (conflict && redefined)
      setDropped(droppedTyping(tables, saved.value, draft, reshapeDraft(draft, redefined, conflict.value)));
    editor.keepMine();
  };
  const isRepairable =
    !readOnly && saved.problems.some(({ kind }) => kind === "uneven-columns" || kind === "missing-row-keys");

  return (
    <EditorPage
      {...header}
      readOnly={readOnly}
      editor={{ ...editor, keepMine }}
      describe={(content) =>
        describeContent(content === draft ? tables : tablesOf(editor.conflict?.definition ?? global), content)
      }
    >
      {redefined && (
        <Banner tone="info">
          {`The definition of ${redefined.label} was changed meanwhile: a name, a type, Repeatable or Private. Check that your changes still belong here.`}
        </Banner>
      )}
      {dropped.length > 0 && (
        <Banner
          tone="warning"
          title="This no longer has a place. Copy it if you need it."
          onDismiss={() => {
            setDropped([]);
          }}
        >
          <List>
            {dropped.map(({ id, label, text }) => (
              <List.Item key={id}>{`${label}: ${text}`}</List.Item>
            ))}
          </List>
        </Banner>
      )}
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
      <UsageProvider name={global.name} version={saved.version}>
        <div className="page-note">
          <UsedBy name={global.name} />
        </div>
        <InputServicesProvider shop={shop} targets={targets}>
          {tables.map((table) => {
            const Table = table.repeatable ? RowsEditor : SingleValueEditor;
            const rows = own(draft, table.name) ?? [];
            return <Table key={table.name} {...{ table, rows, errors, edit, syntax }} disabled={readOnly !== null} />;
          })}
        </InputServicesProvider>
      </UsageProvider>
      <ThemeCodePanel code={themeCode} />
    </EditorPage>
  );
}
