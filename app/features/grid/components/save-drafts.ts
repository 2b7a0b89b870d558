import { isUnfinished } from "~/model/base/job";
import { shortHash } from "~/model/content/codec/item-keys";
import { callAction, failureMessage, followJob } from "~/ui/actions/call-action";
import { DraftStore, type Draft } from "../drafts";
import { columnId, SECTION } from "../grid";
import type { GridReport, readGridReport, saveGrid } from "../save-grid.server";
import type { Rows } from "./use-rows";

export interface SaveResult {
  /** Why drafts that remain weren't saved. */
  errors: Map<Draft, string>;
  /** What went wrong with the save as a whole. */
  failure?: string;
  notes: string[];
  /** Of the change, if anything was written. */
  changeId?: string;
}

interface Grid extends Pick<Rows, "refresh"> {
  /** The ids of those that are shown. */
  columns: string[];
  labelOf: (column: string) => string | undefined;
  /** The ids of a section's new rows. */
  added: Set<string>;
}

const UNKNOWN = "The app can't tell whether this was saved. Your edits are still here, and it is safe to save again.";

async function runSave(
  source: string,
  groups: Draft[][],
  added: Set<string>,
): Promise<{ report?: GridReport; failure?: string; id?: string }> {
  const rows = groups.map((drafts) => ({
    owner: drafts[0]?.owner ?? "",
    isNew: added.has(drafts[0]?.owner ?? ""),
    cells: drafts.map(({ column, text, input, base }) => ({
      column: column.id,
      text,
      input,
      replaces: shortHash(base),
    })),
  }));
  const started = await callAction<typeof saveGrid>("save-grid", { source, rows });
  if (started.status !== "saved") return { failure: failureMessage(started) };
  const job = started.result;
  const stopped = isUnfinished(job)
    ? await followJob(job)
    : job.status === "done"
      ? undefined
      : ({ status: "failed", message: job.error ?? UNKNOWN } as const);
  const report = await callAction<typeof readGridReport>("read-grid-report", { id: job.id });
  if (report.status !== "saved") return { failure: UNKNOWN };
  return {
    report: report.result,
    id: job.id,
    failure: stopped && (failureMessage(stopped) ?? "The save was stopped, or is still running. Activity shows which."),
  };
}

/** Saves every draft, and takes those that were saved out of the store. */
export async function saveDrafts(
  source: string,
  store: DraftStore,
  { columns, refresh, added, labelOf }: Grid,
): Promise<SaveResult> {
  const sent = store.current();
  const byOwner = new Map<string, Draft[]>();
  for (const draft of sent.values()) byOwner.set(draft.owner, [...(byOwner.get(draft.owner) ?? []), draft]);
  // New rows are added in the order in which they stand.
  const order = new Map([...added].map((id, index) => [id, index]));
  const groups = [...byOwner]
    .sort(([a], [b]) => (order.get(a) ?? -1) - (order.get(b) ?? -1))
    .map(([, drafts]) => drafts);
  const errors = new Map<Draft, string>();
  const { report, failure, id } = await runSave(source, groups, added);
  // A section's rows take one call whatever their columns, and a new one needs them all.
  const read = source.startsWith(SECTION) ? columns : [...new Set([...sent.values()].map(({ column }) => column.id))];
  const fresh =
    report && (await refresh([...new Set([...sent.values()].map(({ row }) => row.parent ?? row.id))], read));
  if (!report || !fresh) return { errors, notes: [], failure: report ? UNKNOWN : failure };

  const general = [failure ?? [], report.problems.flatMap(({ row, message }) => (row === null ? message : []))].flat();
  const held = new Set<string>();
  for (const { row, column, message } of report.problems) {
    const drafts = groups[(row ?? 0) - 1] ?? [];
    const named = drafts.find((draft) => draft.column.id === columnId(draft.column.scope, column ?? ""));
    const draft = named ?? drafts[0];
    if (!draft) continue;
    held.add(draft.owner);
    // The fault may be in a cell that wasn't edited, such as one that is required.
    const label = named ? undefined : labelOf(columnId(draft.column.scope, column ?? ""));
    errors.set(draft, label ? `${label}: ${message}` : message);
  }
  const rowsById = new Map(fresh.map((row) => [row.id, row]));
  const left = [...store.current()].flatMap(([key, draft]): [string, Draft][] => {
    const now = rowsById.get(draft.row.id)?.cells[read.indexOf(draft.column.id)];
    const isSaved = sent.has(key) && general.length === 0 && !held.has(draft.owner);
    if (draft === sent.get(key))
      return isSaved || (now?.text === draft.text && !errors.has(draft)) ? [] : [[key, draft]];
    // It was edited again during the save.
    return [[key, isSaved && now ? { ...draft, base: now.text } : draft]];
  });
  store.reset(new Map(left));
  return {
    errors,
    notes: report.notes,
    failure: general.join(" ") || undefined,
    changeId: report.canUndo ? id : undefined,
  };
}
