import { parse } from "csv-parse/browser/esm/sync";

export interface Spot {
  line: number;
  column: number;
}

function readLines(text: string): string[][] {
  const options = { delimiter: "\t", record_delimiter: ["\r\n", "\n", "\r"], relax_column_count: true };
  try {
    return parse(text, { ...options, relax_quotes: true });
  } catch {
    // A quotation mark that is never closed is part of its cell.
    return parse(text, { ...options, quote: false });
  }
}

/** The cells that a spreadsheet put on the clipboard, or nothing for the text of a single cell. */
export function parseClipboard(text: string): string[][] | undefined {
  const cells = readLines(text.replace(/^\ufeff/, "")).map((line) =>
    line.map((cell) => cell.replaceAll(/\s*[\r\n]+\s*/g, " ")),
  );
  return cells.flat().length > 1 ? cells : undefined;
}

/** `lines` with `cells` laid over them from `start`, grown as far as that takes. */
export function pasteInto(lines: string[][], cells: string[][], start: Spot): string[][] {
  const height = Math.max(lines.length, start.line + cells.length);
  const width = cells.reduce((widest, { length }) => Math.max(widest, start.column + length), lines[0]?.length ?? 0);
  return Array.from({ length: height }, (_line, line) =>
    Array.from(
      { length: width },
      (_cell, column) => cells[line - start.line]?.[column - start.column] ?? lines[line]?.[column] ?? "",
    ),
  );
}
