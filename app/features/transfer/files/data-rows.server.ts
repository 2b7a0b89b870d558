import type { OpenSheet } from "./open-sheet.server";
import { tidy, type SheetRow } from "./sheet";

const FENCE = /^(`{3,}|~{3,}) ?\w*$/;
const MARKDOWN_RULE = /^(:?-+:?)?$/;
const MAX_REMARKS = 20;

const filledIn = ({ cells }: SheetRow): string[] => cells.map(tidy).filter(Boolean);

/**
 * The rows under a header, without what a chat or a report puts around its table.
 * `onLeftOut` hears of each row that is skipped although it says something.
 */
export async function* dataRows(
  { reading, header }: OpenSheet,
  onLeftOut: (row: SheetRow) => void = () => undefined,
): AsyncGenerator<SheetRow> {
  const { headings } = header;
  const isHeader = ({ cells }: SheetRow): boolean =>
    cells.length === headings.length && cells.every((cell, index) => tidy(cell) === headings[index]);
  const isFence = ({ cells }: SheetRow): boolean => cells.length === 1 && FENCE.test(tidy(cells[0]));
  const isRule = (row: SheetRow): boolean =>
    row.number === header.number + 1 &&
    row.cells.every((cell) => MARKDOWN_RULE.test(tidy(cell))) &&
    (headings[0] === "" || filledIn(row).join("").includes("---"));
  // A program gives every row of its table all the delimiters, or a bar in front. A sentence has neither.
  const isSentence = (row: SheetRow): boolean =>
    (headings[0] === "" ? row.cells.length === 1 : (row.width ?? Infinity) < (header.width ?? 0)) &&
    /\S+\s+\S+\s+\S+\s+\S/.test(tidy(row.cells[0]).slice(0, 200)) &&
    row.width !== undefined;

  let isClosed = false;
  let previous = header.number;
  let isFull = false;
  // They are remarks only if no row of the table follows them.
  let remarks: SheetRow[] = [];
  for await (const row of reading.rows()) {
    if (row.number <= header.number) continue;
    const isSetOff = remarks.length > 0 || (isFull && row.number > previous + 1);
    previous = row.number;
    // Files that were joined end to end repeat their header.
    if (isHeader(row) && (headings.length > 1 || isClosed)) isClosed = false;
    else if (isFence(row)) isClosed = true;
    else if (isClosed) onLeftOut(row);
    else if (isSetOff && remarks.length < MAX_REMARKS && isSentence(row)) remarks.push(row);
    else if (!isRule(row)) {
      yield* remarks;
      yield row;
      remarks = [];
      isFull = row.width === header.width;
    }
  }
  for (const row of remarks) onLeftOut(row);
}
