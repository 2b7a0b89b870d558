import { dequal } from "dequal";
import { convertCell } from "~/model/content/values/convert-cell.server";
import { contentChanges } from "~/features/content/values.server";
import { findRule } from "~/features/rules/save-rule.server";
import { own, type Json } from "~/model/base/json";
import { fullKey, type MetafieldChange } from "~/model/base/metafield";
import type { ShopDetails } from "~/model/base/resource";
import { isSameCell, matchedRows } from "~/model/content/codec/compare-content";
import { decodeCell } from "~/model/content/codec/decode";
import { rulesOf } from "~/model/content/rules/rules";
import { cellIn, findKeyedTable, placedRow, type KeyedTable } from "~/model/content/schedule-edits";
import type { Cell, Edit, PlacedRow } from "~/model/content/schedules/schedules";
import {
  blankField,
  fieldsOf,
  isPrivateIn,
  type FieldDefinition,
  type GlobalDefinition,
} from "~/model/content/definitions/schema";
import { schemaChanges, withChanges, type ShopState } from "~/model/content/shop/shop-state";
import { cellOf, type Row } from "~/model/content/values/tables";
import {
  HEADING_ROW,
  isLabelRow,
  isTranslatable,
  translationOf,
} from "~/model/content/translations/translatable-texts";
import { translationChanges, translationsOf, type TranslationEdit } from "~/model/content/translations/translations";

/** A schedule names something that is gone, or holds a value that its field no longer takes. */
export class Inapplicable extends Error {}

type Side = Edit["to"];
type CellEdit = Extract<Edit, { kind: "cell" }>;

function withOrder(rows: Row[], keys: string[]): Row[] {
  const byKey = new Map(rows.map((row) => [row.key, row]));
  const ordered = keys.flatMap((key) => byKey.get(key) ?? []);
  const moving = new Set(ordered);
  return rows.map((row) => (moving.has(row) ? (ordered.shift() ?? row) : row));
}

function fieldIn({ decoded }: KeyedTable, name: string): FieldDefinition {
  const field = decoded.table.fields.find((candidate) => candidate.name === name);
  if (!field) throw new Inapplicable("has been deleted");
  return field;
}

function rowIn({ rows }: KeyedTable, key: string): Row {
  const row = rows.find((candidate) => candidate.key === key);
  if (!row) throw new Inapplicable("is in a row that has been deleted");
  return row;
}

function translatedField(table: KeyedTable, { row, field: name }: CellEdit): FieldDefinition {
  const part = row === HEADING_ROW ? table.global : fieldsOf(table.global).find((field) => field.name === name);
  if (!part) throw new Inapplicable("has been deleted");
  if (isLabelRow(row)) return { ...blankField(), name, private: part.private };
  rowIn(table, row);
  if (!isTranslatable(fieldIn(table, name))) throw new Inapplicable("has a new type, which has no translations");
  return fieldIn(table, name);
}

/** A shop's content, translations and rules in memory, in which edits are made and taken back. */
export class Workspace {
  readonly state: ShopState;
  readonly #details: ShopDetails | undefined;
  readonly #tables = new Map<string, KeyedTable>();
  readonly #translations = new Map<string, TranslationEdit & { global: GlobalDefinition }>();
  readonly #switches = new Map<string, boolean>();

  /** With `details`, a value can be converted to more of the types that its field may have by now. */
  constructor(state: ShopState, details?: ShopDetails) {
    this.state = state;
    this.#details = details;
  }

  table(name: string): KeyedTable {
    const table = this.#tables.get(name) ?? findKeyedTable(this.state, name);
    if (!table) throw new Inapplicable("has been deleted");
    this.#tables.set(name, table);
    return table;
  }

  /** What stands in an edit's place now. */
  read(edit: Edit): Side {
    if (edit.kind === "rule") {
      const rule = findRule(this.state, edit.rule);
      if (!rule) throw new Inapplicable("has been deleted");
      return this.#switches.get(edit.rule) ?? rule.enabled;
    }
    const table = this.table(edit.table);
    if (edit.kind === "cell" && edit.locale) return this.#readTranslation(table, edit, edit.locale);
    if (edit.kind === "cell") return cellIn(table, rowIn(table, edit.row), fieldIn(table, edit.field));
    if (!table.decoded.table.repeatable) throw new Inapplicable("is no longer in a list");
    if (edit.kind === "row") return placedRow(table, edit.row);
    const named = new Set(edit.to);
    return table.rows.map(({ key }) => key).filter((key) => named.has(key));
  }

  /** Whether one side of an edit is what stands in its place now. */
  holds(edit: Edit, side: "from" | "to"): boolean {
    const now = this.read(edit);
    if (edit.kind === "rule") return now === edit[side];
    const table = this.table(edit.table);
    if (edit.kind === "order") return dequal(withOrder(table.rows, edit[side]), table.rows);
    if (edit.kind === "cell" && edit.locale)
      return dequal((now as Cell).value, this.#converted(translatedField(table, edit), edit[side]));
    const isHeld = (name: string, cell: Cell | undefined): boolean => {
      const column = table.decoded.columns.find(({ field }) => field.name === name);
      if (!column) return true;
      const value = cell ? this.#converted(column.field, cell) : decodeCell(column, null);
      return isSameCell(column, value, cellOf(rowIn(table, edit.row), column.field));
    };
    if (edit.kind === "cell") return isHeld(edit.field, edit[side]);
    const wanted = edit[side];
    if (!wanted || !now) return wanted === now;
    return table.decoded.table.fields.every(({ name }) => isHeld(name, own(wanted.cells, name)));
  }

  write(edit: Edit, side: "from" | "to"): void {
    if (edit.kind === "rule") return void this.#switches.set(edit.rule, edit[side]);
    const table = this.table(edit.table);
    if (edit.kind === "order") table.rows = withOrder(table.rows, edit[side]);
    else if (edit.kind === "row") this.#writeRow(table, edit.row, edit[side], side === "to");
    else if (edit.locale) this.#writeTranslation(table, edit, edit.locale, edit[side]);
    else {
      const edited = rowIn(table, edit.row);
      const values = { ...edited.values, [edit.field]: this.#valueFor(table, fieldIn(table, edit.field), edit[side]) };
      table.rows = table.rows.map((row) => (row === edited ? { ...row, values } : row));
    }
  }

  /** The writes, in groups that must each go together. Values in schedules were sanitised when they were saved. */
  changes(): MetafieldChange[][] {
    const tables = [...this.#tables.values()].map(({ decoded, rows }) => {
      const { name, hasRowKeys, repeatable } = decoded.table;
      const given = rows.map((row) => (hasRowKeys ? row : { ...row, keyless: true, itemKey: row.key }));
      const kept = repeatable ? matchedRows(decoded.rows, given) : rows;
      return contentChanges([decoded], { [name]: kept }, { isUndo: true });
    });
    const { schema } = this.state;
    const rules = rulesOf(schema).map((rule) => ({ ...rule, enabled: this.#switches.get(rule.name) ?? rule.enabled }));
    const switched = dequal(rules, rulesOf(schema)) ? [] : schemaChanges(this.state, { ...schema, rules });
    const written = new Set(tables.flat().map(fullKey));
    const edited = withChanges(this.state, tables.flat());
    const translated = [...Map.groupBy(this.#translations.values(), ({ global }) => global)].flatMap(
      ([global, edits]) =>
        translationChanges(edited, global, edits).flatMap((change) => (written.has(fullKey(change)) ? [] : [[change]])),
    );
    return [...tables, ...translated, switched].filter(({ length }) => length > 0);
  }

  /** The shop as it would be. */
  result(): ShopState {
    return withChanges(this.state, this.changes().flat());
  }

  /** A row that comes back does without the fields that have been removed since. */
  #writeRow(table: KeyedTable, key: string, placed: PlacedRow | null, needsAllFields: boolean): void {
    const others = table.rows.filter((row) => row.key !== key);
    if (!placed) return void (table.rows = others);
    const { columns } = table.decoded;
    const cells = Object.entries(placed.cells)
      .filter(([name]) => needsAllFields || columns.some(({ field }) => field.name === name))
      .map(([name, cell]) => [name, this.#valueFor(table, fieldIn(table, name), cell)] as const);
    const blanks = columns.map((column) => [column.field.name, decodeCell(column, null)] as const);
    const position = placed.after === null ? 0 : others.findIndex((row) => row.key === placed.after) + 1 || Infinity;
    table.rows = others.toSpliced(position, 0, { key, values: Object.fromEntries([...blanks, ...cells]) });
  }

  #converted(field: FieldDefinition, { value, type }: Cell): Json {
    return type === field.type ? value : convertCell({ ...field, type }, field, value, this.#details).value;
  }

  #readTranslation(table: KeyedTable, edit: CellEdit, locale: string): Cell {
    const field = translatedField(table, edit);
    const made = this.#translations.get(JSON.stringify([locale, edit.field, edit.row]));
    const stored = translationsOf(this.state, table.global.name, locale);
    const translation = made ? made.to : translationOf(stored, { name: edit.field, row: edit.row, field });
    return {
      value: null,
      type: field.type,
      ...translation,
      ...(isPrivateIn(table.global, field) && { private: true }),
    };
  }

  #writeTranslation(table: KeyedTable, edit: CellEdit, locale: string, cell: Cell): void {
    const field = translatedField(table, edit);
    const value = this.#valueFor(table, field, cell);
    const to = value === null ? null : { value, type: field.type, ...(cell.of && { of: cell.of }) };
    const { field: name, row } = edit;
    this.#translations.set(JSON.stringify([locale, name, row]), { global: table.global, locale, name, row, to });
  }

  #valueFor(table: KeyedTable, field: FieldDefinition, cell: Cell): Json {
    if (cell.private && cell.value !== null && !isPrivateIn(table.global, field))
      throw new Inapplicable("was private then and is public now");
    const value = this.#converted(field, cell);
    if (value === null && cell.value !== null) throw new Inapplicable("has a new type, which the value doesn't fit");
    return value;
  }
}
