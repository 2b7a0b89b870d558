// Which rows and columns a grid shows, and in which order. The page's address holds it, and so does a saved view.
import { isSameText, matchesSearch } from "~/model/base/compare-text";
import { parseJson } from "~/model/base/json";
import { filterIn } from "~/model/base/list-filter";
import { textAt } from "~/model/field-types/shared/json-form";
import type { GridCell, GridColumn, GridRow } from "./grid";

export const TESTS = { empty: "is empty", filled: "is not empty", contains: "contains", is: "is", not: "is not" };
export type Test = keyof typeof TESTS;
/** In place of a column's id, for the rows' titles. */
export const TITLES = "title";
const MAX_FIRST_COLUMNS = 30;

export interface CellFilter {
  column: string;
  test: Test;
  value: string;
}

export interface GridView {
  columns: string[];
  /** What Shopify is asked for: the filter of the list that the grid was opened from, or the rows that were ticked there. */
  list: Record<string, string>;
  /** These and the order go by what is saved, so that a row doesn't move while it is being edited. */
  filters: CellFilter[];
  sort?: { column: string; isDescending: boolean };
}

export const takesValue = (test: Test): boolean => test !== "empty" && test !== "filled";

/** A view may be older than a rename. */
function idToday(id: string, all: GridColumn[]): string | undefined {
  return (all.find((column) => column.id === id) ?? all.find(({ formerIds }) => formerIds?.includes(id)))?.id;
}

const columnsNamedIn = (params: URLSearchParams): string[] => params.get("columns")?.split(",").filter(Boolean) ?? [];

/** Says so where a view has columns whose fields are gone, since it may show more rows without their filters. */
export function noteOnView(params: URLSearchParams, all: GridColumn[]): string | undefined {
  const gone = columnsNamedIn(params).flatMap((id) => (idToday(id, all) ? [] : id.slice(id.indexOf(":") + 1)));
  return gone.length > 0
    ? `This view had ${gone.join(", ")}, which the store no longer has. Any filter on that is left out.`
    : undefined;
}

export function viewIn(params: URLSearchParams, all: GridColumn[]): GridView {
  const named = columnsNamedIn(params).flatMap((id) => idToday(id, all) ?? []);
  const usual = all.filter(({ scope }) => scope === all[0]?.scope).slice(0, MAX_FIRST_COLUMNS);
  const columns = named.length > 0 ? [...new Set(named)] : usual.map(({ id }) => id);
  const filters = [parseJson(params.get("filters") ?? "") ?? []].flat().flatMap((filter) => {
    const [id = "", test = "", value = ""] = ["column", "test", "value"].map((name) => textAt(filter, name));
    const column = idToday(id, all) ?? "";
    return columns.includes(column) && Object.hasOwn(TESTS, test) ? { column, test: test as Test, value } : [];
  });
  const [, minus, sortedId = ""] = /^(-?)(.*)$/s.exec(params.get("sort") ?? "") ?? [];
  const sorted = idToday(sortedId, all) ?? sortedId;
  const ticked = [...params].filter(([name]) => name === "ids" || name === "except");
  return {
    ...{ columns, filters },
    list: { ...filterIn(params), ...Object.fromEntries(ticked) },
    sort: [TITLES, ...columns].includes(sorted) ? { column: sorted, isDescending: minus === "-" } : undefined,
  };
}

export function paramsOf({ columns, list, filters, sort }: GridView): Record<string, string> {
  return {
    ...list,
    columns: columns.join(","),
    filters: filters.length > 0 ? JSON.stringify(filters) : "",
    sort: sort ? (sort.isDescending ? "-" : "") + sort.column : "",
  };
}

function passes({ text, shown = text }: GridCell, { test, value }: CellFilter): boolean {
  if (!takesValue(test)) return (text === "") === (test === "empty");
  return test === "contains" ? matchesSearch(shown, value) : isSameText(shown, value) === (test === "is");
}

const collator = new Intl.Collator(undefined, { numeric: true, sensitivity: "base" });
const QUANTITY = /^(-?\d+(?:\.\d+)?)( \D+)?$/;

/** Empty cells go last, either way. */
function compareCells(a: string, b: string, direction: number): number {
  if (a === "" || b === "") return Number(a === "") - Number(b === "");
  const [first, second] = [QUANTITY.exec(a), QUANTITY.exec(b)];
  const byNumber =
    first && second && (collator.compare(first[2] ?? "", second[2] ?? "") || Number(first[1]) - Number(second[1]));
  return direction * (byNumber ?? collator.compare(a, b));
}

/** Variants stay under their product. A product stays for as long as one of its variants passes. */
export function arrangeRows(rows: GridRow[], { columns, filters, sort }: Omit<GridView, "list">): GridRow[] {
  if (filters.length === 0 && !sort) return rows;
  let families: GridRow[][] = [];
  for (const row of rows)
    if (row.parent) families.at(-1)?.push(row);
    else families.push([row]);
  for (const filter of filters) {
    const index = columns.indexOf(filter.column);
    const isMatch = ({ cells }: GridRow): boolean => Boolean(cells[index] && passes(cells[index], filter));
    families = families.flatMap(([head, ...variants]) => {
      if (!head) return [];
      const matching = variants.filter(isMatch);
      return isMatch(head) ? [[head, ...variants]] : matching.length > 0 ? [[head, ...matching]] : [];
    });
  }
  if (!sort) return families.flat();
  const index = columns.indexOf(sort.column);
  const keyOf = (family: GridRow[]): string => {
    const cell = family.map(({ cells }) => cells[index]).find((found) => found?.text);
    return sort.column === TITLES ? (family[0]?.title ?? "") : (cell?.shown ?? cell?.text ?? "");
  };
  return families
    .map((family) => ({ family, key: keyOf(family) }))
    .sort((a, b) => compareCells(a.key, b.key, sort.isDescending ? -1 : 1))
    .flatMap(({ family }) => family);
}
