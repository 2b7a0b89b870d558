import { own } from "~/model/base/json";
import { contentFrom } from "../codec/decode";
import { findById, idOf } from "../definitions/ids";
import { fieldsOf, isPrivateIn, namesOf, type FieldDefinition, type GlobalDefinition } from "../definitions/schema";
import { decodeGlobal, storedGlobal, type ShopState } from "../shop/shop-state";
import { HEADING_ROW } from "../translations/translatable-texts";
import type { TranslationSet } from "../translations/translations";
import type { Cell, PlacedRow } from "../values/content-edit";
import { cellOf, rowId, tablesOf, type Content, type Table } from "../values/tables";

/** The id of the one row of a value that isn't in a list. */
export const ONLY_ROW = "#0";

/** A global's definition and what it holds, at one moment. */
export interface GlobalVersion {
  definition: GlobalDefinition;
  content: Content;
}

/** Cells that aren't empty, by the id of their field and then of their row. */
export type Cells = Map<string, Map<string, Cell>>;

/** What a global holds, by ids alone, so that it can be compared across a rename or a change of shape. */
export interface GlobalValues {
  /** Of lists and repeatable sections, by the table's id. */
  rows: Map<string, string[]>;
  cells: Cells;
}

export function cellFor(global: GlobalDefinition, field: FieldDefinition, value: Cell["value"] = null): Cell {
  return { value, type: field.type, ...(isPrivateIn(global, field) && !field.customerAccount && { private: true }) };
}

export function setCell(cells: Cells, fieldId: string, row: string, cell: Cell | undefined): void {
  const column = cells.get(fieldId) ?? new Map<string, Cell>();
  cells.set(fieldId, column);
  if (cell && cell.value !== null) column.set(row, cell);
  else column.delete(row);
}

export function valuesIn(version: GlobalVersion | undefined): GlobalValues {
  const values: GlobalValues = { rows: new Map(), cells: new Map() };
  if (!version) return values;
  for (const table of tablesOf(version.definition)) {
    const rows = own(version.content, table.name) ?? [];
    if (table.repeatable) values.rows.set(table.id, rows.map(rowId));
    for (const row of rows)
      for (const field of table.fields) {
        const cell = cellFor(version.definition, field, cellOf(row, field));
        setCell(values.cells, idOf(field), table.repeatable ? rowId(row) : ONLY_ROW, cell);
      }
  }
  return values;
}

export function placedRow({ cells }: GlobalValues, table: Table, row: string, after: string | null): PlacedRow {
  const filled = table.fields.flatMap((field) => {
    const cell = cells.get(idOf(field))?.get(row);
    return cell ? [[field.name, { ...cell, id: idOf(field) }] as const] : [];
  });
  return { after, cells: Object.fromEntries(filled) };
}

/** The names under which `state` holds values of a definition that it doesn't have. */
export function undefinedNames(state: ShopState, definition: GlobalDefinition): string[] {
  const stored = namesOf(definition).filter((name) => storedGlobal(state, name));
  const defined = new Set(stored.length > 0 ? state.schema.globals.flatMap(namesOf) : []);
  return stored.filter((name) => !defined.has(name));
}

/**
 * A global as `state` has it. `other` is its definition on the other side of a change. Values that Shopify holds for
 * fields which only that one has are included, since adding or removing those definitions doesn't touch them.
 */
export function versionIn(state: ShopState, id: string, other?: GlobalDefinition): GlobalVersion | undefined {
  const versionOf = (definition: GlobalDefinition): GlobalVersion => ({
    definition,
    content: contentFrom(decodeGlobal(state, definition)),
  });
  const definition = findById(state.schema.globals, id);
  if (!definition) return other && undefinedNames(state, other).length > 0 ? versionOf(other) : undefined;
  const version = versionOf(definition);
  const extra = (other?.kind === "section" ? other.fields : []).filter(
    (field) => !findById(fieldsOf(definition), idOf(field)) && undefinedNames(state, field).length > 0,
  );
  if (definition.kind === "field" || extra.length === 0) return version;
  const wider = versionOf({ ...definition, fields: [...definition.fields, ...extra] });
  // More fields would give other ids to rows whose ids come from their values.
  for (const [name, rows] of Object.entries(wider.content))
    wider.content[name] = rows.map((row, index) => ({
      ...(own(version.content, name)?.[index] ?? row),
      values: row.values,
    }));
  return wider;
}

/** The section or field that a text belongs to. A section and one of its fields may share a name and an id. */
export function partOfText(
  global: GlobalDefinition,
  row: string,
  isIt: (part: GlobalDefinition) => boolean,
): GlobalDefinition | undefined {
  return (row === HEADING_ROW ? [global] : fieldsOf(global)).find(isIt);
}

export function translationsIn(global: GlobalDefinition, texts: TranslationSet["texts"]): Cells {
  const cells: Cells = new Map();
  for (const [name, rows] of Object.entries(texts))
    for (const [row, translation] of Object.entries(rows)) {
      const part = partOfText(global, row, (candidate) => candidate.name === name);
      const isPrivate = global.private || part?.private;
      if (part) setCell(cells, idOf(part), row, { ...translation, ...(isPrivate && { private: true }) });
    }
  return cells;
}
