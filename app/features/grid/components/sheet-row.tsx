import { Icon } from "@shopify/polaris";
import { ChevronDownIcon } from "@shopify/polaris-icons";
import { memo, type ReactElement, type ReactNode } from "react";
import { columnHeading, SECTION, type GridColumn, type GridRow } from "../grid";
import { TITLES, type GridView } from "../view";
import { CellContent, markOf, type CellState } from "./cell-content";

export const ROW_HEIGHT = 36;
export const COLUMN_WIDTH = 200;

/** A column is given by its position, where the titles' is 0. In a row without such a column it is -1. */
interface Props {
  /** Nothing for the headings, whose index is -1. */
  row: GridRow | undefined;
  index: number;
  columns: GridColumn[];
  /** The columns to render, joined by commas. */
  shown: string;
  /** The selection's first and last column. */
  left: number;
  right: number;
  active: number;
  focused: number;
  sort: GridView["sort"];
  isReadOnly: boolean;
  stateOf: (row: GridRow, index: number) => CellState;
  editor: ReactNode;
  onOpen: () => void;
}

/** The titles are narrower on a phone. */
export const pastTitles = (columns: number): string => `calc(var(--titles) + ${columns * COLUMN_WIDTH}px)`;

function SheetCell({ position, ...props }: Props & { position: number }): ReactElement {
  const { row, columns, sort, editor } = props;
  const column = columns[position - 1];
  const state = row && column && props.stateOf(row, position - 1);
  const mark = state && markOf(state);
  const isActive = position === props.active;
  const isEditable = !props.isReadOnly && Boolean(state?.saved) && !column?.lock;
  const order = !row && sort?.column === (column?.id ?? TITLES) && (sort.isDescending ? "descending" : "ascending");
  return (
    <div
      role={row ? (column ? "gridcell" : "rowheader") : "columnheader"}
      aria-colindex={position + 1}
      aria-selected={position >= props.left && position <= props.right}
      aria-readonly={row && !isEditable}
      aria-invalid={mark === "error" || mark === "conflict" || undefined}
      aria-sort={order || undefined}
      tabIndex={position === props.focused ? 0 : -1}
      data-mark={mark}
      data-active={isActive || undefined}
      data-noted={state?.saved?.note && ""}
      title={state?.error ?? state?.saved?.note}
      style={column && { left: pastTitles(position - 1) }}
    >
      {state ? (
        <CellContent {...state} />
      ) : (
        <span className="one-line" dir="auto">
          {row?.title ?? (column ? columnHeading(column, columns) : columns[0]?.scope === SECTION ? "Row" : "Title")}
        </span>
      )}
      {!column && row?.handle && <span className="one-line item-note sheet-handle">{row.handle}</span>}
      {isActive && editor}
      {isActive && !editor && isEditable && (
        <span className="sheet-opener" aria-hidden onClick={props.onOpen}>
          <Icon source={ChevronDownIcon} />
        </span>
      )}
    </div>
  );
}

// A move of the selection renders only the rows that it leaves and enters.
export const SheetRow = memo(function SheetRow(props: Props): ReactElement {
  const { row, index, shown } = props;
  return (
    <div
      role="row"
      aria-rowindex={index + 2}
      data-variant={row?.parent && ""}
      style={row && { top: (index + 1) * ROW_HEIGHT }}
    >
      {shown
        .split(",")
        .filter(Boolean)
        .map((position) => (
          <SheetCell key={position} {...props} position={Number(position)} />
        ))}
    </div>
  );
});
