import { dequal } from "dequal";
import type { DecodedTable } from "./codec/decode";
import type { Cell, Edit, PlacedRow, TableEdit } from "./schedules/schedules";
import { isPrivateIn, type FieldDefinition, type GlobalDefinition } from "./definitions/schema";
import { decodeGlobal, type ShopState } from "./shop/shop-state";
import { cellOf, cellPath, lastingKey, tablesOf, type Row } from "./values/tables";
import { translationOf, type Translation } from "./translations/translatable-texts";
import { textsOf, translationsOf, type TranslationEdit } from "./translations/translations";

/** A table with its rows under their lasting keys, as schedules name them. */
export interface KeyedTable {
  global: GlobalDefinition;
  decoded: DecodedTable;
  rows: Row[];
}

export function globalOfTable({ schema }: ShopState, name: string): GlobalDefinition | undefined {
  return schema.globals.find((global) => tablesOf(global).some((table) => table.name === name));
}

export function keyedTables(state: ShopState, global: GlobalDefinition): KeyedTable[] {
  return decodeGlobal(state, global).map((decoded) => ({
    global,
    decoded,
    rows: decoded.rows.map((row) => ({ key: lastingKey(row), values: row.values })),
  }));
}

export function findKeyedTable(state: ShopState, name: string): KeyedTable | undefined {
  const global = globalOfTable(state, name);
  return global && keyedTables(state, global).find(({ decoded }) => decoded.table.name === name);
}

export function cellIn({ decoded }: KeyedTable, row: Row, field: FieldDefinition): Cell {
  const isPrivate = decoded.privateNames.includes(field.name);
  return { value: cellOf(row, field), type: field.type, ...(isPrivate && { private: true }) };
}

export function placedRow(table: KeyedTable, key: string): PlacedRow | null {
  const index = table.rows.findIndex((row) => row.key === key);
  const row = table.rows[index];
  if (!row) return null;
  const filled = table.decoded.table.fields.filter((field) => cellOf(row, field) !== null);
  return {
    after: table.rows[index - 1]?.key ?? null,
    cells: Object.fromEntries(filled.map((field) => [field.name, cellIn(table, row, field)])),
  };
}

/** The edits that turn one version of a table into another, in the order in which they are made. */
export function editsBetween(before: KeyedTable, after: KeyedTable): TableEdit[] {
  const { name: table, fields } = before.decoded.table;
  const earlier = new Map(before.rows.map((row) => [row.key, row]));
  const later = new Set(after.rows.map(({ key }) => key));
  const from = [...earlier.keys()].filter((key) => later.has(key));
  const to = [...later].filter((key) => earlier.has(key));
  const rowEdit = (row: string): TableEdit => ({
    kind: "row",
    table,
    row,
    from: placedRow(before, row),
    to: placedRow(after, row),
  });
  const cellEdits = (old: Row, row: Row): TableEdit[] =>
    fields
      .filter((field) => !dequal(cellOf(old, field), cellOf(row, field)))
      .map((field) => ({
        kind: "cell",
        table,
        row: row.key,
        field: field.name,
        from: cellIn(before, old, field),
        to: cellIn(after, row, field),
      }));
  return [
    ...[...earlier.keys()].filter((key) => !later.has(key)).map(rowEdit),
    ...(dequal(from, to) ? [] : [{ kind: "order" as const, table, from, to }]),
    ...after.rows.flatMap((row) => {
      const old = earlier.get(row.key);
      return old ? cellEdits(old, row) : rowEdit(row.key);
    }),
  ];
}

/** The names of the fields whose values an edit holds. */
export function fieldNamesIn(edit: TableEdit): string[] {
  if (edit.kind === "row") return Object.keys({ ...edit.from?.cells, ...edit.to?.cells });
  return edit.kind === "cell" ? [edit.field] : [];
}

/** The edits that make these translations. */
export function editsOfTranslations(state: ShopState, global: GlobalDefinition, edits: TranslationEdit[]): TableEdit[] {
  const texts = new Map(textsOf(state, global).map((text) => [text.id, text]));
  const tables = tablesOf(global);
  return edits.flatMap(({ locale, name, row, to }): TableEdit | [] => {
    const text = texts.get(cellPath({ name }, { key: row }));
    if (!text) return [];
    const cellFor = (translation: Translation | null | undefined): Cell => ({
      value: null,
      type: text.field.type,
      ...translation,
      ...(isPrivateIn(global, text.field) && { private: true }),
    });
    const table = tables.find(({ fields }) => fields.some((field) => field.name === name)) ?? tables[0];
    const from = cellFor(translationOf(translationsOf(state, global.name, locale), text));
    return { kind: "cell", table: table?.name ?? global.name, row, field: name, locale, from, to: cellFor(to) };
  });
}

export function localeOf(edit: Edit): string | undefined {
  return edit.kind === "cell" ? edit.locale : undefined;
}

/** A translation may be of a row that the same schedule adds. */
export function translationsLast(edits: Edit[]): Edit[] {
  return edits.toSorted((a, b) => Number(localeOf(a) !== undefined) - Number(localeOf(b) !== undefined));
}
