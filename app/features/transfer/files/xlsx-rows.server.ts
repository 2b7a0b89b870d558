import { unreadable } from "~/model/base/errors";
import {
  MAX_COLUMNS,
  MAX_ROW_CHARACTERS,
  MAX_ROW_NUMBER,
  textOf,
  TOO_MANY_ROWS,
  type Cell,
  type SheetRow,
} from "./sheet";
import type { WorkbookArchive } from "./workbook-archive.server";
import { cellValue, contentCollector, withLink, type WorkbookFacts } from "./xlsx-cells";
import { placeOf, type Range } from "./xlsx-ranges.server";

// One shared text may stand in any number of cells, and one cell far to the right for thousands of empty ones.
const MAX_SHEET_CHARACTERS = 100_000_000;
const MAX_SHEET_CELLS = 50_000_000;

function putCell(cells: Cell[], column: number, cell: Cell): void {
  while (cells.length < column) cells.push("");
  cells[column] = cell;
}

/** Gives each row in turn its links, and the values of the cells that are merged over it. */
function rangeApplier(ranges: Range[], count: (cells: number) => void): (row: SheetRow) => void {
  const firstCells = new Map<Range, Cell>();
  let open: Range[] = [];
  let next = 0;
  return (row) => {
    const { number, cells } = row;
    for (let range = ranges[next]; range && range.top <= number; range = ranges[(next += 1)]) open.push(range);
    if (open.length === 0) return;
    open = open.filter(({ bottom }) => bottom >= number);
    for (const { left, right } of open) count(Math.max(1, right - left + 1));
    for (const { left, right, link } of open)
      for (let column = left; link && column <= right; column += 1) {
        const cell = cells[column] ?? "";
        if (cell !== "") cells[column] = withLink(cell, link);
      }
    for (const range of open.filter(({ link }) => !link)) {
      if (range.top === number) firstCells.set(range, cells[range.left] ?? "");
      const cell = firstCells.get(range) ?? "";
      for (let column = range.left; column <= range.right; column += 1) {
        if (cell !== "" || column < cells.length) putCell(cells, column, cell);
        if (column > range.left) (row.continued ??= []).push(column);
      }
    }
  };
}

export async function* readRows(
  archive: WorkbookArchive,
  path: string,
  facts: WorkbookFacts,
  ranges: Promise<Range[]>,
): AsyncGenerator<SheetRow> {
  const total = { characters: 0, cells: 0 };
  const count = (cells: number, characters = 0): void => {
    if ((total.characters += characters) > MAX_SHEET_CHARACTERS || (total.cells += cells) > MAX_SHEET_CELLS)
      throw unreadable("The sheet expands to over 100 million characters or 50 million cells. Split it.");
  };
  const applyRanges = rangeApplier(await ranges, count);
  const ready: SheetRow[] = [];
  const collector = contentCollector();
  let row: SheetRow = { number: 0, cells: [] };
  let column = 0;
  let characters = 0;
  let attributes = {};
  const steps = archive.visitInSteps(path, {
    text: collector.text,
    open(name, own) {
      collector.open(name, own);
      if (name === "c") {
        column = placeOf(own.r).column ?? column + 1;
        attributes = own;
      } else if (name === "row") {
        row = { number: Math.max(Number(own.r) || 0, row.number + 1), cells: [] };
        column = -1;
        characters = 0;
        if (row.number > MAX_ROW_NUMBER) throw unreadable(TOO_MANY_ROWS);
      }
    },
    close(name) {
      collector.close(name);
      if (name === "c") {
        const cell = cellValue(attributes, collector.take(), facts);
        if (column >= MAX_COLUMNS || (characters += textOf(cell).length) > MAX_ROW_CHARACTERS)
          throw unreadable(`Row ${row.number} is too long.`);
        if (textOf(cell).trim() !== "") putCell(row.cells, column, cell);
      } else if (name === "row" && row.cells.length > 0) {
        // A row without a cell of its own only makes a merged row above it taller.
        applyRanges(row);
        count(
          row.cells.length,
          row.cells.reduce<number>((sum, cell) => sum + textOf(cell).length, 0),
        );
        ready.push(row);
      }
    },
  });
  try {
    while (!(await steps.next()).done) yield* ready.splice(0);
  } finally {
    await steps.return(undefined);
  }
}
