import { distance } from "fastest-levenshtein";
import type { DecodedTable } from "~/model/content/codec/decode";
import { newId } from "~/model/content/definitions/ids";
import { cellOf, titleField, type Row, type Table } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";
import { comparable, fold, tidy } from "../files/sheet";
import type { ImportInput, KeptRow } from "../planning/dataset";

export const KEY = "_key";
const MAX_KEYS_COMPARED = 1000;

/** A row that has no key goes by its position. */
export const keyCell = ({ key, keyless }: Row, index: number): string => (keyless ? `#${index + 1}` : key);

/** A row's first text field, by which a sheet without keys names it. */
export function titleOf(table: Table, row: Row): string {
  const field = titleField(table);
  const title = field && cellOf(row, field);
  return typeof title === "string" ? comparable(title) : "";
}

/** A key that the section doesn't have makes a new row with that key, so that a sheet can move between stores. */
function rowForNewKey(key: string, known: string[]): Row | Invalid {
  if (/^\d+([.,]\d+)?e[-+]\d+$/i.test(key))
    return new Invalid(`Excel has turned this key into the number ${key}. Export again as XLSX.`);
  const isNear = (other: string): boolean =>
    other.length >= 8 && (distance(key.toLowerCase(), other) <= 2 || other.replace(/^0+/, "") === key);
  const suggestion = key.length <= 64 && known.length <= MAX_KEYS_COMPARED ? known.find(isNear) : undefined;
  // A word such as "Total" under the last row is no key.
  if (!suggestion && /^(?!([A-Z][A-Za-z]*|(sub)?totals?|sum)$)[\w-]{1,64}$/.test(key)) return { key, values: {} };
  return new Invalid(`No row has the key “${key}”. Leave it blank to add a row.`, suggestion);
}

/** Finds the stored row that a sheet's row stands for, or makes one. */
export function rowFinder(
  { table, rows }: DecodedTable,
  input: Pick<ImportInput, "columns" | "mode">,
  sheet: KeptRow[],
): (row: KeptRow) => Row | Invalid {
  const cellIn = ({ cells }: KeptRow, column = ""): string => tidy(cells[input.columns.indexOf(column)]);
  const titleIn = (row: KeptRow): string => comparable(cellIn(row, titleField(table)?.name));
  const byKey = new Map(rows.map((row, index) => [keyCell(row, index), row]));
  const known = [...byKey.keys()];
  const named = Map.groupBy(sheet, (row) => cellIn(row, KEY));
  const byTitle = Map.groupBy(rows, (row) => fold(titleOf(table, row)));
  const spellings = new Set(sheet.map(titleIn));
  const sheetTitles = new Set([...spellings].map(fold));
  /** An exact spelling wins, so a row that the sheet spells exactly elsewhere isn't meant by a look-alike. */
  const called = (title: string, isFree: (row: Row) => boolean = () => true): Row[] => {
    const alike = (byTitle.get(fold(title)) ?? []).filter(isFree);
    const exact = alike.filter((row) => titleOf(table, row) === title);
    return exact.length > 0 ? exact : alike.filter((row) => !spellings.has(titleOf(table, row)));
  };
  // An export from before the rows had keys names them by position, which its own import may have changed.
  const keyedSince = (row: KeptRow, key: string): Row | undefined => {
    if (!/^#\d+$/.test(key)) return undefined;
    const [match, rival] = titleIn(row) ? called(titleIn(row)) : [];
    if (match && !rival) return match;
    const placed = rows[Number(key.slice(1)) - 1];
    const title = placed && fold(titleOf(table, placed));
    return title && !rival && sheetTitles.has(title) ? undefined : placed;
  };
  // Where keys are lacking, a row keeps its own through its title.
  const goesByTitle = input.mode === "replace" || !input.columns.includes(KEY);
  const free = new Set(goesByTitle ? rows.filter((row, index) => !named.has(keyCell(row, index))) : []);
  return (row) => {
    const key = cellIn(row, KEY);
    if (key === "") {
      const title = titleIn(row);
      const [match, rival] = title ? called(title, (stored) => free.has(stored)) : [];
      if (rival) return new Invalid(`Several rows are called “${title}”. Give this one its _key from an export.`);
      if (match) free.delete(match);
      return match ?? { key: newId(), values: {} };
    }
    const first = named.get(key)?.[0];
    if (first !== row)
      return new Invalid(`Row ${first?.number ?? ""} has this key too. Leave it blank to add a copy as a new row.`);
    return byKey.get(key) ?? keyedSince(row, key) ?? rowForNewKey(key, known);
  };
}
