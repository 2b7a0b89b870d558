import { useEffect, useState } from "react";
import type { Outcome } from "~/model/base/errors";
import { callAction, failureMessage } from "~/ui/actions/call-action";
import { SECTION, type GridRow, type GridRows } from "../grid";
import type { readGrid } from "../grid-pages.server";
import type { GridView } from "../view";

/** More than this many are loaded only on request, since each page uses some of the store's allowance at Shopify. */
export const ROWS_AT_A_TIME = 10_000;

interface Loaded extends GridRows {
  /** What they were loaded for. */
  key: string;
  isStarted: boolean;
  failure?: string;
}

export interface Rows extends Omit<Loaded, "key"> {
  isLoading: boolean;
  /** Goes on after a failure, or past the limit. */
  loadMore: () => void;
  /** Reads some columns of these products or other rows again, and gives the rows with just those. */
  refresh: (ids: string[], columns: string[]) => Promise<GridRow[] | undefined>;
}

const blank = (key: string): Loaded => ({ key, rows: [], next: null, isStarted: false });

/** Loads a view's rows a page at a time, so that the first are there at once. */
export function useRows(source: string, { columns, list }: GridView, isPaused: boolean): Rows {
  const key = JSON.stringify({ source, columns, list });
  const [stored, setLoaded] = useState(() => blank(key));
  const [limit, setLimit] = useState(ROWS_AT_A_TIME);
  const loaded = stored.key === key ? stored : blank(key);
  const { next, isStarted, failure, rows } = loaded;
  const isLoading = columns.length > 0 && !failure && (!isStarted || (next !== null && rows.length < limit));
  const isDue = isLoading && !isPaused;

  useEffect(() => {
    if (!isDue) return undefined;
    let isWanted = true;
    void callAction<typeof readGrid>("read-grid", {
      ...(JSON.parse(key) as Parameters<typeof readGrid>[1]),
      after: next,
    }).then((outcome) => {
      if (!isWanted) return;
      setLoaded((old) => {
        const earlier = old.key === key ? old : blank(key);
        if (outcome.status !== "saved")
          return { ...earlier, failure: failureMessage(outcome) ?? "Loading was stopped." };
        const { rows: added, count = earlier.count, next: cursor } = outcome.result;
        // A row whose title changes meanwhile may be listed twice.
        const known = new Set(earlier.rows.map(({ id }) => id));
        return {
          key,
          count,
          next: cursor,
          isStarted: true,
          rows: [...earlier.rows, ...added.filter(({ id }) => !known.has(id))],
        };
      });
    });
    return () => {
      isWanted = false;
    };
  }, [key, next, isDue]);

  return {
    ...loaded,
    isLoading,
    loadMore() {
      setLoaded({ ...loaded, failure: undefined });
      setLimit(rows.length + ROWS_AT_A_TIME);
    },
    async refresh(ids, read) {
      const fresh: GridRow[] = [];
      for (let after: string | null = null, isFirst = true; isFirst || after; isFirst = false) {
        const outcome: Outcome<GridRows> = await callAction<typeof readGrid>("read-grid", {
          source,
          columns: read,
          list: { ids: ids.join(",") },
          after,
        });
        if (outcome.status !== "saved") return undefined;
        fresh.push(...outcome.result.rows);
        after = outcome.result.next;
      }
      setLoaded((old) => {
        if (old.key !== key) return old;
        const byId = new Map(fresh.map((row) => [row.id, row]));
        const merged = (row: GridRow): GridRow => {
          const cells = byId.get(row.id)?.cells;
          const title = byId.get(row.id)?.title ?? row.title;
          return cells
            ? {
                ...row,
                title,
                cells: columns.map(
                  (id, index) => (read.includes(id) ? cells[read.indexOf(id)] : row.cells[index]) ?? null,
                ),
              }
            : row;
        };
        const known = new Set(old.rows.map(({ id }) => id));
        const added = fresh.filter(({ id, owners }) => SECTION in owners && !known.has(id));
        // One that is gone stays, with whatever was typed into it.
        return { ...old, rows: [...old.rows, ...added].map(merged) };
      });
      return fresh;
    },
  };
}
