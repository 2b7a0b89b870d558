import { nearMiss } from "~/model/base/near-miss";
import type { DecodedTable } from "~/model/content/codec/decode";
import { fieldsOf, type FieldDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { cellOf } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { fold, isBlank, MAX_EXCEL_CELL, textOf, tidy, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import { VALUE, type Dataset, type KeptRow, type SheetTop } from "../planning/dataset";
import { metafieldHeading, nameFinder, productSheetIn } from "../planning/headings";
import { errorAt } from "../planning/import-report.server";
import { previewContent } from "./preview-content.server";
import { fieldFinder, MAX_CONTENT_ROWS, readField, readWide, type TableDrafts } from "./read-tables.server";

// No field's name has a capital.
export const NAME = "Name";
export const LABEL = "Label";
const findListColumn = nameFinder([
  { id: NAME, names: [NAME, "Field", "Key"] },
  { id: LABEL, names: [LABEL] },
  { id: VALUE, names: [VALUE] },
]);

/** A row for each item, unless an item would then be lost as a blank or be taken for the whole list. */
function cellsFor(codec: CellCodec, { rows }: DecodedTable, field: FieldDefinition): Cell[] {
  const values = rows.map((row) => cellOf(row, field));
  const cells = values.map((value) => codec.write(field, value));
  const isPlain =
    cells.length > 0 &&
    cells.every((cell) => !isBlank(cell) && !tidy(cell).startsWith("[") && textOf(cell).length < MAX_EXCEL_CELL);
  return !field.repeatable || isPlain ? cells : [codec.writeList(field, values)];
}

const isRefused = ({ isOverlong, refusal }: KeptRow): boolean => isOverlong ?? refusal !== undefined;

function readListed(codec: CellCodec, stored: DecodedTable[], columns: string[], rows: KeptRow[]): TableDrafts {
  const drafts: TableDrafts = { tables: new Map(), errors: [] };
  const fields = stored.flatMap(({ table }) => table.fields);
  const findField = fieldFinder(fields);
  const cellIn = ({ cells }: KeptRow, column: string): Cell => cells[columns.indexOf(column)] ?? "";
  const nameIn = (row: KeptRow): string => tidy(cellIn(row, NAME)) || tidy(cellIn(row, LABEL));
  for (const [name, own] of Map.groupBy(rows, (row) => findField(nameIn(row)))) {
    const field = fields.find((candidate) => candidate.name === name);
    const decoded = field && stored.find(({ table }) => table.fields.includes(field));
    if (!decoded) {
      for (const row of own.filter((row) => !isRefused(row))) {
        const suggestion = nearMiss(
          nameIn(row),
          fields.flatMap((other) => [other.name, other.label]),
        );
        const message = nameIn(row) ? `There is no field “${nameIn(row)}”.` : "Give the name of this value's field.";
        drafts.errors.push(errorAt(row.number, NAME, new Invalid(message, suggestion)));
      }
      continue;
    }
    const slipped = own.find(isRefused);
    if (slipped && field.repeatable) {
      const message = `Row ${slipped.number}, which is part of this list, is refused.`;
      for (const { number } of own.filter((row) => !isRefused(row)))
        drafts.errors.push(errorAt(number, VALUE, { message }));
      continue;
    }
    const taken = own.filter((row) => !isRefused(row));
    if (taken.length === 0) continue;
    const read = decoded.table.hasRowKeys
      ? new Invalid(`${field.label} belongs to ${decoded.table.label}, which has a sheet of its own.`)
      : readField(
          codec,
          decoded,
          field,
          taken.map((row) => cellIn(row, VALUE)),
        );
    if (read instanceof Invalid) for (const { number } of taken) drafts.errors.push(errorAt(number, VALUE, read));
    else drafts.tables.set(field.name, { rows: read, numbers: taken.map(({ number }) => number) });
  }
  return drafts;
}

/** A label is there to be read, but someone may change it, or type the value over it. */
function relabelNotes(fields: FieldDefinition[], columns: string[], rows: KeptRow[]): string[] {
  const findField = fieldFinder(fields);
  const labels = new Map(fields.map(({ name, label }) => [name, label]));
  return rows.flatMap(({ cells }) => {
    const [name = "", typed = ""] = [NAME, LABEL].map((column) => tidy(cells[columns.indexOf(column)]));
    const label = labels.get(findField(name) ?? "");
    return label && typed && fold(typed) !== fold(label)
      ? `${label} keeps its label, though the file has “${typed}”. Only the column ${VALUE} is imported.`
      : [];
  });
}

/** With a column for each field, a sheet of a section's rows would put its first row in place of all of them. */
function objectionToWide(stored: DecodedTable[], { headings, columns, rows, cellsIn }: SheetTop): string | undefined {
  const inSections = stored
    .filter(({ table }) => table.hasRowKeys)
    .flatMap(({ table }) => table.fields.map(({ name }) => name))
    .filter((name) => columns.includes(name));
  if (inSections.length === 0) return productSheetIn(headings);
  const isOfShop =
    headings.some((heading) => fold(heading) === "_id" || metafieldHeading(heading)) ||
    inSections.flatMap(cellsIn).every((text) => text.startsWith("["));
  const isOfRows = rows.length > 1 || !isOfShop || headings.map(fold).includes("_key");
  return productSheetIn(headings) ?? (isOfRows ? "a sheet of a section's rows" : undefined);
}

/** Every field outside a repeatable section, a row for each value. */
export function globalsSheet(admin: Admin, state: ShopState): Dataset {
  const stored = state.schema.globals.flatMap((global) => decodeGlobal(state, global));
  const fields = state.schema.globals.flatMap(fieldsOf);
  const findField = fieldFinder(fields);
  return {
    label: "Global fields",
    sheetNames: ["Global fields", "Globals", "Shop"],
    headerNeeds: "the columns Name and Value, or a column headed by a field's name",
    knownHeadings: fields.map(({ name }) => name),
    maxRows: MAX_CONTENT_ROWS,
    columnsIn(headings) {
      const listed = headings.map(findListColumn);
      if (listed.includes(VALUE) && (listed.includes(NAME) || listed.includes(LABEL))) return listed;
      // A row of the listed form names a field twice, and must not outrank its header.
      const columns = headings.map(findField);
      return new Set(columns.filter(Boolean)).size === 1 && columns[0] && columns[0] === columns[1] ? [] : columns;
    },
    examine: (top) =>
      top.columns.includes(VALUE)
        ? { isOwn: [NAME, LABEL].flatMap(top.cellsIn).some((name) => findField(name)) }
        : { objection: objectionToWide(stored, top) },
    qualifiers: () => ({ replacesLists: true }),
    isOwnExport: (headings) => [NAME, LABEL, VALUE].every((heading) => headings.includes(heading)),
    async plan(job, report) {
      const rows = await Array.fromAsync(report.rows());
      const { columns } = job.input;
      const all = [...rows, ...report.refusedRows].sort((a, b) => a.number - b.number);
      const drafts = await CellCodec.run(admin, report.spelling, (codec) =>
        columns.includes(VALUE) ? readListed(codec, stored, columns, all) : readWide(codec, stored, columns, rows),
      );
      for (const note of relabelNotes(fields, columns, rows)) report.noteDetail(note);
      await previewContent(job, report, state, drafts);
    },
    exportRows: () =>
      CellCodec.run(admin, {}, (codec) => [
        [[NAME, LABEL, VALUE]],
        ...stored
          .filter(({ table }) => !table.hasRowKeys)
          .map((decoded) =>
            decoded.table.fields.flatMap((field) =>
              cellsFor(codec, decoded, field).map((cell) => [field.name, field.label, cell]),
            ),
          ),
      ]),
  };
}
