import { readHtmlTable, readTextTable } from "./read-table";

export interface Spot {
  line: number;
  column: number;
}

/** The cells on the clipboard, or nothing for the text of a single cell. Its HTML says where cells end, so it comes first. */
export function parseClipboard(text: string, html = ""): string[][] | undefined {
  const hasCells = /[\t\r\n]/.test(text.replace(/\r?\n$/, ""));
  const cells = (readHtmlTable(html) ?? readHtmlTable(text))?.lines ?? (hasCells ? readTextTable(text) : []);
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
