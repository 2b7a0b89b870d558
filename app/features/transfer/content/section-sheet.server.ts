import { dequal } from "dequal";
import { earlySizeError, MAX_INPUT_LENGTH } from "~/model/base/metafield";
import type { ImportError } from "~/model/base/transfer";
import type { DecodedTable } from "~/model/content/codec/decode";
import type { SectionDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { cellOf, type Row } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";
import { sheetFormFor } from "~/model/field-types/server-side.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { fold, isBlank, tidy, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import type { Dataset, ImportInput, KeptRow } from "../planning/dataset";
import { metafieldHeading, productSheetIn } from "../planning/headings";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { KEY, keyCell, rowFinder } from "./find-rows";
import { previewContent, tableFault } from "./preview-content.server";
import { fieldFinder, MAX_CONTENT_ROWS, readWide, requiredError, type TableDrafts } from "./read-tables.server";
import { exchangeNote, leftByMerging, lookAlikeNotes } from "./row-notes";

const ACCENTUATE_ID = "_id";

/** `listed` are the rows that the sheet gives, in its order. */
export function readRows(
  codec: CellCodec,
  decoded: DecodedTable,
  input: Pick<ImportInput, "columns" | "mode">,
  sheet: KeptRow[],
): TableDrafts & { listed: Row[] } {
  const { table, rows: stored } = decoded;
  const findRow = rowFinder(decoded, input, sheet);
  const storedKeys = new Set(stored.map(({ key }) => key));
  const keyColumn = input.columns.indexOf(KEY);
  const named = new Set(sheet.map(({ cells }) => tidy(cells[keyColumn])));
  const likeness = (row: Row): string =>
    JSON.stringify(
      table.fields.map((field) => cellOf(row, field)).map((value) => (typeof value === "string" ? fold(value) : value)),
    );
  const unnamed = Map.groupBy(
    stored.filter((row, index) => !named.has(keyCell(row, index)) && !named.has(`#${index + 1}`)),
    likeness,
  );
  const read = new Map<string, Row>();
  const numbers: number[] = [];
  const errors: ImportError[] = [];
  for (const source of sheet) {
    const row = findRow(source);
    const errorsBefore = errors.length;
    if (row instanceof Invalid) errors.push(errorAt(source.number, KEY, row));
    const current = row instanceof Invalid ? undefined : row;
    const isNew = current !== undefined && !storedKeys.has(current.key);
    const values = { ...current?.values };
    for (const field of table.fields) {
      const cell = source.cells[input.columns.indexOf(field.name)];
      const value = codec.read(field, cell, cellOf(current, field));
      const fault = value instanceof Invalid ? value : (isNew || !isBlank(cell)) && requiredError(field, value);
      if (fault) errors.push(errorAt(source.number, field.name, fault));
      else if (!(value instanceof Invalid)) values[field.name] = value;
    }
    if (!current || errors.length > errorsBefore) continue;
    // A new row without a key is there already when the sheet is imported again.
    const alike = isNew && isBlank(source.cells[keyColumn]) ? (unnamed.get(likeness({ key: "", values })) ?? []) : [];
    const exact = alike.findIndex((other) => dequal(other.values, values));
    const { key, ...rest } = alike.splice(Math.max(0, exact), 1)[0] ?? current;
    read.set(key, { ...rest, key, values });
    numbers.push(source.number);
  }
  // A refused row may be the very one that would look deleted.
  const order = input.mode === "replace" && errors.length === 0 ? [] : stored.map((row) => [row.key, row] as const);
  return {
    tables: new Map([[table.name, { rows: [...new Map([...order, ...read]).values()], numbers }]]),
    errors,
    listed: [...read.values()],
  };
}

function noteRows(
  report: ImportReport,
  decoded: DecodedTable,
  { listed, errors }: ReturnType<typeof readRows>,
  mode: ImportInput["mode"],
): void {
  const keys = new Set(listed.map(({ key }) => key));
  // A sheet of new rows alone says nothing about the others, and a refused row may be one that seems to be lacking.
  const isTelling = decoded.rows.some(({ key }) => keys.has(key)) && errors.length === 0 && !report.hasErrors;
  const left = mode === "merge" && isTelling ? leftByMerging(decoded, [...keys]) : undefined;
  if (left) report.offerReplace(left);
  const exchanged = exchangeNote(decoded, listed);
  if (exchanged) report.note(exchanged);
  for (const note of lookAlikeNotes(decoded, listed)) report.noteDetail(note);
}

function sizeGuard({ table }: DecodedTable, columns: (string | undefined)[]): (cells: Cell[]) => string | undefined {
  const totals = table.fields.map((field) => ({ field, index: columns.indexOf(field.name), length: 0 }));
  return (cells) => {
    for (const total of totals) {
      const text = tidy(cells[total.index]);
      // A cell that is too long by itself is refused by itself.
      if (text.length <= MAX_INPUT_LENGTH) total.length += sheetFormFor(total.field.type).leastLength?.(text) ?? 0;
      const tooLarge = earlySizeError(total.length);
      if (tooLarge) return tableFault(table, total.field, tooLarge);
    }
    return undefined;
  };
}

function exportedRows(codec: CellCodec, tables: DecodedTable[]): Cell[][] {
  const [first] = tables;
  if (first?.table.hasRowKeys)
    return first.rows.map((row, index) => [
      keyCell(row, index),
      ...first.table.fields.map((field) => codec.write(field, cellOf(row, field))),
    ]);
  const cells = tables.flatMap(({ table, rows }) =>
    table.fields.map((field) => {
      const values = rows.map((row) => cellOf(row, field));
      return table.repeatable ? codec.writeList(field, values) : codec.write(field, values[0] ?? null);
    }),
  );
  return [["", ...cells]];
}

export function sectionSheet(admin: Admin, state: ShopState, section: SectionDefinition): Dataset {
  const tables = decodeGlobal(state, section);
  const [first] = tables;
  const names = section.fields.map(({ name }) => name);
  const findColumn = fieldFinder(section.fields, [
    { id: KEY, names: [KEY, "", "", "key"] },
    { id: ACCENTUATE_ID, names: [ACCENTUATE_ID] },
  ]);
  return {
    label: section.label,
    sheetNames: [section.name, section.label],
    headerNeeds: `a column for one of the fields of ${section.label}: ${section.fields.map(({ label }) => label).join(", ")}`,
    knownHeadings: [KEY, ...names],
    maxRows: MAX_CONTENT_ROWS,
    ...(section.repeatable && { canReplace: true }),
    ...(section.repeatable && first && { sizeGuard: (columns) => sizeGuard(first, columns) }),
    columnsIn(headings) {
      const columns = headings.map(findColumn);
      return columns.some((column) => column && names.includes(column)) ? columns : [];
    },
    examine({ headings, columns, cellsIn }) {
      const keys = new Set(tables.flatMap(({ rows }) => rows.flatMap(({ key, keyless }) => (keyless ? [] : key))));
      const isOwn = section.repeatable && cellsIn(KEY).some((key) => keys.has(key));
      const [known, others] = [true, false].map((isKnown) =>
        headings.filter((_heading, index) => Boolean(columns[index]) === isKnown).map(fold),
      );
      const listing =
        known?.join() === "title" && others?.includes("handle") ? "a sheet of things that have handles" : undefined;
      return { isOwn, objection: headings.includes(KEY) ? undefined : (productSheetIn(headings) ?? listing) };
    },
    qualifiers: () => ({ replacesLists: !section.repeatable }),
    isOwnExport: (headings) => headings.includes(KEY),
    async plan(job, report) {
      const rows = await Array.fromAsync(report.rows());
      const { columns, headings, oversize } = job.input;
      if (oversize) {
        for (const { number } of rows) report.refuse(errorAt(number, null, { message: oversize }));
        return;
      }
      const isOfShop = columns.includes(ACCENTUATE_ID) || (!columns.includes(KEY) && headings.some(metafieldHeading));
      const isWide = !section.repeatable || (isOfShop && rows.length === 1);
      const input: ImportInput = report.hasErrors ? { ...job.input, mode: "merge" } : job.input;
      const drafts = await CellCodec.run(admin, report.spelling, (codec) =>
        isWide || !first
          ? { ...readWide(codec, tables, columns, rows), listed: [] }
          : readRows(codec, first, input, rows),
      );
      if (job.input.mode === "replace" && section.repeatable && (report.hasErrors || drafts.errors.length > 0))
        report.note("While any row is refused, no row is deleted or moved. Mend the whole sheet and import it again.");
      if (first && !isWide) noteRows(report, first, drafts, job.input.mode);
      const last = rows.at(-1);
      if (last && /^(grand |sub)?(totals?|sum):?$/.test(fold(last.cells[0] ?? "")))
        report.note(`Row ${last.number} looks like a sum under the rows. If it is one, delete it from the file.`);
      await previewContent(job, report, state, drafts);
    },
    exportRows: () => CellCodec.run(admin, {}, (codec) => [[[KEY, ...names]], exportedRows(codec, tables)]),
  };
}
