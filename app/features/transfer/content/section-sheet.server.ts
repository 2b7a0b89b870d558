import { distance } from "fastest-levenshtein";
import { countOf } from "~/model/base/count-of";
import { earlySizeError, MAX_INPUT_LENGTH } from "~/model/base/metafield";
import type { ImportError } from "~/model/base/transfer";
import type { DecodedTable } from "~/model/content/codec/decode";
import { newId } from "~/model/content/definitions/ids";
import type { SectionDefinition } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { compareLists } from "~/model/content/values/lists";
import { cellOf, titleField, type Row } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";
import { sheetFormFor } from "~/model/field-types/server-side.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { fold, isBlank, tidy, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import type { Dataset, ImportInput, KeptRow } from "../planning/dataset";
import { metafieldHeading, productSheetIn } from "../planning/headings";
import { errorAt } from "../planning/import-report.server";
import { previewContent, tableFault } from "./preview-content.server";
import { fieldFinder, MAX_CONTENT_ROWS, readWide, requiredError, type TableDrafts } from "./read-tables.server";

const KEY = "_key";
const ACCENTUATE_ID = "_id";
const MAX_KEYS_COMPARED = 1000;

/** A row that has no key goes by its position. */
const keyCell = ({ key, keyless }: Row, index: number): string => (keyless ? `#${index + 1}` : key);

/** A key that the section doesn't have makes a new row with that key, so that a sheet can move between stores. */
function rowForNewKey(key: string, known: string[]): Row | Invalid {
  if (/^\d+([.,]\d+)?e[-+]\d+$/i.test(key))
    return new Invalid(`Excel has turned this key into the number ${key}. Export again as XLSX.`);
  const isNear = (other: string): boolean =>
    other.length >= 8 && (distance(key.toLowerCase(), other) <= 2 || other.replace(/^0+/, "") === key);
  const suggestion = key.length <= 64 && known.length <= MAX_KEYS_COMPARED ? known.find(isNear) : undefined;
  // A word such as "Total" under the last row is no key.
  if (!suggestion && /^(?!([A-Z][A-Za-z]*|(sub)?totals?|sum)$)[\w-]{1,64}$/.test(key)) return { key, values: {} };
  return new Invalid(`No row has the key “${key}”. Leave it blank to add a row.`, suggestion);
}

/** Finds the stored row that a sheet's row stands for, or makes one. */
function rowFinder(
  { table, rows }: DecodedTable,
  input: ImportInput,
  sheet: KeptRow[],
): (row: KeptRow) => Row | Invalid {
  const cellIn = ({ cells }: KeptRow, column: string): string => tidy(cells[input.columns.indexOf(column)]);
  const byKey = new Map(rows.map((row, index) => [keyCell(row, index), row]));
  const named = Map.groupBy(sheet, (row) => cellIn(row, KEY));
  // Where keys are lacking, a row keeps its own through its title.
  const goesByTitle = input.mode === "replace" || !input.columns.includes(KEY);
  const title = titleField(table);
  const byTitle = Map.groupBy(
    goesByTitle && title ? rows.filter((row, index) => !named.has(keyCell(row, index))) : [],
    (row) => fold(JSON.stringify(title && cellOf(row, title))),
  );
  const known = [...byKey.keys()];
  // An export from before the rows had keys names them by position, which its own import may have changed.
  const titled = Map.groupBy(title ? rows : [], (row) => fold(JSON.stringify(title && cellOf(row, title))));
  const titleOf = (row: KeptRow): string => fold(JSON.stringify(title && cellIn(row, title.name)));
  const sheetTitles = new Set(sheet.map(titleOf));
  const keyedSince = (row: KeptRow, key: string): Row | undefined => {
    if (!/^#\d+$/.test(key)) return undefined;
    const [match, rival] = titled.get(titleOf(row)) ?? [];
    if (match && !rival) return match;
    const placed = rows[Number(key.slice(1)) - 1];
    const isAnothers = placed && title && !rival && sheetTitles.has(fold(JSON.stringify(cellOf(placed, title))));
    return isAnothers ? undefined : placed;
  };
  return (row) => {
    const key = cellIn(row, KEY);
    if (key === "") {
      const text = title && cellIn(row, title.name);
      const [match, rival] = (text && byTitle.get(fold(JSON.stringify(text)))?.splice(0)) || [];
      if (rival) return new Invalid(`Several rows are called “${text ?? ""}”. Give this one its _key from an export.`);
      return match ?? { key: newId(), values: {} };
    }
    const first = named.get(key)?.[0];
    if (first !== row)
      return new Invalid(`Row ${first?.number ?? ""} has this key too. Leave it blank to add a copy as a new row.`);
    return byKey.get(key) ?? keyedSince(row, key) ?? rowForNewKey(key, known);
  };
}

function readRows(
  codec: CellCodec,
  decoded: DecodedTable,
  input: ImportInput,
  sheet: KeptRow[],
): TableDrafts & { notes: string[] } {
  const { table, rows: stored } = decoded;
  const findRow = rowFinder(decoded, input, sheet);
  const storedKeys = new Set(stored.map(({ key }) => key));
  const keyColumn = input.columns.indexOf(KEY);
  const named = new Set(sheet.map(({ cells }) => tidy(cells[keyColumn])));
  const unnamed = Map.groupBy(
    stored.filter((row, index) => !named.has(keyCell(row, index)) && !named.has(`#${index + 1}`)),
    (row) => JSON.stringify(table.fields.map((field) => cellOf(row, field))),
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
    const twin =
      isNew && isBlank(source.cells[keyColumn])
        ? unnamed.get(JSON.stringify(table.fields.map((field) => cellOf({ key: "", values }, field))))?.shift()
        : undefined;
    read.set((twin ?? current).key, twin ?? { ...current, values });
    numbers.push(source.number);
  }
  // A refused row may be the very one that would look deleted.
  const order = input.mode === "replace" && errors.length === 0 ? [] : stored.map((row) => [row.key, row] as const);
  const notes =
    input.mode === "merge" && keyColumn >= 0 && errors.length === 0 ? leftByMerging(stored, [...read.keys()]) : [];
  return {
    tables: new Map([[table.name, { rows: [...new Map([...order, ...read]).values()], numbers }]]),
    errors,
    notes,
  };
}

/** What a sheet seems to ask for that only Replace does. */
function leftByMerging(stored: Row[], keys: string[]): string[] {
  const { removed, order } = compareLists(
    stored.map(({ key }) => key),
    keys,
  );
  // A sheet of new rows alone says nothing about the others.
  if (removed.length === stored.length) return [];
  const left = [
    removed.length > 0 && `${countOf(removed.length, "row")} that the file lacks will stay`,
    order && "the rows keep their present order",
  ].filter(Boolean);
  const sentence = left.join(", and ");
  return sentence
    ? [
        `${sentence.charAt(0).toUpperCase()}${sentence.slice(1)}. To make the section match the file, import it with Replace.`,
      ]
    : [];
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
    headerNeeds: `a column for one of the fields of ${section.label}: ${names.join(", ")}`,
    knownHeadings: [KEY, ...names],
    maxRows: MAX_CONTENT_ROWS,
    ...(section.repeatable && { canReplace: true }),
    ...(section.repeatable && first && { sizeGuard: (columns) => sizeGuard(first, columns) }),
    columnsIn(headings) {
      const columns = headings.map(findColumn);
      return columns.some((column) => column && names.includes(column)) ? columns : [];
    },
    examine({ headings, cellsIn }) {
      const keys = new Set(tables.flatMap(({ rows }) => rows.flatMap(({ key, keyless }) => (keyless ? [] : key))));
      const isOwn = section.repeatable && cellsIn(KEY).some((key) => keys.has(key));
      return { isOwn, objection: headings.includes(KEY) ? undefined : productSheetIn(headings) };
    },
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
          ? { ...readWide(codec, tables, columns, rows), notes: [] }
          : readRows(codec, first, input, rows),
      );
      if (job.input.mode === "replace" && section.repeatable && (report.hasErrors || drafts.errors.length > 0))
        report.note("While any row is refused, no row is deleted or moved. Mend the whole sheet and import it again.");
      for (const note of drafts.notes) report.note(note);
      const last = rows.at(-1);
      if (last && /^(grand |sub)?(totals?|sum):?$/.test(fold(last.cells[0] ?? "")))
        report.note(`Row ${last.number} looks like a sum under the rows. If it is one, delete it from the file.`);
      await previewContent(job, report, state, drafts);
    },
    exportRows: () => CellCodec.run(admin, {}, (codec) => [[[KEY, ...names]], exportedRows(codec, tables)]),
  };
}
