import type { Line } from "~/model/base/differences";
import { own } from "~/model/base/json";
import { cellOf, rowTitle, summarizeCell, type Content, type Row, type Table } from "./tables";

function describeTable(table: Table, rows: Row[]): Line[] {
  const cells = rows.flatMap((row, index) =>
    table.fields.map((field) => ({
      id: `${field.name}/${table.hasRowKeys && !row.keyless ? row.key : index}`,
      label: table.hasRowKeys
        ? `Row ${index + 1}: ${field.label}`
        : table.repeatable
          ? `${field.label} #${index + 1}`
          : field.label,
      text: summarizeCell(field, cellOf(row, field)),
    })),
  );
  if (!table.hasRowKeys) return cells;
  const order = rows.map((row) => rowTitle(table, row) || "(empty)").join(", ");
  return [...cells, { id: table.name, label: "Rows, in order", text: order }];
}

export function describeContent(tables: Table[], content: Content): Line[] {
  return tables.flatMap((table) => describeTable(table, own(content, table.name) ?? []));
}
