import { shorten } from "~/model/base/differences";
import { Refusal, unreadable } from "~/model/base/errors";
import { findEncoding, type EncodingHints } from "./encoding.server";
import { csvReadings } from "./read-csv.server";
import { xlsxReadings } from "./read-xlsx.server";
import type { ReceivedFile } from "~/platform/http/receive-file.server";
import { fold, isKnown, NEW_FIELD, tidy, type Reading, type SheetRow } from "./sheet";
import { WorkbookArchive } from "./workbook-archive.server";
import { garbledBits, garbledMessage } from "./garbled-text";

export interface HeaderSpec {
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

/** The first rows of a reading, in which the header is looked for and from which the file's kind is told. */
export interface Sample {
  reading: Reading;
  rows: (Pick<SheetRow, "number" | "width"> & { texts: string[] })[];
  /** It has every row. */
  isWhole: boolean;
  fault?: Refusal;
}

const MAX_ROWS_ABOVE_HEADER = 20;
const SAMPLE_ROWS = 50;
const MAX_HEADING_LENGTH = 1000;
const OTHER_FORMATS = {
  d0cf11e0: "This is an old Excel file (.xls), or a workbook with a password. Save it as XLSX without one, or as CSV.",
  "25504446": "This is a PDF. Import a CSV or XLSX file.",
  "1f8b": "This file is compressed with gzip. Unpack it first.",
};

const scoreOf = (header: Header | undefined): number => new Set(header?.columns.filter(isKnown)).size;
const hasNewFields = (header: Header | undefined): boolean =>
  header?.columns.some((column) => column?.startsWith(NEW_FIELD)) ?? false;

async function takeSample(reading: Reading): Promise<Sample> {
  const sample: Sample = { reading, rows: [], isWhole: false };
  try {
    for await (const { cells, continued, ...place } of reading.rows()) {
      if (sample.rows.length === SAMPLE_ROWS) return sample;
      const texts = cells.map((cell) => tidy(cell).slice(0, MAX_HEADING_LENGTH + 1));
      // A heading that is merged over two columns names only the first.
      for (const column of continued ?? []) if (column < texts.length) texts[column] = "";
      sample.rows.push({ ...place, texts });
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ...sample, fault: error };
  }
  return { ...sample, isWhole: true };
}

/** The header is the row near the top that names the most columns, so a title above it does no harm. */
export function findHeader({ rows }: Sample, spec: HeaderSpec): Header | undefined {
  let best: Header | undefined;
  for (const { texts, ...place } of rows.slice(0, MAX_ROWS_ABOVE_HEADER + 1)) {
    const header = { ...place, headings: texts, columns: spec.columnsIn(texts) };
    // Beneath a header of new fields, a row's words would pass for new fields too.
    if (scoreOf(header) > scoreOf(best) && !(hasNewFields(best) && hasNewFields(header))) best = header;
  }
  return best;
}

/** Why nothing in a file could be recognised. `otherwise` is for a file that has rows. */
export function unrecognised(samples: Sample[], otherwise: string): Refusal {
  const firstRow = samples.find(({ rows }) => rows.length > 0)?.rows[0]?.texts.join(", ");
  const found = firstRow ? `The first row is “${shorten(firstRow, 120)}”.` : "The file has no rows.";
  const [bit] = garbledBits(firstRow ?? "");
  if (bit) return unreadable(garbledMessage(1, firstRow ?? "", bit));
  return samples[0]?.fault ?? unreadable(`${otherwise} ${found}`);
}

const namesOf = (searches: { reading: Reading }[]): string =>
  searches.map(({ reading }) => `“${reading.name ?? ""}”`).join(", ");

/** Of a file's readings, the one that fits the spec. */
export function chooseSheet(samples: Sample[], spec: HeaderSpec): OpenSheet {
  const fitting = samples
    .flatMap((sample) => {
      const header = findHeader(sample, spec);
      return header ? { reading: sample.reading, header } : [];
    })
    .toSorted((a, b) => scoreOf(b.header) - scoreOf(a.header));
  const named = fitting.filter(({ reading }) => spec.sheetNames.map(fold).includes(fold(reading.name ?? "")));
  const [best, rival] = named.length > 0 ? named : fitting;
  if (!best) throw unrecognised(samples, `No header was found: it needs ${spec.headerNeeds}.`);
  if (best.reading.name !== undefined && rival && scoreOf(rival.header) >= Math.min(2, scoreOf(best.header)))
    throw unreadable(`Several sheets could be meant: ${namesOf(fitting)}. Name the one to import.`, "sheet");
  const { columns, headings } = best.header;
  const twice = columns.findIndex((column, index) => column && columns.indexOf(column) < index);
  if (twice >= 0) {
    const first = headings[columns.indexOf(columns[twice])] ?? "";
    throw unreadable(`The columns “${first}” and “${headings[twice] ?? ""}” are the same field. Delete one of them.`);
  }
  return best;
}

async function takeSamples(readings: Reading[], sheet: string | undefined): Promise<Sample[]> {
  const wanted = readings.filter(({ name }) => name === undefined || !sheet || fold(name) === fold(sheet));
  if (sheet && wanted.length === 0)
    throw unreadable(
      `The workbook has no sheet “${sheet}”. It has ${namesOf(readings.map((reading) => ({ reading })))}.`,
      "sheet",
    );
  const samples: Sample[] = [];
  for (const reading of wanted) samples.push(await takeSample(reading));
  return samples;
}

/** Tells the format from the content, and samples each way to read it. */
export async function withSamples<Result>(
  file: ReceivedFile,
  hints: EncodingHints & { sheet?: string },
  work: (samples: Sample[]) => Promise<Result>,
): Promise<Result> {
  const start = file.head.subarray(0, 4).toString("hex");
  const other = Object.entries(OTHER_FORMATS).find(([signature]) => start.startsWith(signature));
  if (other) throw unreadable(other[1]);
  const archive = /^504b0[35]/.test(start) ? await WorkbookArchive.open(file.path) : undefined;
  try {
    const readings = archive
      ? await xlsxReadings(archive)
      : await csvReadings(file.path, await findEncoding(file, hints));
    return await work(await takeSamples(readings, hints.sheet));
  } finally {
    archive?.close();
  }
}
