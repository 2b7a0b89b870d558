import { useSearchParams } from "@remix-run/react";
import { useMemo, useRef, useState, useSyncExternalStore, type MutableRefObject } from "react";
import { newId } from "~/model/content/definitions/ids";
import { useOutcomeToast } from "~/ui/actions/use-outcome-toast";
import { useStable } from "~/ui/actions/use-stable";
import { useLeaveGuard } from "~/ui/editor/use-leave-guard";
import { queryOf, useAddress } from "~/ui/page/use-address";
import { draftKey, DraftStore, type Draft } from "../drafts";
import { SECTION, type GridColumn, type GridRow } from "../grid";
import type { GridPage } from "../grid-pages.server";
import type { Cells } from "../ranges";
import { arrangeRows, noteOnView, paramsOf, viewIn, type GridView } from "../view";
import type { CellState } from "./cell-content";
import type { Finish } from "./cell-popover";
import { saveDrafts, type SaveResult } from "./save-drafts";
import { useChecks } from "./use-checks";
import { useRows, type Rows } from "./use-rows";

export interface Grid extends Cells {
  view: GridView;
  changeView: (patch: Partial<GridView>) => void;
  /** Takes the query of a saved view. */
  openView: (query: string) => void;
  viewNote: string | undefined;
  loaded: Rows;
  store: DraftStore;
  stateOf: (row: GridRow, index: number) => CellState;
  /** The drafts that the last save refused, or found changed by someone else. */
  problems: CellState[];
  lastSave: SaveResult | undefined;
  addRows: ((count: number) => GridRow[]) | undefined;
  finish: MutableRefObject<Finish | undefined>;
  setTyping: (isTyping: boolean) => void;
  isDirty: boolean;
  isSaving: boolean;
  save: () => void;
  discard: () => void;
}

const MAX_ADDED_ROWS = 2000;

function newRow(id: string, columns: string[]): GridRow {
  return { id, title: "New row", owners: { [SECTION]: id }, cells: columns.map(() => ({ text: "" })) };
}

export function useGrid({ source, columns: all }: GridPage): Grid {
  const [params] = useSearchParams();
  const [view, setView] = useState(() => viewIn(params, all));
  const [viewNote, setViewNote] = useState(() => noteOnView(params, all));
  useAddress(paramsOf(view));
  const [store] = useState(() => new DraftStore());
  const drafts = useSyncExternalStore(store.subscribe, store.current, store.current);
  const [isTyping, setTyping] = useState(false);
  const [isSaving, setSaving] = useState(false);
  const [lastSave, setLastSave] = useState<SaveResult>();
  const [added, setAdded] = useState<string[]>([]);
  const finish = useRef<Finish>();
  const loaded = useRows(source, view, isSaving);
  const checkOf = useChecks(source, drafts);
  const showOutcome = useOutcomeToast();
  useLeaveGuard(() => store.current().size > 0 || isTyping);

  const columns = useMemo(
    () => view.columns.flatMap((id) => all.find((column) => column.id === id) ?? []),
    [view.columns, all],
  );
  const rowsById = useMemo(() => new Map(loaded.rows.map((row) => [row.id, row])), [loaded.rows]);
  const unsaved = useMemo(() => added.filter((id) => !rowsById.has(id)), [added, rowsById]);
  const rows = useMemo(
    () => [...arrangeRows(loaded.rows, view), ...unsaved.map((id) => newRow(id, view.columns))],
    [loaded.rows, view, unsaved],
  );

  const stateOfDraft = (draft: Draft | undefined, saved: CellState["saved"]): CellState => {
    const checked = draft && checkOf(draft);
    return {
      saved,
      draft,
      checked,
      error: (draft && lastSave?.errors.get(draft)) ?? (checked && "error" in checked ? checked.error : undefined),
    };
  };

  const save = async (): Promise<void> => {
    // An edit under way goes along.
    if (document.activeElement?.matches(".sheet-editor")) document.activeElement.parentElement?.focus();
    if (isSaving || (await finish.current?.()) === false || store.current().size === 0) return;
    setSaving(true);
    const labelOf = (id: string): string | undefined => all.find((column) => column.id === id)?.label;
    const result = await saveDrafts(source, store, {
      columns: view.columns,
      refresh: loaded.refresh,
      added: new Set(unsaved),
      labelOf,
    });
    setSaving(false);
    setLastSave(result);
    const isWhole = result.errors.size === 0 && result.failure === undefined;
    if (isWhole || result.changeId)
      showOutcome(
        { status: "saved", result: null, changeId: result.changeId },
        isWhole ? "Saved" : "Saved, except for the marked rows",
      );
  };

  const changeView = useStable((patch: Partial<GridView>) => {
    setViewNote(undefined);
    const next = { ...view, ...patch };
    const edited = [...store.current().values()].map(({ column }) => column.id);
    // Reading it back drops the filters and the order of columns that have gone.
    setView(
      viewIn(
        new URLSearchParams(queryOf(paramsOf({ ...next, columns: [...new Set([...next.columns, ...edited])] }))),
        all,
      ),
    );
  });

  return {
    ...{ view, changeView, viewNote, loaded, rows, columns, store, drafts, lastSave, finish, setTyping, isSaving },
    isDirty: drafts.size > 0 || isTyping,
    openView: useStable((query) => {
      changeView(viewIn(new URLSearchParams(query), all));
      setViewNote(noteOnView(new URLSearchParams(query), all));
    }),
    stateOf: (row, index) => stateOfDraft(drafts.get(draftKey(row, columns[index] as GridColumn)), row.cells[index]),
    problems: [...(lastSave?.errors.keys() ?? [])]
      .filter((draft) => drafts.get(draftKey(draft.row, draft.column)) === draft)
      .map((draft) => stateOfDraft(draft, rowsById.get(draft.row.id)?.cells[view.columns.indexOf(draft.column.id)])),
    addRows: source.startsWith(SECTION)
      ? (count) => {
          const ids = Array.from({ length: Math.min(count, MAX_ADDED_ROWS) }, () => newId());
          setAdded([...added, ...ids]);
          return ids.map((id) => newRow(id, view.columns));
        }
      : undefined,
    save: useStable(() => void save()),
    discard: useStable(() => {
      store.reset();
      setAdded([]);
      setLastSave(undefined);
      setTyping(false);
    }),
  };
}
