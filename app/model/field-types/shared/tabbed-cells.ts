// A spreadsheet quotes only a cell that holds a line break or a quotation mark, so any other such mark is text.
const TABBED_CELL = /(?:"(?=(?:[^"\t]*\n|[^"\t]*""))(?!\s*"[\t\n])((?:[^"\t]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;

/** Cells as a spreadsheet puts them on the clipboard: tabs between them, and a line for each row. */
export function tabbedCells(text: string): string[][] {
  const lines: string[][] = [[]];
  for (const [, quoted, bare = "", end] of text.matchAll(TABBED_CELL)) {
    lines.at(-1)?.push(quoted?.replaceAll('""', '"') ?? bare);
    if (!end) break;
    if (end === "\n") lines.push([]);
  }
  return lines;
}
