// A range of cells, and what filling, clearing and pasting make of it. Column 0 holds the titles, and row -1 the headings.
import { draftKey, type CellEntry, type Drafts, type Entry } from "./drafts";
import type { GridColumn, GridRow } from "./grid";

export interface Position {
  row: number;
  column: number;
}

export type Area = Record<"top" | "bottom" | "left" | "right", number>;

export interface Cells {
  rows: GridRow[];
  columns: GridColumn[];
  drafts: Drafts;
}

export function areaBetween(a: Position, b: Position): Area {
  return {
    top: Math.min(a.row, b.row),
    bottom: Math.max(a.row, b.row),
    left: Math.min(a.column, b.column),
    right: Math.max(a.column, b.column),
  };
}

const from = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_unused, index) => first + index);

/** What a cell holds now, saved or not. */
export function entryAt({ rows, columns, drafts }: Cells, position: Position): Entry {
  const [row, column] = [rows[position.row], columns[position.column - 1]];
  if (!row || !column) return { text: row?.title ?? column?.label ?? "" };
  const { text, shown, input }: Entry = drafts.get(draftKey(row, column)) ??
    row.cells[position.column - 1] ?? { text: "" };
  return { text, shown, input };
}

/** Nothing where it can't be edited. */
export function editableAt(
  { rows, columns }: Omit<Cells, "drafts">,
  position: Position,
): Omit<CellEntry, "entry"> | undefined {
  const [row, column] = [rows[position.row], columns[position.column - 1]];
  const saved = row?.cells[position.column - 1];
  return row && column && saved && !column.lock ? { row, column, saved } : undefined;
}

export function copiedTexts(cells: Cells, { top, bottom, left, right }: Area): string[][] {
  return from(top, bottom).map((row) => from(left, right).map((column) => entryAt(cells, { row, column }).text));
}

/** Those that can't be edited are passed over. */
export function entriesIn(
  cells: Omit<Cells, "drafts">,
  { top, bottom, left, right }: Area,
  entryFor: (position: Position) => Entry | undefined,
): CellEntry[] {
  return from(top, bottom).flatMap((row) =>
    from(left, right).flatMap((column) => {
      const [place, entry] = [editableAt(cells, { row, column }), entryFor({ row, column })];
      return place && entry ? { ...place, entry } : [];
    }),
  );
}

/** Each column takes its first cell that can hold a value. A single row takes the row above it. */
export function filledDown(cells: Cells, area: Area): CellEntry[] {
  return from(area.left, area.right).flatMap((column) => {
    const candidates = area.top === area.bottom ? from(0, area.top - 1).reverse() : from(area.top, area.bottom);
    const row = candidates.find((index) => editableAt(cells, { row: index, column }));
    if (row === undefined) return [];
    const { input, ...entry } = entryAt(cells, { row, column });
    // The rows of a list have keys, which are their owner's.
    const copy = cells.columns[column - 1]?.table?.repeatable ? entry : { ...entry, input };
    return entriesIn(cells, { ...area, top: Math.max(area.top, row + 1), left: column, right: column }, () => copy);
  });
}

/** Where a block of cells lands. As in a spreadsheet, it repeats over a selection that is a multiple of its size. */
export function pastedArea({ top, bottom, left, right }: Area, block: string[][]): Area {
  const width = block.reduce((widest, { length }) => Math.max(widest, length), 0);
  const repeats = (bottom - top + 1) % block.length === 0 && (right - left + 1) % width === 0;
  return repeats
    ? { top, bottom, left, right }
    : { top, left, bottom: top + block.length - 1, right: left + width - 1 };
}

export function pasted(cells: Omit<Cells, "drafts">, area: Area, block: string[][]): CellEntry[] {
  return entriesIn(cells, area, ({ row, column }) => {
    const line = block[(row - area.top) % block.length] ?? [];
    const text = line[(column - area.left) % Math.max(line.length, block[0]?.length ?? 1)];
    return text === undefined ? undefined : { text };
  });
}
