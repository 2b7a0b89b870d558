import { holdsMarkdown, type Clipboard } from "../shared/clipboard";
import { readHtmlLines, readHtmlTable } from "./read-html-table";
import { oneLine, readTextTable, type ReadTable } from "./read-text-table";

export interface Spot {
  line: number;
  column: number;
}

const hasCells = (text: string): boolean => /[\t\r\n]/.test(text.replace(/\r?\n$/, ""));

function readText(text: string, isSeveral = hasCells(text)): ReadTable {
  return isSeveral ? readTextTable(text) : { lines: [[oneLine(text)]], dropped: [] };
}

async function readMarkdown(text: string): Promise<ReadTable> {
  const { readMarkdownCells } = await import("./markdown-cells");
  return readMarkdownCells(readText(text));
}

/** Formatted lines that aren't a table. Their plain text says where the cells are, but has lost their marks. */
function readFormatted({ text, html }: Clipboard): ReadTable {
  const plain = readText(text);
  if (!html) return plain;
  const formatted = readHtmlLines(html);
  const read = readText(formatted.text, hasCells(text));
  const shapeOf = ({ lines }: ReadTable): string =>
    lines.flatMap((line) => (line.some(Boolean) ? line.length : [])).join();
  if (shapeOf(read) === shapeOf(plain)) return { lines: read.lines, dropped: [...formatted.dropped, ...read.dropped] };
  const hasSmallText = /<su[bp][\s>]|vertical-align: ?su/i.test(html);
  return {
    ...plain,
    dropped: [...formatted.dropped, ...(hasSmallText ? ["superscripts and subscripts"] : []), ...plain.dropped],
  };
}

/**
 * The cells on the clipboard. Its HTML says where cells end, so it comes first. Nothing for one cell's plain text, which
 * the browser pastes by itself. Markdown takes a moment, since its reader is fetched only now.
 */
export function parseClipboard(clipboard: Clipboard): ReadTable | Promise<ReadTable> | undefined {
  const { text, html } = clipboard;
  const table = readHtmlTable(html) ?? readHtmlTable(text);
  // A chat's formatted answer may show the table itself as Markdown, in a block of code.
  if (!table && holdsMarkdown(hasCells(text) && text.includes("|") ? { text, html: "" } : clipboard))
    return readMarkdown(text);
  const read = table ?? readFormatted(clipboard);
  const cells = read.lines.flat();
  return cells.length > 1 || read.dropped.length > 0 || (cells[0] ?? "") !== oneLine(text) ? read : undefined;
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
