import { shorten } from "~/model/base/differences";
import type { Conversion } from "~/model/base/interruptions";
import type { Json } from "~/model/base/json";
import type { ShopDetails } from "~/model/base/resource";
import type { DecodedTable } from "~/model/content/codec/decode";
import { unfoldsLanguages } from "~/model/content/translations/follow-translations.server";
import type { FieldDefinition, GlobalDefinition } from "~/model/content/definitions/schema";
import {
  cellOf,
  summarizeCell,
  tablesOf,
  unreadableText,
  type Content,
  type Row,
  type Table,
} from "~/model/content/values/tables";
import { convertCell } from "~/model/content/values/convert-cell.server";
import { converterFor } from "~/model/field-types/server-side.server";
import { withRowKeys } from "./row-moves";

export interface ConvertedContent {
  content: Content;
  conversions: Conversion[];
}

/** A multi-language field's other languages become translations, so they are no loss. */
function convertKeepingLanguages(
  ...[from, to, cell, shop]: Parameters<typeof convertCell>
): ReturnType<typeof convertCell> {
  if (!unfoldsLanguages(from, to) || cell === null || unreadableText(cell) !== undefined)
    return convertCell(from, to, cell, shop);
  return convertCell({ ...from, type: "multiline" }, to, converterFor(from.type).toText?.(cell, shop) ?? null, shop);
}

/** What is stored, in the shape of `next`. `reshaped` names the fields whose values need converting. */
export function convertContent(
  stored: DecodedTable[],
  next: GlobalDefinition,
  reshaped: string[],
  shop?: ShopDetails,
): ConvertedContent {
  const conversions: Conversion[] = [];

  function columnFor(field: FieldDefinition, table: Table): Json[] {
    const source = stored.find((decoded) => decoded.table.fields.some(({ name }) => name === field.name));
    const old = source?.table.fields.find(({ name }) => name === field.name);
    if (!old || !source) return [];
    const cells = source.rows.map((row) => cellOf(row, old));
    if (!reshaped.includes(field.name)) return cells;
    const column = source.columns.find((candidate) => candidate.field === old);
    if (column?.metafield && !column.cells && source.table.repeatable)
      conversions.push({
        label: field.label,
        before: shorten(column.metafield.value),
        after: "",
        loss: "It isn't a list, and is dropped.",
      });
    // A list keeps its items as a list, or as the rows that they already were.
    const room = table.repeatable && (!table.hasRowKeys || source.table.hasRowKeys) ? Infinity : 1;
    const values = cells.map((cell, index) => {
      const { value, loss } =
        index < room
          ? convertKeepingLanguages(old, field, cell, shop)
          : { value: null, loss: "Only the first is kept, so this is dropped." };
      const label = source.table.repeatable ? `${field.label} #${index + 1}` : field.label;
      if (cell !== null)
        conversions.push({
          label,
          before: shorten(summarizeCell(old, cell)),
          after: shorten(summarizeCell(field, value)),
          loss,
        });
      return value;
    });
    return source.table.repeatable || values[0] !== null ? values.slice(0, room) : [];
  }

  const tables = tablesOf(next).map((table): [string, Row[]] => {
    const columns = table.fields.map((field) => [field.name, columnFor(field, table)] as const);
    const old =
      stored.find((decoded) => decoded.table.name === table.name && decoded.table.hasRowKeys === table.hasRowKeys)
        ?.rows ?? [];
    const length = table.repeatable
      ? Math.max(table.hasRowKeys ? old.length : 0, ...columns.map(([, cells]) => cells.length))
      : 1;
    const rows = Array.from({ length }, (_unused, index) => ({
      // A converted list is written afresh, so its items go by their lasting keys.
      ...(old[index] ?? { key: `new-${index}`, keyless: true }),
      values: Object.fromEntries(columns.map(([name, cells]) => [name, cells[index] ?? null])),
    }));
    return [table.name, table.hasRowKeys ? withRowKeys(rows) : rows];
  });
  return { content: Object.fromEntries(tables), conversions };
}
