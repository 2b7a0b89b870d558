import { arrayMove } from "@dnd-kit/sortable";
import { own, type Json } from "~/model/base/json";
import { newId } from "~/model/content/definitions/ids";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { cellPath, type Content, type Row, type Table } from "~/model/content/values/tables";
import type { EditorOf } from "~/ui/editor/use-editor";

export interface RowActions {
  setCell: (key: string, field: FieldDefinition, value: Json) => void;
  /** These two give the new row's key. */
  add: () => string;
  duplicate: (key: string) => string;
  remove: (key: string) => void;
  move: (key: string, to: number) => void;
}

export function rowActions(table: Table, edit: EditorOf<Content>["edit"]): RowActions {
  const editRows = (change: (rows: Row[]) => Row[], ...mended: string[]): void => {
    edit((content) => ({ ...content, [table.name]: change(own(content, table.name) ?? []) }), ...mended);
  };
  const pathsOf = (key: string, fields: FieldDefinition[]): string[] =>
    fields.flatMap((field) => [cellPath(field), cellPath(field, { key })]);
  // A list item keeps this id through its save, as a section's row does.
  const newRow = (key: string, values: Row["values"]): Row =>
    table.hasRowKeys ? { key, values } : { key, keyless: true, itemKey: key, values };

  return {
    setCell(key, field, value) {
      const update = (row: Row): Row =>
        row.key === key ? { ...row, values: { ...row.values, [field.name]: value } } : row;
      editRows((rows) => rows.map(update), ...pathsOf(key, [field]));
    },
    add() {
      const row = newRow(newId(), Object.fromEntries(table.fields.map(({ name }) => [name, null])));
      editRows((rows) => [...rows, row], ...pathsOf(row.key, table.fields));
      return row.key;
    },
    duplicate(key) {
      const copyKey = newId();
      editRows((rows) => rows.flatMap((row) => (row.key === key ? [row, newRow(copyKey, row.values)] : row)));
      return copyKey;
    },
    remove(key) {
      editRows((rows) => rows.filter((row) => row.key !== key), ...pathsOf(key, table.fields));
    },
    move(key, to) {
      editRows((rows) =>
        arrayMove(
          rows,
          rows.findIndex((row) => row.key === key),
          to,
        ),
      );
    },
  };
}
