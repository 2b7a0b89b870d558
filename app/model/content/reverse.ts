import { dequal } from "dequal";
import { mapValues, own } from "~/model/base/json";
import { matchedRows } from "./codec/compare-content";
import { contentFrom, type DecodedTable } from "./codec/decode";
import { mergeEdit } from "./merge-edit";
import { referencesToField, referencesToRow } from "./references/pins";
import type { Reference } from "./public/resolve";
import { fieldsOf, namesOf, type FieldDefinition, type GlobalDefinition } from "./definitions/schema";
import { decodeGlobal, deletionsOf, withChanges, type ShopState } from "./shop/shop-state";
import { reshapedNames } from "./shop/check-against-stored";
import { lastingKey, newRowKey, subjectOf, type Content, type Row } from "./values/tables";

export interface GlobalVersion {
  definition: GlobalDefinition;
  content: Content;
  /** Its place among the shop's globals. */
  position?: number;
  /** The names that the change added whose metafields were there before. Its undo must leave those. */
  takenOver?: string[];
}

/** A global with one change taken back. */
export interface Reversal {
  /** Nothing where the change made it. */
  definition: GlobalDefinition | undefined;
  content: Content;
  /** The labels of what has changed again since, and so stays. */
  leftAlone: string[];
}

/** Whether anything points at a name, or at one of these references. */
export type IsUsed = (subject: string | Reference[]) => boolean;

export const IN_USE = ", which is in use";

const FIXED = ["name", "formerNames", "fields"];

/** Takes back each property that went from `before` to `after` and is still so. */
export function reverseProperties<Part extends { label: string }>(
  current: Part,
  before: Part,
  after: Part,
  leftAlone: string[],
): Part {
  const keys = Object.keys({ ...before, ...after }).filter((key) => !FIXED.includes(key)) as (keyof Part)[];
  const open = keys.filter((key) => !dequal(before[key], after[key]) && !dequal(before[key], current[key]));
  const { due = [], changed } = Object.groupBy(open, (key) => (dequal(current[key], after[key]) ? "due" : "changed"));
  if (changed) leftAlone.push(`The definition of ${current.label}`);
  return { ...current, ...Object.fromEntries(due.map((key) => [key, before[key]])) };
}

/** One field's cells that aren't empty, by row. */
function cellsOf(content: Content, { name }: FieldDefinition): unknown {
  const rows = Object.values(content).flat();
  return rows.flatMap(({ values }) => (own(values, name) == null ? [] : [own(values, name)]));
}

function reverseFields(
  current: GlobalVersion,
  before: GlobalVersion,
  after: GlobalVersion,
  isUsed: IsUsed,
  leftAlone: string[],
): FieldDefinition[] {
  const [now, old, next] = [current, before, after].map(
    ({ definition }) => new Map(fieldsOf(definition).map((field) => [field.name, field])),
  );
  const fields = fieldsOf(current.definition).flatMap((field) => {
    const from = old?.get(field.name);
    const to = next?.get(field.name);
    if (!to) return field;
    if (from) return reverseProperties(field, from, to, leftAlone);
    if (dequal(cellsOf(current.content, field), cellsOf(after.content, field)) && !isUsed(field.name)) return [];
    leftAlone.push(field.label);
    return field;
  });
  for (const [index, field] of fieldsOf(before.definition).entries())
    if (!next?.has(field.name) && !now?.has(field.name)) fields.splice(index, 0, field);
  const order = [...(old?.keys() ?? [])];
  const isOrderAsLeft =
    dequal([...(now?.keys() ?? [])], [...(next?.keys() ?? [])]) && fields.every(({ name }) => order.includes(name));
  return isOrderAsLeft ? fields.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name)) : fields;
}

function without(rows: Row[], names: string[]): Row[] {
  return rows.map((row) => ({
    ...row,
    values: mapValues(row.values, (value, name) => (names.includes(name) ? null : value)),
  }));
}

/** Version 0.1.0 recorded no item keys, so its rows are told by their values. */
function withItemKeys(known: Row[], rows: Row[]): Row[] {
  if (rows.every(({ keyless, itemKey }) => !keyless || itemKey)) return rows;
  return matchedRows(known, rows).map((row) => (row.keyless && !row.itemKey ? { ...row, itemKey: newRowKey() } : row));
}

function reverseRows(decoded: DecodedTable, older: Row[], newer: Row[], isUsed: IsUsed, leftAlone: string[]): Row[] {
  const after = decoded.table.repeatable ? withItemKeys(decoded.rows, newer) : newer;
  const before = decoded.table.repeatable ? withItemKeys(after, older) : older;
  const { table } = decoded;
  const wanted = new Set(before.map(lastingKey));
  const added = new Set(after.map(lastingKey)).difference(wanted);
  // A row that the change added stays once something points at it.
  const used = decoded.rows.filter(
    (row, index) => table.repeatable && added.has(lastingKey(row)) && isUsed(referencesToRow(table, row, index)),
  );
  const kept = new Set(used.map(lastingKey));
  const { rows, conflicts } = mergeEdit(
    decoded,
    after.filter((row) => !kept.has(lastingKey(row))),
    before,
  );
  leftAlone.push(
    ...used.map((row) => `${subjectOf(table, row, decoded.rows.indexOf(row))}${IN_USE}`),
    ...conflicts.map(({ subject }) => subject),
  );
  return rows;
}

/** Takes the change from `before` to `after` out of `definition` as it is now. All go by the same names. */
export function reverseGlobal(
  state: ShopState,
  definition: GlobalDefinition,
  { before, after }: { before?: GlobalVersion; after: GlobalVersion },
  isUsed: IsUsed,
): Reversal {
  const tables = decodeGlobal(state, definition);
  const current = { definition, content: contentFrom(tables) };
  const untouched = { ...current, leftAlone: [definition.label] };
  const isAsLeft = (field: FieldDefinition): boolean =>
    dequal(cellsOf(current.content, field), cellsOf(after.content, field));
  if (!before) {
    const isSame = dequal(namesOf(definition), namesOf(after.definition)) && fieldsOf(definition).every(isAsLeft);
    return isSame && !isUsed(definition.name) ? { definition: undefined, content: {}, leftAlone: [] } : untouched;
  }
  const leftAlone: string[] = [];
  const reversed = reverseProperties(definition, before.definition, after.definition, leftAlone);
  // A field that the change removed may have a namesake by now, which must not get its values.
  const hasField = (global: GlobalDefinition, name: string): boolean =>
    fieldsOf(global).some((field) => field.name === name);
  const taken = fieldsOf(before.definition).filter(
    ({ name }) => !hasField(after.definition, name) && hasField(definition, name),
  );
  leftAlone.push(...taken.map(({ label }) => label));
  const oldContent = mapValues(before.content, (rows) =>
    without(
      rows,
      taken.map(({ name }) => name),
    ),
  );
  const isFieldUsed: IsUsed = (name) => isUsed(name === definition.name ? referencesToField(tables, name) : name);
  if (reversed.kind === "section") reversed.fields = reverseFields(current, before, after, isFieldUsed, leftAlone);
  const reshaped = reshapedNames(definition, reversed);
  // Values of another type can go back only as a whole.
  if (
    !fieldsOf(definition)
      .filter(({ name }) => reshaped.includes(name))
      .every(isAsLeft)
  )
    return untouched;
  const misfits = reshapedNames(before.definition, reversed).filter(
    (name) => namesOf(reversed).includes(name) && !taken.some((field) => field.name === name),
  );
  const content = decodeGlobal(withChanges(state, deletionsOf(state, reshaped)), reversed).flatMap((decoded) => {
    const { name, label, fields } = decoded.table;
    const from = own(after.content, name) ?? [];
    const to =
      !decoded.table.hasRowKeys && taken.some((field) => field.name === name) ? undefined : own(oldContent, name);
    if (!to || (dequal(from, to) && !fields.some((field) => reshaped.includes(field.name)))) return [];
    if (fields.some((field) => misfits.includes(field.name))) {
      leftAlone.push(label);
      return [];
    }
    // Where only the field with its section's name is reshaped, the rows and their keys stay.
    const section = decoded.table.hasRowKeys ? tables.find(({ table }) => table.hasRowKeys) : undefined;
    const isWhole = (!section && reshaped.includes(name)) || !own(after.content, name);
    const now = section && reshaped.includes(name) ? { ...decoded, rows: without(section.rows, reshaped) } : decoded;
    return [
      [
        name,
        isWhole ? matchedRows(decoded.rows, to) : reverseRows(now, to, without(from, reshaped), isUsed, leftAlone),
      ] as const,
    ];
  });
  return { definition: reversed, content: Object.fromEntries(content), leftAlone };
}
