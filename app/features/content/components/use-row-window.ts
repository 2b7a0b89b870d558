import { useCallback, useState } from "react";
import { cellOf, summarizeCell, type Row, type Table } from "~/model/content/values/tables";
import { matchesSearch } from "~/model/base/compare-text";
import { useStable } from "~/ui/actions/use-stable";

export const ROWS_PER_PAGE = 25;

interface View {
  search: string;
  /** Fixed when the search is typed, so that a row doesn't vanish while it is being edited. */
  hiddenKeys: Set<string>;
  /** A page, or the page that a row is on. */
  place: number | { key: string };
}

export interface RowWindow {
  search: string;
  page: number;
  matchCount: number;
  shown: { row: Row; index: number }[];
  setSearch: (search: string) => void;
  setPage: (page: number) => void;
  reveal: (key: string) => void;
}

/** The rows on show. Rendering one page at a time keeps a long section as quick as a short one. */
export function useRowWindow(table: Table, rows: Row[], firstKey?: string): RowWindow {
  const [view, setView] = useState<View>({
    search: "",
    hiddenKeys: new Set(),
    place: firstKey ? { key: firstKey } : 0,
  });
  const { search, hiddenKeys, place } = view;
  const matches = rows.map((row, index) => ({ row, index })).filter(({ row }) => !hiddenKeys.has(row.key));
  const position =
    typeof place === "number" ? place * ROWS_PER_PAGE : matches.findIndex(({ row }) => row.key === place.key);
  const page = Math.floor(Math.max(0, Math.min(position, matches.length - 1)) / ROWS_PER_PAGE);
  if (place !== page) setView({ ...view, place: page });

  return {
    search,
    page,
    matchCount: matches.length,
    shown: matches.slice(page * ROWS_PER_PAGE, (page + 1) * ROWS_PER_PAGE),
    setSearch: useStable((text) => {
      const textOf = (row: Row): string =>
        table.fields.map((field) => summarizeCell(field, cellOf(row, field))).join("\n");
      const hidden = rows.filter((row) => !matchesSearch(textOf(row), text));
      setView({ search: text, hiddenKeys: new Set(hidden.map(({ key }) => key)), place: 0 });
    }),
    setPage: useStable((next) => {
      setView({ ...view, place: next });
    }),
    reveal: useCallback((key) => {
      setView((current) => ({
        ...(current.hiddenKeys.has(key) ? { search: "", hiddenKeys: new Set() } : current),
        place: { key },
      }));
    }, []),
  };
}
