import { useStable } from "~/ui/actions/use-stable";
import { COLUMN_WIDTH, pastTitles, ROW_HEIGHT, SheetRow } from "./sheet-row";
import { defaultRangeExtractor, useVirtualizer, type Range } from "@tanstack/react-virtual";
import { useLayoutEffect, useRef, type MouseEvent, type ReactElement, type ReactNode, type RefObject } from "react";
import type { GridRow } from "../grid";
import type { Position } from "../ranges";
import { TITLES, type GridView } from "../view";
import type { CellState } from "./cell-content";
import { activate, useCommands, type Commanded } from "./use-commands";

interface Props {
  grid: Commanded;
  label: string;
  /** While rows are loading, a screen reader is told that their number is unknown. */
  isComplete: boolean;
  sort: GridView["sort"];
  stateOf: (row: GridRow, index: number) => CellState;
  /** The input in the cell that is being edited. */
  editor: ReactNode;
}

/** These stay rendered wherever the grid is scrolled to, so that the focus and what is typed are never lost. */
function keeping(...kept: number[]): (range: Range) => number[] {
  return (range) =>
    [...new Set([...defaultRangeExtractor(range), ...kept.filter((index) => index >= 0 && index < range.count)])].sort(
      (a, b) => a - b,
    );
}

function positionOf({ target }: MouseEvent): Position | undefined {
  const cell = (target as HTMLElement).closest("[aria-colindex]");
  const row = cell?.parentElement?.getAttribute("aria-rowindex");
  const isInEditor = (target as HTMLElement).tagName === "TEXTAREA";
  return cell && !isInEditor
    ? { row: Number(row) - 2, column: Number(cell.getAttribute("aria-colindex")) - 1 }
    : undefined;
}

/** Only the rows and columns in view are rendered. */
export function SheetGrid({ grid, label, isComplete, sort, stateOf, editor }: Props): ReactElement {
  const { element, rows, columns, selection, isReadOnly } = grid;
  const { anchor, focus, area, select } = selection;
  const getScrollElement = (): HTMLElement | null => element.current;
  const vertical = useVirtualizer({
    count: rows.length,
    getScrollElement,
    estimateSize: () => ROW_HEIGHT,
    overscan: 5,
    rangeExtractor: keeping(anchor.row, focus.row),
  });
  const horizontal = useVirtualizer({
    horizontal: true,
    count: columns.length + 1,
    getScrollElement,
    estimateSize: () => COLUMN_WIDTH,
    overscan: 1,
    rangeExtractor: keeping(0, anchor.column, focus.column),
  });
  const onKeyDown = useCommands(grid);
  const isDragging = useRef(false);

  const focusedId = `${rows[focus.row]?.id ?? ""} ${focus.column}`;
  useLayoutEffect(() => {
    if (element.current?.contains(document.activeElement) && !editor) focusSelected(element.current);
  }, [element, focusedId, editor]);

  const shown = horizontal
    .getVirtualItems()
    .map(({ index }) => index)
    .join();
  const openInput = useStable(() => {
    activate(grid, "popover");
  });
  const rowAt = (index: number): ReactElement => {
    const isInArea = index >= area.top && index <= area.bottom;
    return (
      <SheetRow
        key={rows[index]?.id ?? ""}
        {...{ index, columns, shown, sort, stateOf, isReadOnly }}
        row={rows[index]}
        left={isInArea ? area.left : -1}
        right={isInArea ? area.right : -1}
        active={index === anchor.row ? anchor.column : -1}
        focused={index === focus.row ? focus.column : -1}
        editor={index === anchor.row && editor}
        onOpen={openInput}
      />
    );
  };

  return (
    <div
      ref={element as RefObject<HTMLDivElement>}
      className="sheet"
      role="grid"
      aria-label={label}
      aria-describedby="sheet-help"
      aria-multiselectable
      aria-rowcount={isComplete ? rows.length + 1 : -1}
      aria-colcount={columns.length + 1}
      onKeyDown={onKeyDown}
      onMouseDown={(event) => {
        const position = event.button === 0 && positionOf(event);
        isDragging.current = Boolean(position);
        if (position) select(event.shiftKey ? anchor : position, position);
      }}
      onMouseOver={(event) => {
        const position = isDragging.current && event.buttons === 1 && positionOf(event);
        if (position && position.row >= 0 && anchor.row >= 0) select(anchor, position);
        isDragging.current &&= event.buttons === 1;
      }}
      onClick={(event) => {
        const position = positionOf(event);
        if (position && position.row < 0 && !event.shiftKey) grid.onSort(columns[position.column - 1]?.id ?? TITLES);
      }}
      onDoubleClick={(event) => {
        if ((positionOf(event)?.row ?? -1) >= 0) activate(grid);
      }}
    >
      <div role="rowgroup" style={{ width: pastTitles(columns.length), height: vertical.getTotalSize() + ROW_HEIGHT }}>
        {[-1, ...vertical.getVirtualItems().map(({ index }) => index)].map(rowAt)}
      </div>
    </div>
  );
}

export function focusSelected(grid: HTMLElement | null): void {
  const cell = grid?.querySelector<HTMLElement>("[tabindex='0']");
  cell?.focus({ preventScroll: true });
  cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
}
