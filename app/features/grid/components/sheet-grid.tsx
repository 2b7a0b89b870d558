import { Icon } from "@shopify/polaris";
import { defaultRangeExtractor, useVirtualizer, type Range } from "@tanstack/react-virtual";
import { ChevronDownIcon } from "@shopify/polaris-icons";
import { useLayoutEffect, useRef, type MouseEvent, type ReactElement, type ReactNode, type RefObject } from "react";
import type { GridColumn, GridRow } from "../grid";
import { editableAt, type Position } from "../ranges";
import { TITLES, type GridView } from "../view";
import { CellContent, markOf, type CellState } from "./cell-content";
import { activate, useCommands, type Commanded } from "./use-commands";

const ROW_HEIGHT = 36;
const COLUMN_WIDTH = 200;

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

  const cell = (row: GridRow | undefined, position: Position): ReactElement => {
    const column = columns[position.column - 1];
    const state = row && column && stateOf(row, position.column - 1);
    const isAt = (other: Position): boolean => other.row === position.row && other.column === position.column;
    const isInArea =
      position.row >= area.top &&
      position.row <= area.bottom &&
      position.column >= area.left &&
      position.column <= area.right;
    const isEditable = !isReadOnly && editableAt(grid, position) !== undefined;
    const order = !row && sort?.column === (column?.id ?? TITLES) && (sort.isDescending ? "descending" : "ascending");
    const mark = state && markOf(state);
    return (
      <div
        key={column?.id ?? ""}
        role={row ? (column ? "gridcell" : "rowheader") : "columnheader"}
        aria-colindex={position.column + 1}
        aria-selected={isInArea}
        aria-readonly={row && !isEditable}
        aria-invalid={mark === "error" || mark === "conflict" || undefined}
        aria-sort={order || undefined}
        tabIndex={isAt(focus) ? 0 : -1}
        data-mark={mark}
        data-active={isAt(anchor) || undefined}
        title={state?.error}
        style={column && { left: position.column * COLUMN_WIDTH }}
      >
        {state ? (
          <CellContent {...state} />
        ) : (
          <span className="one-line" dir="auto">
            {row?.title ?? (column ? columnHeading(column, columns) : "Title")}
          </span>
        )}
        {!column && row?.handle && <span className="one-line item-note sheet-handle">{row.handle}</span>}
        {isAt(anchor) && editor}
        {isAt(anchor) && !editor && isEditable && (
          <span
            className="sheet-opener"
            aria-hidden
            onClick={() => {
              activate(grid, "popover");
            }}
          >
            <Icon source={ChevronDownIcon} />
          </span>
        )}
      </div>
    );
  };
  const shownColumns = horizontal.getVirtualItems().map(({ index }) => index);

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
      <div role="rowgroup" style={{ width: horizontal.getTotalSize(), height: vertical.getTotalSize() + ROW_HEIGHT }}>
        <div role="row" aria-rowindex={1}>
          {shownColumns.map((column) => cell(undefined, { row: -1, column }))}
        </div>
        {vertical.getVirtualItems().map(({ index, start }) => (
          <div
            key={rows[index]?.id}
            role="row"
            aria-rowindex={index + 2}
            data-variant={rows[index]?.parent && ""}
            style={{ top: start + ROW_HEIGHT }}
          >
            {shownColumns.map((column) => cell(rows[index], { row: index, column }))}
          </div>
        ))}
      </div>
    </div>
  );
}

/** A variant's field may have the label of its product's. */
export function columnHeading({ scope, label }: GridColumn, all: GridColumn[]): string {
  return scope === "variant" && all.some((other) => other.scope !== scope) ? `Variant: ${label}` : label;
}

export function focusSelected(grid: HTMLElement | null): void {
  const cell = grid?.querySelector<HTMLElement>("[tabindex='0']");
  cell?.focus({ preventScroll: true });
  cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
}
