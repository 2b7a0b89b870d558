import { useMemo, useState, type KeyboardEvent } from "react";
import { own } from "~/model/base/json";
import type { GridColumn, GridRow } from "../grid";
import { areaBetween, type Area, type Position } from "../ranges";
import { ARROWS } from "./cell-editor";

/** A cell by its row's and its column's ids, which stay while rows are loaded and sorted. Empty is the headings or the titles. */
export interface CellAddress {
  row: string;
  column: string;
}

export interface CellSelection {
  /** The cell that is edited, and the range's other corner, which has the focus. */
  anchor: Position;
  focus: Position;
  area: Area;
  select: (anchor: Position, focus?: Position) => void;
  selectAddress: (address: CellAddress) => void;
}

const ROWS_PER_PAGE = 15;

export function useCellSelection(rows: GridRow[], columns: GridColumn[]): CellSelection {
  const [corners, setCorners] = useState<[CellAddress, CellAddress]>();
  const indexes = useMemo(() => new Map([["", -1], ...rows.map(({ id }, index) => [id, index] as const)]), [rows]);
  const first = { row: rows.length > 0 ? 0 : -1, column: Math.min(1, columns.length) };
  const found = corners?.map(({ row, column }) => ({
    row: indexes.get(row),
    column: columns.findIndex(({ id }) => id === column) + 1,
  }));
  // A range that has lost a corner must not grow into another.
  const [anchor = first, focus = anchor] = (found ?? []).flatMap(({ row, column }) =>
    row === undefined ? [] : { row, column },
  );
  const addressOf = ({ row, column }: Position): CellAddress => ({
    row: rows[Math.min(row, rows.length - 1)]?.id ?? "",
    column: columns[Math.min(column, columns.length) - 1]?.id ?? "",
  });
  return {
    ...{ anchor, focus, area: areaBetween(anchor, focus) },
    select(from, to = from) {
      setCorners([addressOf(from), addressOf(to)]);
    },
    selectAddress(address) {
      setCorners([address, address]);
    },
  };
}

/** The next cell, or the one before, across the ends of rows. Nothing past the grid's first or last. */
export function tabbedFrom({ row, column }: Position, step: number, last: Position): Position | undefined {
  const [first, next] = [Math.min(1, column), column + step];
  if (next >= first && next <= last.column) return { row, column: next };
  return row + step < Math.min(0, row) || row + step > last.row
    ? undefined
    : { row: row + step, column: step > 0 ? 1 : last.column };
}

/** Where a key moves to, if it is one that moves. */
export function movedBy(
  { key, ctrlKey, metaKey, altKey }: KeyboardEvent,
  from: Position,
  last: Position,
): Position | undefined {
  const isFar = ctrlKey || metaKey;
  const [rows = 0, columns = 0] = own(ARROWS, key) ?? [];
  const distance = isFar ? last.row + last.column + 1 : 1;
  const targets: Record<string, Position> = {
    Home: { row: isFar ? 0 : from.row, column: 1 },
    End: { row: isFar ? last.row : from.row, column: last.column },
    PageUp: { ...from, row: from.row - ROWS_PER_PAGE },
    PageDown: { ...from, row: from.row + ROWS_PER_PAGE },
  };
  const to =
    rows || columns ? { row: from.row + rows * distance, column: from.column + columns * distance } : own(targets, key);
  if (!to || altKey) return undefined;
  // Only a single step reaches the headings and the titles.
  const isStep = !isFar && Object.hasOwn(ARROWS, key);
  return {
    row: Math.min(Math.max(to.row, isStep || from.row < 0 ? -1 : 0), last.row),
    column: Math.min(Math.max(to.column, isStep || from.column < 1 ? 0 : 1), last.column),
  };
}
