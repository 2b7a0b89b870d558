import { markdownLineToHtml } from "../shared/read-markdown";
import { readHtmlTable } from "./read-html-table";
import type { ReadTable } from "./read-text-table";
import { MAX_COLUMNS, MAX_ROWS } from "./type";

/** The same table, with each cell's Markdown read as the text that it shows. */
export function readMarkdownCells({ lines, dropped }: ReadTable): ReadTable {
  const filled = lines.filter((line) => line.some(Boolean));
  // It will be refused for its size anyway.
  if (filled.length > MAX_ROWS + 1 || filled.some(({ length }) => length > MAX_COLUMNS)) return { lines, dropped };
  const rows = filled.map((line) => `<tr>${line.map((cell) => `<td>${markdownLineToHtml(cell)}</td>`).join("")}</tr>`);
  const read = readHtmlTable(`<table>${rows.join("")}</table>`) ?? { lines, dropped: [] };
  return { lines: read.lines, dropped: [...read.dropped, ...dropped] };
}
