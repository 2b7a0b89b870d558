import { useEffect, useRef, type KeyboardEvent, type RefObject } from "react";
import { flushSync } from "react-dom";
import { countOf } from "~/model/base/count-of";
import { own } from "~/model/base/json";
import { useStable } from "~/ui/actions/use-stable";
import { readClipboard, writeClipboard } from "../clipboard";
import { DraftStore, type CellEntry } from "../drafts";
import type { GridColumn, GridRow } from "../grid";
import {
  copiedTexts,
  editableAt,
  entriesIn,
  entryAt,
  filledDown,
  pasted,
  pastedArea,
  type Cells,
  type Position,
} from "../ranges";
import { TITLES } from "../view";
import { movedBy, tabbedFrom, type CellSelection } from "./use-selection";

export interface Commanded extends Cells {
  element: RefObject<HTMLElement>;
  store: DraftStore;
  selection: CellSelection;
  isReadOnly: boolean;
  /** Only a section has it. Gives the rows that it adds. */
  addRows?: (count: number) => GridRow[];
  onSort: (column: string) => void;
  onEdit: (how: "typed" | "inline" | "popover") => void;
  /** Tells a screen reader, and the line under the grid. */
  onStatus: (message: string) => void;
}

/** Those that are quicker to type than to pick. The others open their usual input. */
const INLINE_TYPES = [
  "text",
  "url",
  "integer",
  "decimal",
  "money",
  "rating",
  "weight",
  "volume",
  "dimension",
  "color",
  "date",
  "boolean",
];
const typeOf = ({ table }: GridColumn): string | undefined => (table?.repeatable ? undefined : table?.fields[0]?.type);

const isInline = (column: GridColumn): boolean => INLINE_TYPES.includes(typeOf(column) ?? "");

function enter({ store, isReadOnly, onStatus }: Commanded, entries: CellEntry[], verb: string, note = ""): void {
  if (!isReadOnly) store.enter(entries);
  onStatus(
    entries.length === 0 || isReadOnly
      ? "Nothing here can be edited."
      : `${verb} ${countOf(entries.length, "cell")}.${note}`,
  );
}

function paste(grid: Commanded, text: string): void {
  const block = readClipboard(text);
  const area = pastedArea(grid.selection.area, block);
  const rows = [...grid.rows, ...((!grid.isReadOnly && grid.addRows?.(area.bottom + 1 - grid.rows.length)) || [])];
  const entries = pasted({ ...grid, rows }, area, block);
  // Titles that were copied along aren't missed.
  const missed = (area.bottom - area.top + 1) * (area.right - Math.max(1, area.left) + 1) - entries.length;
  enter(
    grid,
    entries,
    "Pasted",
    missed > 0 ? ` ${countOf(missed, "cell")} left out: past the grid's edge, or not editable.` : "",
  );
  if (rows.length === grid.rows.length)
    grid.selection.select({ row: area.top, column: area.left }, { row: area.bottom, column: area.right });
}

const clear = (grid: Commanded): void => {
  enter(
    grid,
    entriesIn(grid, grid.selection.area, () => ({ text: "" })),
    "Cleared",
  );
};

export function fillDown(grid: Commanded): void {
  enter(grid, filledDown(grid, grid.selection.area), "Filled");
}

export function takeStep({ store, selection, onStatus }: Commanded, isForward: boolean): void {
  const draft = store.step(isForward);
  if (draft) selection.selectAddress({ row: draft.row.id, column: draft.column.id });
  onStatus(draft ? (isForward ? "Redone." : "Undone.") : `There is nothing to ${isForward ? "redo" : "undo"}.`);
}

/** What Enter and a double click do. */
export function activate(grid: Commanded, how?: "typed" | "inline" | "popover"): void {
  const { anchor } = grid.selection;
  const place = grid.isReadOnly ? undefined : editableAt(grid, anchor);
  const column = grid.columns[anchor.column - 1];
  if (anchor.row < 0) {
    if (!how) grid.onSort(column?.id ?? TITLES);
  } else if (!place)
    grid.onStatus(
      column?.lock ?? (column ? `${column.label} can't be edited in this row.` : "Titles are edited in Shopify."),
    );
  else if (!how && typeOf(place.column) === "boolean") {
    const text = entryAt(grid, anchor).text === "TRUE" ? "FALSE" : "TRUE";
    grid.store.enter([{ ...place, entry: { text } }]);
    grid.onStatus(text);
  } else grid.onEdit(how ?? (isInline(place.column) ? "inline" : "popover"));
}

function shortcutFor(grid: Commanded, { key, shiftKey }: KeyboardEvent, last: Position): (() => void) | undefined {
  const shortcuts: Record<string, () => void> = {
    a: () => {
      grid.selection.select({ row: last.row, column: last.column }, { row: 0, column: 1 });
    },
    d: () => {
      fillDown(grid);
    },
    y: () => {
      takeStep(grid, true);
    },
    z: () => {
      takeStep(grid, shiftKey);
    },
  };
  return own(shortcuts, key.toLowerCase());
}

/** The grid's keys and its clipboard. Gives the handler of its keys. */
export function useCommands(grid: Commanded): (event: KeyboardEvent) => void {
  const onClipboard = useStable((event: ClipboardEvent) => {
    const focused = document.activeElement;
    if (!grid.element.current?.contains(focused) || focused?.tagName === "TEXTAREA") return;
    // Safari offers to copy only where text is selected, unless `beforecopy` and its like are answered.
    event.preventDefault();
    if (event.type === "paste") paste(grid, event.clipboardData?.getData("text/plain") ?? "");
    if (event.type !== "copy" && event.type !== "cut") return;
    const texts = copiedTexts(grid, grid.selection.area);
    event.clipboardData?.setData("text/plain", writeClipboard(texts));
    if (event.type === "cut") clear(grid);
    else grid.onStatus(`Copied ${countOf(texts.length * (texts[0]?.length ?? 0), "cell")}.`);
  });
  useEffect(() => {
    const types = ["copy", "cut", "paste"].flatMap((type) => [type, `before${type}`]) as "copy"[];
    for (const type of types) document.addEventListener(type, onClipboard);
    return () => {
      for (const type of types) document.removeEventListener(type, onClipboard);
    };
  }, [onClipboard]);

  const isLeaving = useRef(false);
  return (event) => {
    const { key, shiftKey, altKey } = event;
    if ((event.target as HTMLElement).tagName === "TEXTAREA" || key === "Shift") return;
    const { anchor, focus, select } = grid.selection;
    const last = { row: grid.rows.length - 1, column: grid.columns.length };
    // AltGr counts as Ctrl and Alt together, and types a character.
    const isShortcut = (event.ctrlKey && !altKey) || event.metaKey;
    const moved =
      key === "Tab"
        ? !isLeaving.current && tabbedFrom(anchor, shiftKey ? -1 : 1, last)
        : movedBy(event, shiftKey ? focus : anchor, last);
    const shortcut = isShortcut && shortcutFor(grid, event, last);
    isLeaving.current = key === "Escape";
    if (moved) select(shiftKey && key !== "Tab" ? anchor : moved, moved);
    else if (shortcut) shortcut();
    else if (key === "Escape") select(anchor);
    else if (key === "Enter" || key === " ") activate(grid);
    else if (key === "F2") activate(grid, "inline");
    else if (key === "ArrowDown" && altKey) activate(grid, "popover");
    else if (key === "Delete" || key === "Backspace") clear(grid);
    else {
      // The editor has the focus before the key's character arrives, so accents and input methods work from the first key.
      if (!isShortcut && (Array.from(key).length === 1 || key === "Dead" || key === "Process"))
        flushSync(() => {
          activate(grid, "typed");
        });
      return;
    }
    event.preventDefault();
  };
}
