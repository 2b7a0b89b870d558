import { countOf } from "~/model/base/count-of";
import type { DecodedTable } from "~/model/content/codec/decode";
import { hasOrder } from "~/model/content/values/lists";
import { rowTitle, type Row } from "~/model/content/values/tables";
import { fold } from "../files/sheet";
import { damageIn } from "../planning/spreadsheet-damage";
import { titleOf } from "./find-rows";

const MAX_NAMED = 3;
const MAX_COMPARED = 100;

/** What a file that lists these keys seems to ask for, and only Replace does. */
export function leftByMerging({ table, rows: stored }: DecodedTable, keys: string[]): string | undefined {
  const listed = new Set(keys);
  const lacking = stored.filter(({ key }) => !listed.has(key));
  const merged = [...new Set([...stored.map(({ key }) => key), ...keys])].filter((key) => listed.has(key));
  const titles = lacking.slice(0, MAX_NAMED).flatMap((row) => rowTitle(table, row) || []);
  const named = titles.length > 0 ? ` (${titles.join(", ")}${lacking.length > titles.length ? ", …" : ""})` : "";
  const left = [
    lacking.length > 0 && `${countOf(lacking.length, "row")} that the file lacks will stay${named}`,
    !hasOrder(merged, keys) && "the rows won't take the file's order",
  ].filter(Boolean);
  return left.length > 0
    ? `${table.label}: ${left.join(", and ")}. To make the section match the file, import it with Replace.`
    : undefined;
}

/** Points out the new rows that may have been meant as rows that the section has. */
export function lookAlikeNotes({ table, rows: stored }: DecodedTable, rows: Row[]): string[] {
  const [storedKeys, listed] = [stored, rows].map((own) => new Set(own.map(({ key }) => key)));
  const byTitle = new Map(stored.map((row) => [fold(titleOf(table, row)), titleOf(table, row)]));
  const unlisted = stored.filter(({ key }) => !listed?.has(key)).map((row) => titleOf(table, row));
  const damageable = unlisted.filter((title) => /\d|[^\0-\x7f]/.test(title)).slice(0, MAX_COMPARED);
  const added = rows.filter(({ key }) => !storedKeys?.has(key)).flatMap((row) => titleOf(table, row) || []);
  return added.flatMap((title, index) => {
    const alike = byTitle.get(fold(title));
    if (alike)
      return `“${title}” is a new row, though there is a row “${alike}”. To change that one instead, give its _key.`;
    // Damage that shows by itself is noted with its cell, and says nothing of which row it was.
    if (index >= MAX_COMPARED || damageIn("", title)) return [];
    const original = damageable.find((other) => damageIn(other, title));
    return original
      ? `“${title}” is a new row, though there is a row “${original}”. ${damageIn(original, title) ?? ""}`
      : [];
  });
}

/** Sorting a sheet without its first column gives each row another's cells, and so changes what products show. */
export function exchangeNote({ table, rows: stored }: DecodedTable, rows: Row[]): string | undefined {
  const titles = new Map(stored.map((row) => [row.key, titleOf(table, row)]));
  const changed = rows.flatMap((row) => {
    const [had, has] = [titles.get(row.key), titleOf(table, row)];
    return had && has && fold(had) !== fold(has) ? { had, has } : [];
  });
  const givenUp = new Set(changed.map(({ had }) => fold(had)));
  const taken = changed.find(({ has }) => givenUp.has(fold(has)));
  return (
    taken &&
    `Rows seem to have exchanged their cells: the _key of “${taken.had}” now stands beside “${taken.has}”. Products, rules and translations go by the _key, so what had “${taken.had}” would show “${taken.has}”. To reorder rows, move them together with their _key.`
  );
}
