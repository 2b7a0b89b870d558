import { dequal } from "dequal";
import type { Json } from "~/model/base/json";
import { Invalid } from "~/model/field-types/contracts/contract";
import { checkCell, encodeCell } from "../values/cells";
import { cellOf, rowId, type Row } from "../values/tables";
import { decodeCell, type DecodedTable, type StoredColumn } from "./decode";

/** Whether saving `input` would leave a cell as it is. */
export function isSameCell(column: StoredColumn, input: Json, current: Json, storeUrl?: string): boolean {
  if (dequal(input, current)) return true;
  const value = checkCell(column.field, input, storeUrl);
  return !(value instanceof Invalid) && dequal(decodeCell(column, encodeCell(column, value)), current);
}

/**
 * Gives old rows the keys that they have now. One that has no lasting key at all is taken for the current one with its
 * values or, failing that, at its position.
 */
export function matchedRows(current: Row[], old: Row[]): Row[] {
  const isKnown = (row: Row): boolean => !row.keyless || row.itemKey !== undefined;
  const byKey = new Map(current.map((row) => [rowId(row), row]));
  const free = new Set(current);
  const take = (row: Row | undefined): Row | undefined => (row && free.delete(row) ? row : undefined);
  const known = old.map((row, index) =>
    isKnown(row) ? (take(byKey.get(rowId(row))) ?? { ...row, ...(row.keyless && { key: `new-${index}` }) }) : undefined,
  );
  const byContent = Map.groupBy(free, ({ values }) => JSON.stringify(values));
  const byValues = old.map((row, index) => known[index] ?? take(byContent.get(JSON.stringify(row.values))?.shift()));
  return old.map(({ values }, index) => ({
    ...(byValues[index] ?? take(current[index]) ?? { key: `new-${index}`, keyless: true }),
    values,
  }));
}

/** Whether saving `rows` would leave a table as it is. It tells a repeated save from a conflict. */
export function isAlreadyStored({ table, columns, storage, rows: stored }: DecodedTable, rows: Row[]): boolean {
  const matches = (row: Row, other: Row | undefined): boolean =>
    (!table.hasRowKeys || row.keyless === true || row.key === other?.key) &&
    columns.every((column) =>
      isSameCell(column, cellOf(row, column.field), cellOf(other, column.field), storage.storeUrl),
    );
  return rows.length === stored.length && rows.every((row, index) => matches(row, stored[index]));
}

/** What an edit is based on. Empty cells are left out, so adding a field makes no conflict for open editors. */
export function essenceOf(tables: DecodedTable[]): unknown {
  return tables.flatMap(({ table, columns, rows }) => {
    const cells = rows.map(({ key, values }) => {
      const filled = columns.filter((column) => !dequal(values[column.field.name], decodeCell(column, null)));
      return [
        key,
        Object.fromEntries(
          filled
            .map(({ field }) => field.name)
            .sort()
            .map((name) => [name, values[name]]),
        ),
      ] as const;
    });
    const isBlank = table.repeatable ? rows.length === 0 : Object.keys(cells[0]?.[1] ?? {}).length === 0;
    return isBlank ? [] : [cells];
  });
}
