import { shorten, type Difference } from "~/model/base/differences";
import { mapValues } from "~/model/base/json";
import { rulesOf } from "./rules/rules";
import { findKeyedTable, type KeyedTable } from "./schedule-edits";
import type { Cell, Edit, PlacedRow, TableEdit } from "./schedules/schedules";
import { blankField } from "./definitions/schema";
import type { ShopState } from "./shop/shop-state";
import { rowTitle, subjectOf, summarizeCell, type Row } from "./values/tables";
import { isLabelRow } from "./translations/translatable-texts";

/** In front of the name of something deleted, so that a namesake is never taken for it. */
export const DELETED = "#";

function valuesIn({ cells }: PlacedRow): Row["values"] {
  return mapValues(cells, ({ value }) => value);
}

function describeTableEdit(edit: TableEdit, found: KeyedTable | undefined): Omit<Difference, "id"> {
  const plain = (name: string): string => name.replace(DELETED, "");
  const table = found?.decoded.table;
  const label = table?.label ?? plain(edit.table);
  const textOf = (name: string, { value, type }: Cell): string =>
    summarizeCell({ ...(table?.fields.find((field) => field.name === name) ?? blankField()), type }, value);
  const titleOf = (row: Row | undefined): string => (table && row ? rowTitle(table, row) : "");
  const rowAt = (key: string): Row | undefined => found?.rows.find((row) => row.key === key);

  if (edit.kind === "order") {
    const listed = (keys: string[]): string => keys.flatMap((key) => titleOf(rowAt(key)) || []).join(", ");
    return { label: `${label} · Order`, before: listed(edit.from), after: listed(edit.to) };
  }
  if (edit.kind === "row") {
    const whole = (row: PlacedRow | null): string =>
      Object.entries(row?.cells ?? {})
        .map(([name, cell]) => textOf(name, cell))
        .join(" · ");
    const placed = edit.to ?? edit.from;
    const title = placed && table?.hasRowKeys && titleOf({ key: edit.row, values: valuesIn(placed) });
    const fate = `${edit.to ? "New" : "Deleted"} ${table?.hasRowKeys === false ? "item" : "row"}`;
    return {
      label: `${label} · ${fate}${title ? ` “${title}”` : ""}`,
      before: whole(edit.from),
      after: whole(edit.to),
    };
  }
  const row = rowAt(edit.row);
  const subject = table && row ? subjectOf(table, row, found.rows.indexOf(row)) : label;
  const column = table?.fields.find(({ name }) => name === edit.field)?.label ?? plain(edit.field);
  return {
    label:
      (isLabelRow(edit.row) ? `${label} · Label` : table?.hasRowKeys ? `${subject} · ${column}` : subject) +
      (edit.locale ? ` (${edit.locale})` : ""),
    before: textOf(edit.field, edit.from),
    after: textOf(edit.field, edit.to),
  };
}

/** Gives what spells edits out for a merchant. It decodes each table once. */
export function editDescriber(state: ShopState): (edit: Edit) => Omit<Difference, "id"> {
  const tables = new Map<string, KeyedTable | undefined>();
  return (edit) => {
    if (edit.kind === "rule") {
      const label = rulesOf(state.schema).find(({ name }) => name === edit.rule)?.label ?? edit.rule;
      return { label: `Rule “${label}”`, before: edit.from ? "On" : "Off", after: edit.to ? "On" : "Off" };
    }
    if (!tables.has(edit.table)) tables.set(edit.table, findKeyedTable(state, edit.table));
    const { label, before, after } = describeTableEdit(edit, tables.get(edit.table));
    return { label, before: shorten(before), after: shorten(after) };
  };
}
