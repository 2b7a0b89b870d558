import { shorten } from "~/model/base/differences";
import { Refusal, unreadable } from "~/model/base/errors";
import { findEncoding, type EncodingHints } from "./encoding.server";
import { csvReadings } from "./read-csv.server";
import { xlsxReadings } from "./read-xlsx.server";
import type { ReceivedFile } from "./receive-file.server";
import { fold, tidy, type Reading, type SheetRow } from "./sheet";
import { WorkbookArchive } from "./workbook-archive.server";

export interface HeaderRules {
  /** For each heading, the column that it stands for. All are undefined for a row that can't be the header. */
  columnsIn: (headings: string[]) => (string | undefined)[];
  /** Completes "The header needs …". */
  headerNeeds: string;
  /** What a workbook's sheet for this is likely to be called. */
  sheetNames: string[];
}

export interface Header extends Pick<SheetRow, "number" | "width"> {
  headings: string[];
  columns: (string | undefined)[];
}

export interface OpenSheet {
  reading: Reading;
  header: Header;
}

const MAX_ROWS_ABOVE_HEADER = 20;
const OTHER_FORMATS = {
  d0cf11e0: "This is an old Excel file (.xls), or a workbook with a password. Save it as XLSX without one, or as CSV.",
  "25504446": "This is a PDF. Import a CSV or XLSX file.",
  "1f8b": "This file is compressed with gzip. Unpack it first.",
};

const scoreOf = (header: Header | undefined): number => new Set(header?.columns.filter(Boolean)).size;

interface Search {
  reading: Reading;
  header?: Header;
  firstRow?: string;
  fault?: Refusal;
}

/** The header is the row near the top that names the most columns, so a title above it does no harm. */
async function findHeader(reading: Reading, rules: HeaderRules): Promise<Search> {
  const search: Search = { reading };
  let seen = 0;
  try {
    for await (const { cells, ...place } of reading.rows()) {
      const headings = cells.map(tidy);
      const header = { ...place, headings, columns: rules.columnsIn(headings) };
      search.firstRow ??= headings.join(", ");
      if (scoreOf(header) > scoreOf(search.header)) search.header = header;
      if ((seen += 1) > MAX_ROWS_ABOVE_HEADER) break;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    search.fault = error;
  }
  return search;
}

const namesOf = (searches: { reading: Reading }[]): string =>
  searches.map(({ reading }) => `“${reading.name ?? ""}”`).join(", ");

async function choose(readings: Reading[], rules: HeaderRules, sheet: string | undefined): Promise<OpenSheet> {
  const isWorkbook = readings.some(({ name }) => name !== undefined);
  const wanted = readings.filter(({ name = "" }) => !isWorkbook || !sheet || fold(name) === fold(sheet));
  if (sheet && wanted.length === 0)
    throw unreadable(
      `The workbook has no sheet “${sheet}”. It has ${namesOf(readings.map((reading) => ({ reading })))}.`,
      "sheet",
    );
  const searches: Search[] = [];
  for (const reading of wanted) searches.push(await findHeader(reading, rules));
  const fitting = searches
    .flatMap(({ reading, header }) => (header ? { reading, header } : []))
    .toSorted((a, b) => scoreOf(b.header) - scoreOf(a.header));
  const named = fitting.filter(({ reading }) => rules.sheetNames.map(fold).includes(fold(reading.name ?? "")));
  const [best, rival] = named.length > 0 ? named : fitting;
  if (!best) {
    const firstRow = searches.find((search) => search.firstRow)?.firstRow;
    const found = firstRow ? `The first row is “${shorten(firstRow, 120)}”.` : "The file has no rows.";
    throw searches[0]?.fault ?? unreadable(`No header was found: it needs ${rules.headerNeeds}. ${found}`);
  }
  if (isWorkbook && rival && scoreOf(rival.header) >= Math.min(2, scoreOf(best.header)))
    throw unreadable(`Several sheets could be meant: ${namesOf(fitting)}. Name the one to import.`, "sheet");
  const { columns, headings } = best.header;
  const twice = columns.findIndex((column, index) => column && columns.indexOf(column) < index);
  if (twice >= 0) {
    const first = headings[columns.indexOf(columns[twice])] ?? "";
    throw unreadable(`The columns “${first}” and “${headings[twice] ?? ""}” are the same field. Delete one of them.`);
  }
  return best;
}

/** Tells the format from the content, and finds the sheet and its header. */
export async function withSheet<Result>(
  file: ReceivedFile,
  rules: HeaderRules,
  hints: EncodingHints & { sheet?: string },
  work: (sheet: OpenSheet) => Promise<Result>,
): Promise<Result> {
  const start = file.head.subarray(0, 4).toString("hex");
  const other = Object.entries(OTHER_FORMATS).find(([signature]) => start.startsWith(signature));
  if (other) throw unreadable(other[1]);
  const archive = /^504b0[35]/.test(start) ? await WorkbookArchive.open(file.path) : undefined;
  try {
    const readings = archive
      ? await xlsxReadings(archive)
      : await csvReadings(file.path, await findEncoding(file, hints));
    return await work(await choose(readings, rules, hints.sheet));
  } finally {
    archive?.close();
  }
}
