import type { Json } from "~/model/base/json";
import { mentionsHostedFile } from "~/features/adoption/values/hosted-files";
import type { ImportChange } from "~/model/base/transfer";
import { isSameCell } from "~/model/content/codec/compare-content";
import type { DecodedTable } from "~/model/content/codec/decode";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { cellOf, subjectOf, summarizeCell, type Row } from "~/model/content/values/tables";
import type { RowChanges } from "../planning/import-report.server";

export function cellChange(field: FieldDefinition, from: Json, to: Json): Omit<ImportChange, "subject"> {
  const before = summarizeCell(field, from);
  const after = summarizeCell(field, to);
  const kind = to === null ? "cleared" : from === null ? "added" : "changed";
  const note = accentuateNote(from, to) ?? (before === after ? "Only its details differ." : undefined);
  return { kind, column: field.name, before, after, ...(note && { note }) };
}

/** A sheet from before the images were copied brings their old addresses back, under the same file names. */
export function accentuateNote(from: Json, to: Json): string | undefined {
  return mentionsHostedFile(JSON.stringify(to)) && !mentionsHostedFile(JSON.stringify(from))
    ? "Its files would load from Accentuate's servers, and may stop loading without it. If this sheet is from before you copied your images, export a new one."
    : undefined;
}

function describeRow({ fields }: DecodedTable["table"], row: Row): string {
  return fields.flatMap((field) => summarizeCell(field, cellOf(row, field)) || []).join(" · ");
}

/** `noteOn` says more about a row that is removed. */
export function listChanges(
  { table, columns, rows: stored }: DecodedTable,
  rows: Row[],
  noteOn: (index: number) => string | undefined,
): RowChanges[] {
  const positions = new Map(stored.map(({ key }, index) => [key, index]));
  const wanted = new Set(rows.map(({ key }) => key));
  const staying = stored.filter(({ key }) => wanted.has(key)).values();
  const changed = rows.map((row, index): RowChanges => {
    const position = positions.get(row.key);
    const old = stored[position ?? -1];
    const subject = subjectOf(table, old && table.hasRowKeys ? old : row, index);
    const cells = columns
      .filter((column) =>
        old
          ? !isSameCell(column, cellOf(row, column.field), cellOf(old, column.field))
          : cellOf(row, column.field) !== null,
      )
      .map(({ field }) => ({ subject, ...cellChange(field, cellOf(old, field), cellOf(row, field)) }));
    if (position === undefined)
      return {
        isNew: true,
        changes:
          cells.length > 0 ? cells : [{ subject, kind: "added", column: null, before: "", after: "An empty row" }],
      };
    const moved = { subject, column: null, before: `Position ${position + 1}`, after: `Position ${index + 1}` };
    const stays = staying.next().value === old || position === index;
    return { changes: stays ? cells : [...cells, { kind: "moved", ...moved }] };
  });
  const removed = stored.flatMap((row, index): RowChanges | [] => {
    const change = { subject: subjectOf(table, row, index), column: null, before: describeRow(table, row), after: "" };
    return wanted.has(row.key) ? [] : { changes: [{ kind: "removed", ...change, note: noteOn(index) }] };
  });
  return [...changed, ...removed].filter(({ changes }) => changes.length > 0);
}
