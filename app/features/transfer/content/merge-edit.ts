import { isAlreadyStored, isSameCell } from "~/model/content/compare-content";
import type { DecodedTable } from "~/model/content/decode";
import { cellOf, type Row } from "~/model/content/tables";
import { subjectOf } from "./list-changes";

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
  const rows = after.map(({ key, keyless, values }, index) => ({
    ...(stored.get(key) ?? (keyless ? { key: `new-${index}`, keyless } : { key })),
    values,
  }));
  return { rows, conflicts: [] };
}

/** Makes the edit from `before` to `after` in the table as it is now, cell by cell. */
export function mergeEdit(current: DecodedTable, before: Row[], after: Row[]): Merged {
  if ([current.rows, before, after].some((rows) => rows.some(({ keyless }) => keyless)))
    return mergeWhole(current, before, after);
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
  if (wasReordered) return { rows: [...merged.values()], conflicts };
  const rows = after.flatMap(({ key }) => merged.get(key) ?? []);
  // Rows that the edit doesn't know keep their places.
  current.rows.forEach((row, index) => {
    if (merged.has(row.key) && !wanted.has(row.key)) rows.splice(index, 0, row);
  });
  return { rows, conflicts };
}
