// The grid's unsaved edits.
import { own, type Json } from "~/model/base/json";
import type { GridCell, GridColumn, GridRow } from "./grid";

export interface Draft extends GridCell {
  row: GridRow;
  owner: string;
  column: GridColumn;
  /** What its popover gave. */
  input?: Json;
  /** The cell's text when it was first edited. */
  base: string;
}

export type Entry = Pick<Draft, "text" | "shown" | "input">;

/** An entry for one cell, with what is saved there. */
export interface CellEntry {
  row: GridRow;
  column: GridColumn;
  saved: GridCell;
  entry: Entry;
}

export type Drafts = ReadonlyMap<string, Draft>;

const MAX_UNDO_STEPS = 100;

export const draftKey = (row: GridRow, { scope, id }: GridColumn): string => `${own(row.owners, scope) ?? ""} ${id}`;

/** Whether someone else has changed the cell since it was edited here. */
export function isInConflict({ base, text }: Draft, saved: GridCell | null | undefined): saved is GridCell {
  return saved != null && saved.text !== base && saved.text !== text;
}

/** It lives outside React, so that a save sees an edit that was ended just before it. */
export class DraftStore {
  #drafts: Drafts = new Map();
  #past: Drafts[] = [];
  #future: Drafts[] = [];
  readonly #listeners = new Set<() => void>();

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  readonly current = (): Drafts => this.#drafts;

  #show(drafts: Drafts): void {
    this.#drafts = drafts;
    for (const listener of this.#listeners) listener();
  }

  /** One step of Ctrl+Z. */
  change(update: (drafts: Map<string, Draft>) => void): void {
    const next = new Map(this.#drafts);
    update(next);
    if (next.size === this.#drafts.size && [...next].every(([key, draft]) => this.#drafts.get(key) === draft)) return;
    this.#past = [...this.#past.slice(1 - MAX_UNDO_STEPS), this.#drafts];
    this.#future = [];
    this.#show(next);
  }

  enter(entries: CellEntry[]): void {
    this.change((drafts) => {
      for (const { row, column, saved, entry } of entries) {
        const key = draftKey(row, column);
        const old = drafts.get(key);
        if (entry.text === saved.text && entry.input === undefined) drafts.delete(key);
        // To type over a cell that shows both values is to have seen both.
        else if (old?.text !== entry.text || entry.input !== undefined)
          drafts.set(key, { ...entry, row, column, owner: own(row.owners, column.scope) ?? "", base: saved.text });
      }
    });
  }

  /** Gives one of the drafts that it changed, or nothing where there is no step to take. */
  step(isForward: boolean): Draft | undefined {
    const [from, to] = isForward ? [this.#future, this.#past] : [this.#past, this.#future];
    const [now, next] = [this.#drafts, from.pop()];
    if (!next) return undefined;
    to.push(now);
    this.#show(next);
    return [...now, ...next].find(([key]) => now.get(key) !== next.get(key))?.[1];
  }

  /** After a save or a discard, the earlier steps would bring back what no longer fits. */
  reset(drafts: Drafts = new Map()): void {
    [this.#past, this.#future] = [[], []];
    this.#show(drafts);
  }
}
