import { shorten } from "~/model/base/differences";
import { isObject, own, type Json } from "~/model/base/json";
import { findFieldType } from "~/model/field-types";
import { Invalid } from "~/model/field-types/contracts/contract";
import { isImage, parseItem } from "~/model/field-types/media/media-item";
import { idOf } from "../definitions/ids";
import { fieldsOf, hasRowTable, type FieldDefinition, type GlobalDefinition } from "../definitions/schema";

/**
 * Fields whose values line up row by row. A repeatable section is one table; every other field is a table of its own,
 * with exactly one row unless it is repeatable. The codec, the checks and the editor know only tables.
 */
export interface Table {
  /** That of its section or its field. */
  id: string;
  name: string;
  label: string;
  fields: FieldDefinition[];
  repeatable: boolean;
  hasRowKeys: boolean;
  /** Whether those keys are stored where themes read them. If not, they are stored as a list's are. */
  hasRowTable: boolean;
}

export interface Row {
  key: string;
  /** No key is stored for this row: `key` only tells it from its neighbours while it is being edited. */
  keyless?: boolean;
  /** For a keyless row of a list or a repeatable section: its key where themes don't see it. */
  itemKey?: string;
  values: Record<string, Json>;
}

/** One global's rows, by table name. */
export type Content = Record<string, Row[]>;

export function tablesOf(global: GlobalDefinition): Table[] {
  if (global.kind === "section" && global.repeatable) {
    const { name, label, fields } = global;
    return [
      { id: idOf(global), name, label, fields, repeatable: true, hasRowKeys: true, hasRowTable: hasRowTable(global) },
    ];
  }
  return fieldsOf(global).map((field) => {
    const { name, label, repeatable } = field;
    return { id: idOf(field), name, label, fields: [field], repeatable, hasRowKeys: false, hasRowTable: false };
  });
}

/** What a row keeps for life, whether or not themes see it as a key. Edits, pins and translations all go by it. */
export function rowId({ key, keyless, itemKey }: Row): string {
  return keyless ? (itemKey ?? key) : key;
}

export function cellOf(row: Row | undefined, field: FieldDefinition): Json {
  return own(row?.values, field.name) ?? null;
}

/** Where a field's errors are filed: for the whole column, or for one row's cell. */
export function cellPath(field: Pick<FieldDefinition, "name">, row?: Pick<Row, "key">): string {
  return row ? `${field.name}/${row.key}` : field.name;
}

/** Stands in for stored data that doesn't fit its field, so that it is shown and written back untouched. */
export function unreadableCell(storedText: string): Json {
  return { $unreadable: storedText };
}

export function unreadableText(cell: Json): string | undefined {
  return isObject(cell) && typeof cell.$unreadable === "string" ? cell.$unreadable : undefined;
}

export function summarizeCell(field: FieldDefinition, cell: Json): string {
  if (cell === null) return "";
  const type = findFieldType(field.type);
  const value = type?.parse(cell) ?? null;
  if (type && !(value instanceof Invalid)) return value === null ? "" : type.summarize(value);
  return unreadableText(cell) ?? (typeof cell === "string" ? cell : JSON.stringify(cell));
}

const MAX_TITLE_LENGTH = 80;

export function titleField({ fields }: Table): FieldDefinition | undefined {
  return fields.find(({ type }) => type === "text");
}

/** What tells a row from the others: its first text, or failing that its first value of any kind. */
export function rowTitle(table: Table, row: Row): string {
  const texts = table.fields.filter(({ type }) => type === "text");
  const field = [...texts, ...table.fields].find((candidate) => cellOf(row, candidate) !== null);
  const title = field ? summarizeCell(field, cellOf(row, field)) : "";
  return shorten(title, MAX_TITLE_LENGTH);
}

/** The address of a row's first picture. */
export function rowPicture({ fields }: Table, row: Row): string | undefined {
  const items = fields.filter(({ type }) => type === "media").flatMap((field) => cellOf(row, field));
  const item = items.map(parseItem).find((found) => found?.url && isImage(found));
  return item?.url;
}

/** A row's label without its number, where it has a title. */
export function withoutPosition(label: string): string {
  return label.replace(/ #\d+ · /, " · ");
}

export function rowLabel(table: Table, row: Row, index: number): string {
  return [`${table.label} #${index + 1}`, rowTitle(table, row)].filter(Boolean).join(" · ");
}

export function subjectOf(table: Table, row: Row, index: number): string {
  if (!table.repeatable) return table.label;
  return table.hasRowKeys
    ? `${table.label} · ${rowTitle(table, row) || `#${index + 1}`}`
    : `${table.label} #${index + 1}`;
}

export function isEmptyCell(cell: Json): boolean {
  return cell === null || cell === "" || (Array.isArray(cell) && cell.length === 0);
}
