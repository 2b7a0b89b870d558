import { isAlreadyStored, isSameCell } from "~/model/content/codec/compare-content";
import type { DecodedTable } from "~/model/content/codec/decode";
import { cellOf, type Row } from "~/model/content/values/tables";
import { matchedRows } from "./codec/compare-content";
import { lastingKey, subjectOf } from "./values/tables";

export interface Merged {
  rows: Row[];
  /** What was left alone, because it is neither as the edit found it nor as the edit wants it. */
  conflicts: { subject: string; column?: string }[];
}

const byKey = (rows: Row[]): Map<string, Row> => new Map(rows.map((row) => [row.key, row]));

/** Rows without keys can't be followed through someone else's change, so the table is taken as a whole. */
function mergeWhole(current: DecodedTable, before: Row[], after: Row[]): Merged {
  if (isAlreadyStored(current, after)) return { rows: current.rows, conflicts: [] };
  if (!isAlreadyStored(current, before)) return { rows: current.rows, conflicts: [{ subject: current.table.label }] };
  const stored = new Map(before.map(({ key }, index) => [key, current.rows[index]]));
  const rows = after.map(({ key, keyless, itemKey, values }, index) => ({
    ...(stored.get(key) ?? (keyless ? { key: `new-${index}`, keyless, itemKey } : { key })),
    values,
  }));
  return { rows, conflicts: [] };
}

/** Adds the rows of `source` that `rows` lacks and `isWanted` takes, each after the row that it follows there. */
function withInserted(rows: Row[], source: Row[], isWanted: (row: Row) => Row | undefined): Row[] {
  const result = [...rows];
  let position = 0;
  for (const row of source) {
    const found = result.findIndex(({ key }) => key === row.key);
    const added = found < 0 && isWanted(row);
    if (added) result.splice(position, 0, added);
    position = added ? position + 1 : found < 0 ? position : found + 1;
  }
  return result;
}

/** Makes the edit from `before` to `after` in the table as it is now, cell by cell. */
export function mergeEdit(current: DecodedTable, before: Row[], after: Row[]): Merged {
  if ([current.rows, before, after].some((rows) => rows.some(({ keyless, itemKey }) => keyless && !itemKey)))
    return mergeWhole(current, before, after);
  const keyed = (rows: Row[]): Row[] => rows.map((row) => ({ key: lastingKey(row), values: row.values }));
  const { rows, conflicts } = mergeByKey({ ...current, rows: keyed(current.rows) }, keyed(before), keyed(after));
  const restored = rows.map((row) => (current.table.hasRowKeys ? row : { ...row, keyless: true, itemKey: row.key }));
  return { rows: matchedRows(current.rows, restored), conflicts };
}

function mergeByKey(current: DecodedTable, before: Row[], after: Row[]): Merged {
  const { table, columns } = current;
  const base = byKey(before);
  const wanted = byKey(after);
  const merged = byKey(current.rows);
  const conflicts: Merged["conflicts"] = [];
  const differing = (a: Row | undefined, b: Row | undefined): typeof columns =>
    columns.filter((column) => !isSameCell(column, cellOf(a, column.field), cellOf(b, column.field)));

  for (const [index, row] of [...new Map([...base, ...wanted]).values()].entries()) {
    const from = base.get(row.key);
    const to = wanted.get(row.key);
    const now = merged.get(row.key);
    const subject = subjectOf(table, now ?? row, index);
    if (!now) {
      if (!from) merged.set(row.key, row);
      else if (to && differing(to, from).length > 0) conflicts.push({ subject });
    } else if (!to) {
      if (differing(from, now).length === 0) merged.delete(row.key);
      else conflicts.push({ subject });
    } else {
      const outdated = differing(from, now);
      const unmet = differing(to, now);
      const values = { ...now.values };
      for (const column of differing(to, from).filter((edited) => unmet.includes(edited))) {
        if (outdated.includes(column)) conflicts.push({ subject, column: column.field.name });
        else values[column.field.name] = cellOf(to, column.field);
      }
      merged.set(row.key, { ...now, values });
    }
  }

  const orderOf = (rows: Row[], within: Map<string, Row>): string =>
    JSON.stringify(rows.map(({ key }) => key).filter((key) => within.has(key) && merged.has(key) && base.has(key)));
  const wasReordered = orderOf(current.rows, wanted) !== orderOf(before, wanted);
  if (wasReordered && ![before, current.rows].some((rows) => orderOf(rows, wanted) === orderOf(after, wanted)))
    conflicts.push({ subject: `The order of ${table.label}` });
  // Rows that one order doesn't know keep their neighbours.
  const [order, other] = wasReordered ? [current.rows, after] : [after, current.rows];
  const ordered = order.flatMap(({ key }) => merged.get(key) ?? []);
  return { rows: withInserted(ordered, other, ({ key }) => merged.get(key)), conflicts };
}
