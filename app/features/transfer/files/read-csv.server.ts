import { pipeline, Readable } from "node:stream";
import { CsvError, parse, type Parser } from "csv-parse";
import { unreadable } from "~/model/base/errors";
import { decodedText, describeEncoding } from "./encoding.server";
import {
  looksRounded,
  type Cell,
  MAX_ROW_CHARACTERS,
  MAX_ROW_NUMBER,
  TOO_MANY_ROWS,
  unguardFormula,
  withoutTrailingBlanks,
  type Reading,
  type SheetRow,
} from "./sheet";

const DELIMITERS = { ",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars" };
/** As Chinese and Japanese keyboards type them. They are tried only in a file that has them. */
const WIDE_DELIMITERS = { "，": "commas", "；": "semicolons", "｜": "bars" };
const DELIMITER_HINT = /^"?sep=(.)"?[,;\t ]*(\r\n?|\n)/i;
const UNCLOSED_QUOTE = 'A quotation mark (") that opens a cell may be missing its closing one.';

/** Other tools write `="007"` to keep Excel from making a number of text. */
function readCell(cell: string): Cell {
  if (looksRounded(cell)) return { text: cell, isRounded: true };
  return /^="([^"]*)"$/.exec(cell)?.[1] ?? unguardFormula(cell);
}

/** A Markdown table writes a bar within a cell as `\|`. */
function withEscapedBars(record: string[]): string[] {
  return record.join("\0").replaceAll("\\\0", "| ").split("\0");
}

function parserFor(delimiter: string): Parser {
  const lineEnds = ["\r\r\n", "\r\n", "\n", "\r"];
  const parser = parse({
    delimiter,
    record_delimiter: lineEnds,
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
  });
  // The library builds an error for each row of another length even where that is allowed, which makes a file with a
  // title or ragged rows read many times slower. So it is told to expect whatever length a row has.
  const { state } = parser as unknown as { state: { record: unknown[] } };
  Object.defineProperty(state, "expectedRecordLength", { get: () => state.record.length, set: () => undefined });
  return parser;
}

async function* readCsv(path: string, encoding: string, delimiter: string): AsyncGenerator<SheetRow> {
  let number = 0;
  let pending = 0;
  async function* text(): AsyncGenerator<string> {
    let isFirst = true;
    for await (const chunk of decodedText(path, encoding)) {
      if ((pending += chunk.length) > MAX_ROW_CHARACTERS)
        throw unreadable(`Row ${number + 1} is over 4 million characters long. ${UNCLOSED_QUOTE}`);
      // Excel shows no row for its hint. Old programs end a file with Ctrl+Z.
      yield (isFirst ? chunk.replace(/^\ufeff+/, "").replace(DELIMITER_HINT, "") : chunk).replace(/\cZ$/, "");
      isFirst = false;
    }
  }
  const records = pipeline(Readable.from(text(), { objectMode: false }), parserFor(delimiter), () => undefined);
  try {
    for await (const record of records as AsyncIterable<string[]>) {
      pending = 0;
      if ((number += 1) > MAX_ROW_NUMBER) throw unreadable(TOO_MANY_ROWS);
      const texts = delimiter === "|" && record[0] === "" ? withEscapedBars(record) : record;
      const cells = withoutTrailingBlanks(texts.map(readCell));
      if (cells.length > 0) yield { number, cells, width: texts.length };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw unreadable(`Row ${Number(error.records) + 1} can't be read. ${UNCLOSED_QUOTE}`);
  }
}

/** A reading for each delimiter. The one that finds the header is the right one. */
export async function csvReadings(path: string, encoding: string): Promise<Reading[]> {
  const text = decodedText(path, encoding);
  const start = String((await text.next()).value ?? "");
  await text.return(undefined);
  if (/^\s*<(!doctype|html|\?xml|table)/i.test(start))
    throw unreadable("This is a web page or an XML file, whatever its name says. Save it as XLSX or CSV.");
  if (/^\s*(\{\s*"|\[\s*\{)/.test(start))
    throw unreadable("This is a JSON file, not a sheet. If it is an exported set-up, import it as the whole set-up.");
  const hinted = DELIMITER_HINT.exec(start)?.[1];
  const names: Record<string, string | undefined> = { ...DELIMITERS, ...WIDE_DELIMITERS };
  const wide = Object.keys(WIDE_DELIMITERS).filter((delimiter) => start.includes(delimiter));
  return (hinted ? [hinted] : [...Object.keys(DELIMITERS), ...wide]).map((delimiter) => ({
    description: `CSV with ${names[delimiter] ?? "its own delimiter"} (${describeEncoding(encoding)})`,
    suggestsDecimalComma: delimiter === ";",
    rows: () => readCsv(path, encoding, delimiter),
  }));
}
