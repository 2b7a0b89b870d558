import { Button, InlineStack } from "@shopify/polaris";
import {
  lazy,
  memo,
  Suspense,
  useEffect,
  useRef,
  useState,
  type MutableRefObject,
  type ReactElement,
  type ReactNode,
} from "react";
import { flushSync } from "react-dom";
import { own } from "~/model/base/json";
import { useStable } from "~/ui/actions/use-stable";
import { draftKey, type CellEntry, type Entry } from "../drafts";
import { columnHeading, type GridRow } from "../grid";
import type { GridPage } from "../grid-pages.server";
import { editableAt, entriesIn, entryAt, type Cells } from "../ranges";
import type { GridView } from "../view";
import { markOf, type CellState } from "./cell-content";
import { CellEditor, type Direction } from "./cell-editor";
import type { Finish } from "./cell-popover";
import { CellProblem } from "./problems";
import { focusSelected, SheetGrid } from "./sheet-grid";
import { fillDown, takeStep, type Commanded } from "./use-commands";
import { tabbedFrom, useCellSelection, type CellAddress } from "./use-selection";

const COMMANDS = ["Add row", "Fill down", "Undo edit"] as const;
type GridCommand = (typeof COMMANDS)[number];

// A move of the selection doesn't render these again.
const GridButtons = memo(function GridButtons({
  canAddRows,
  onCommand,
}: {
  canAddRows: boolean;
  onCommand: (command: GridCommand) => void;
}): ReactElement {
  return (
    <InlineStack gap="200">
      {COMMANDS.slice(canAddRows ? 0 : 1).map((command) => (
        <Button
          key={command}
          onClick={() => {
            onCommand(command);
          }}
        >
          {command}
        </Button>
      ))}
    </InlineStack>
  );
});

const CellPopover = lazy(() => import("./cell-popover"));

interface Props extends Cells, Pick<Commanded, "store" | "addRows" | "onSort"> {
  page: GridPage;
  sort: GridView["sort"];
  isComplete: boolean;
  stateOf: (row: GridRow, index: number) => CellState;
  /** A cell to go to. */
  target: CellAddress | undefined;
  finish: MutableRefObject<Finish | undefined>;
  /** Whether an edit under way has changed its cell. */
  onTyping: (isTyping: boolean) => void;
  /** Stands under the headings where there are no rows. */
  children: ReactNode;
}

/** It holds its own cell, so that it is stored there even if the rows move meanwhile. */
type Editing = Omit<CellEntry, "entry"> & { how: Parameters<Commanded["onEdit"]>[0]; entry: Entry; anchor: DOMRect };

/** The grid with its selection and the edit under way, so that neither renders the rest of the page. */
export function GridBody({
  page,
  sort,
  isComplete,
  stateOf,
  target,
  finish,
  onTyping,
  children,
  ...props
}: Props): ReactElement {
  const { rows, columns, store, addRows } = props;
  const element = useRef<HTMLElement>(null);
  const selection = useCellSelection(rows, columns);
  const { anchor, area, select } = selection;
  const [editing, setEditing] = useState<Editing>();
  const [status, setStatus] = useState("");
  const grid: Commanded = {
    ...{ ...props, element, selection },
    isReadOnly: page.readOnly !== null,
    onStatus: setStatus,
    onEdit(how) {
      const place = editableAt(props, anchor);
      const cell = element.current?.querySelector("[data-active]");
      cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
      if (!place || !cell) return;
      // The first cell may not have been selected by its id yet.
      select(anchor, selection.focus);
      setEditing({ ...place, how, entry: entryAt(props, anchor), anchor: cell.getBoundingClientRect() });
      setStatus("");
    },
  };

  const goTo = useStable((address: CellAddress) => {
    flushSync(() => {
      selection.selectAddress(address);
    });
    focusSelected(element.current);
  });
  useEffect(() => {
    const timer = target && setTimeout(goTo, 0, target);
    return () => {
      clearTimeout(timer);
    };
  }, [target, goTo]);

  const endEdit = (entries: CellEntry[], direction?: Direction): void => {
    const last = { row: rows.length - 1, column: columns.length };
    const [down = 0, across = 0] = direction ?? [];
    const next = across
      ? tabbedFrom(anchor, across, last)
      : down
        ? { ...anchor, row: Math.max(0, anchor.row + down) }
        : undefined;
    const end = (): void => {
      store.enter(entries);
      setEditing(undefined);
      onTyping(false);
      if (next) select(next);
    };
    // The next key may follow at once, and must find the next cell.
    if (direction) flushSync(end);
    else end();
    if (direction) focusSelected(element.current);
  };
  const title = editing ? `${editing.row.title} · ${columnHeading(editing.column, columns)}` : "";
  const editor = editing && editing.how !== "popover" && (
    <CellEditor
      label={title}
      initial={editing.how === "typed" ? "" : editing.entry.text}
      isTypedOver={editing.how === "typed"}
      onInput={() => {
        onTyping(true);
      }}
      onEnd={(text, direction, isForAll) => {
        const isChanged = text !== undefined && text !== editing.entry.text;
        const one = isChanged ? [{ ...editing, entry: { text } }] : [];
        endEdit(isForAll && text !== undefined ? entriesIn(props, area, () => ({ text })) : one, direction);
      }}
    />
  );
  const [activeRow, activeColumn] = [rows[anchor.row], columns[anchor.column - 1]];
  const state = activeRow && activeColumn && stateOf(activeRow, anchor.column - 1);
  const onCommand = useStable((command: GridCommand) => {
    const [added] = (command === "Add row" && addRows?.(1)) || [];
    if (added) setTimeout(goTo, 0, { row: added.id, column: columns[0]?.id ?? "" });
    if (command === "Fill down") fillDown(grid);
    if (command === "Undo edit") takeStep(grid, false);
    focusSelected(element.current);
  });

  return (
    <>
      <SheetGrid {...{ grid, isComplete, sort, stateOf, editor }} label={page.title} />
      {children}
      <div className="sheet-footer">
        <div role="status">
          {state?.draft && markOf(state) !== "edited" ? (
            <CellProblem
              {...state}
              store={store}
              onResolved={() => {
                focusSelected(element.current);
              }}
            />
          ) : (
            [status, state?.saved?.note].filter(Boolean).join(" ")
          )}
        </div>
        {!page.readOnly && <GridButtons canAddRows={addRows !== undefined} onCommand={onCommand} />}
      </div>
      {editing?.how === "popover" && (
        <Suspense>
          <CellPopover
            {...{ title, finish }}
            source={page.source}
            shop={page.shop}
            syntax={page.syntax}
            column={editing.column}
            anchor={editing.anchor}
            owner={own(editing.row.owners, editing.column.scope) ?? ""}
            typed={props.drafts.has(draftKey(editing.row, editing.column)) ? editing.entry : undefined}
            onInput={() => {
              onTyping(true);
            }}
            onClose={(entry) => {
              endEdit(entry ? [{ ...editing, entry }] : [], [0, 0]);
            }}
          />
        </Suspense>
      )}
    </>
  );
}
