import { countOf } from "~/model/base/count-of";
import { shorten } from "~/model/base/differences";
import { unreadable } from "~/model/base/errors";
import { nearMiss } from "~/model/base/near-miss";
import type { Spelling } from "~/model/field-types/contracts/sheet-contract";
import { dateOrderOf } from "~/model/field-types/shared/spelled-date";
import type { Job } from "~/platform/jobs/job.server";
import { dataRows } from "./files/data-rows.server";
import { garbledBits, garbledMessage } from "./files/garbled-text";
import type { OpenSheet } from "./files/open-sheet.server";
import { fold, MAX_ROWS, textOf, tidy, TOO_MANY_ROWS, type Cell, type SheetRow } from "./files/sheet";
import type { Dataset, ImportChoices, ImportInput, KeptRow } from "./planning/dataset";
import { rowsOf } from "./planning/import-report.server";
import { qualifierFault, qualifierOf } from "./planning/qualifiers";

export type FileFacts = Omit<ImportInput, keyof ImportChoices | "fingerprint">;

/** The column that the file of refused rows adds. */
export const PROBLEM = "_problem";
const ORDER = /^(position|(sort|display)?[ _]?order|sort|rank)$/;
const MAX_IGNORED_LISTED = 500;
const MAX_GARBLED_BITS = 1000;
/** How much is read of a file whose rows are known not to fit. */
const MAX_OVERSIZED_CHARACTERS = 500_000;

const quote = (cell: Cell): string => `“${shorten(tidy(cell), 60)}”`;

/** Text that the store has already isn't this file's damage. Gives a note where the store is too large to tell. */
async function refuseGarbled(target: Dataset, garbled: Map<string, string>): Promise<string[]> {
  const stored = garbled.size > 0 ? await target.exportRows() : [];
  if (!stored) return [...garbled.values()].slice(0, 1);
  const left = new Map(garbled);
  for await (const rows of stored) for (const bit of rows.flat().map(tidy).flatMap(garbledBits)) left.delete(bit);
  const [message] = left.values();
  if (message) throw unreadable(message);
  return [];
}

/** A cell holds one date, or a JSON list of them. */
function dateOrdersIn(text: string): Spelling["dateOrder"][] {
  return (text.startsWith("[") ? text.split('"') : [text.trim()]).map(dateOrderOf).filter(Boolean);
}

interface Survey extends Pick<ImportInput, "dateOrders" | "notes" | "oversize"> {
  /** The row after which reading stopped. */
  lastRead?: number;
  /** The most cells that a row may have. */
  widest: number;
}

/** Nothing is stored until the whole file is known to be readable, undamaged and within the limit. */
async function surveyRows(sheet: OpenSheet, target: Dataset): Promise<Survey> {
  const { maxRows, label } = target;
  const { header } = sheet;
  const ours = header.columns.flatMap((column, index) => (column ? { column, index } : []));
  const widths = new Map<number, number>();
  const dateOrders = new Map<string, Spelling["dateOrder"]>();
  const garbled = new Map<string, string>();
  const findGarbled = (row: number, text: string): void => {
    for (const bit of garbledBits(text))
      if (!garbled.has(bit) && garbled.size < MAX_GARBLED_BITS) garbled.set(bit, garbledMessage(row, text, bit));
  };
  findGarbled(header.number, header.headings.filter((_heading, index) => !header.columns[index]).join(", "));
  const guardSize = target.sizeGuard?.(header.columns);
  let count = 0;
  let characters = 0;
  let oversize: string | undefined;
  let lastRead: number | undefined;
  let firstLeftOut: SheetRow | undefined;
  let leftOut = 0;
  let unheaded: string | undefined;
  const rows = dataRows(sheet, (row) => {
    firstLeftOut ??= row;
    leftOut += 1;
  });
  for await (const { number, cells, width = 0 } of rows) {
    const stray = cells.find(
      (cell, index) => index < (header.width ?? Infinity) && !header.headings[index] && tidy(cell),
    );
    if (stray !== undefined)
      unheaded ??= `Cells without a heading are left out, such as ${quote(stray)} in row ${number}.`;
    widths.set(width, (widths.get(width) ?? 0) + 1);
    if ((count += 1) > (maxRows ?? MAX_ROWS))
      throw unreadable(
        maxRows
          ? `The sheet has over ${maxRows.toLocaleString("en")} rows, more than Shopify can store for ${label}.`
          : TOO_MANY_ROWS,
      );
    for (const { column, index } of ours) {
      const cell = cells[index] ?? "";
      characters += textOf(cell).length;
      findGarbled(number, textOf(cell));
      // A workbook's own dates say nothing of those that were typed. Dates that disagree settle nothing.
      for (const order of typeof cell === "string" ? dateOrdersIn(cell) : [])
        dateOrders.set(column, dateOrders.has(column) && dateOrders.get(column) !== order ? undefined : order);
    }
    if (cells.length <= (header.width ?? Infinity)) oversize ??= guardSize?.(cells);
    if (oversize && characters > MAX_OVERSIZED_CHARACTERS) {
      lastRead = number;
      break;
    }
  }
  // Some programs end every row but the header with a delimiter.
  const [usual = 0] = [...widths].find(([, rows]) => rows > 1 && rows > count / 2) ?? [];
  return {
    widest: Math.max(usual, header.width ?? Infinity),
    dateOrders: Object.fromEntries(dateOrders),
    oversize,
    lastRead,
    notes: [
      ...(lastRead ? [`The file is far too large for ${label}, so it wasn't read past row ${lastRead}.`] : []),
      ...(await refuseGarbled(target, garbled)),
      ...(firstLeftOut
        ? [
            `The text under the table is left out: ${countOf(leftOut, "line")}, from ${quote(firstLeftOut.cells.map(tidy).join(", "))} in row ${firstLeftOut.number}.`,
          ]
        : []),
      ...(unheaded ? [unheaded] : []),
      ...(count === 0 ? ["The sheet has no rows under its header."] : []),
    ],
  };
}

/** Keeps only the columns that are ours or qualify a row: the others may be large, or about customers. */
export async function storeSheet(
  sheet: OpenSheet,
  target: Dataset,
  owner: Job["items"],
  isPrimary: (language: string) => boolean,
): Promise<FileFacts> {
  const { header, reading } = sheet;
  const { widest, dateOrders, notes, oversize, lastRead = Infinity } = await surveyRows(sheet, target);
  const rules = { ...target.qualifiers?.(header.headings), isPrimary };
  const qualifiers = header.headings.flatMap((heading, index) => {
    const kind = header.columns[index] ? undefined : qualifierOf(heading);
    return kind && !rules.descriptive?.includes(kind) ? { kind, heading, index } : [];
  });
  const ours = header.columns.flatMap((column, index) => (column ? index : []));
  // The file of refused rows needs its qualifiers, or importing it would do what was refused.
  const kept = [...ours, ...qualifiers.map(({ index }) => index)];
  const heeded = new Set<string>();
  const rows = rowsOf(owner);
  for await (const { number, cells: all, width = 0 } of dataRows(sheet)) {
    if (number > lastRead) break;
    if (ours.every((index) => tidy(all[index]) === "")) continue;
    const [refusal] = qualifiers.flatMap((qualifier): NonNullable<KeptRow["refusal"]> | [] => {
      const message = qualifierFault(qualifier, tidy(all[qualifier.index]), rules);
      return message ? { column: qualifier.heading, message } : [];
    });
    if (refusal) heeded.add(refusal.column);
    await rows.push({
      number,
      cells: kept.map((index) => all[index] ?? ""),
      refusal,
      ...((all.length > (header.width ?? Infinity) || width > widest) && { isOverlong: true }),
    });
  }
  await rows.flush();
  const ignoredColumns = header.headings
    .filter((heading, index) => heading && !header.columns[index] && !heeded.has(heading) && fold(heading) !== PROBLEM)
    .slice(0, MAX_IGNORED_LISTED)
    .map((heading) => shorten(heading, 255));
  const unused = target.knownHeadings.filter((heading) => !header.columns.includes(heading));
  return {
    readAs: reading.description,
    suggestsDecimalComma: reading.suggestsDecimalComma,
    dateOrders,
    oversize,
    isOwnExport: target.isOwnExport?.(header.headings),
    columns: header.columns.flatMap((column) => column ?? []),
    headings: kept.map((index) => header.headings[index] ?? ""),
    ignoredColumns,
    notes: ignoredColumns
      .flatMap((heading) => {
        if (target.canReplace && ORDER.test(fold(heading)))
          return `The column “${heading}” is ignored. To reorder the rows, sort the file and import it with Replace.`;
        const meant = nearMiss(heading, unused);
        return meant ? `The column “${heading}” is ignored. Did you mean “${meant}”?` : [];
      })
      .concat(notes),
  };
}
