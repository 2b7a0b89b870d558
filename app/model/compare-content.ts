import { dequal } from "dequal";
import { Invalid } from "~/field-types/contract";
import { checkCell, encodeCell } from "./cells";
import { decodeCell, type DecodedTable } from "./decode";
import { cellOf, type Row } from "./tables";

/** Whether saving `rows` would leave a table as it is. It tells a repeated save from a conflict. */
export function isAlreadyStored({ table, columns, rows: stored }: DecodedTable, rows: Row[]): boolean {
  const matches = (row: Row, other: Row | undefined): boolean =>
    (!table.hasRowKeys || row.keyless === true || row.key === other?.key) &&
    columns.every((column) => {
      const [input, current] = [cellOf(row, column.field), cellOf(other, column.field)];
      if (dequal(input, current)) return true;
      const value = checkCell(column.field, input);
      return !(value instanceof Invalid) && dequal(decodeCell(column, encodeCell(column, value)), current);
    });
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
