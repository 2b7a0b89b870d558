import { markdownLineToHtml } from "../shared/read-markdown";
import { readHtmlTable } from "./read-html-table";
import type { ReadTable } from "./read-text-table";

/** The same table, with each cell's Markdown read as the text that it shows. */
export function readMarkdownCells({ lines, dropped }: ReadTable): ReadTable {
  const rows = lines.map((line) => `<tr>${line.map((cell) => `<td>${markdownLineToHtml(cell)}</td>`).join("")}</tr>`);
  const read = readHtmlTable(`<table>${rows.join("")}</table>`) ?? { lines, dropped: [] };
  return { lines: read.lines, dropped: [...read.dropped, ...dropped] };
}
