import { dequal } from "dequal";
import type { Line } from "~/model/base/differences";
import { mapValues, own, type Json } from "~/model/base/json";
import { mergeLists, mergeProperties, type Sides } from "~/model/base/merge";
import { newId } from "../definitions/ids";
import type { GlobalDefinition } from "../definitions/schema";
import { aliasesOf, renameInContent } from "./rename";
import { cellOf, cellPath, rowId, summarizeCell, tablesOf, type Content, type Row, type Table } from "./tables";

/** Keyless rows are named by position, which may have shifted: they are recognised by their ids, then their values. */
function recogniseRows(base: Row[], theirs: Row[]): Row[] {
  const unmatched = base.filter(({ keyless }) => keyless);
  const take = (test: (row: Row) => boolean): string | undefined => {
    const index = unmatched.findIndex(test);
    return index < 0 ? undefined : unmatched.splice(index, 1)[0]?.key;
  };
  const baseKeys = new Set(base.map(({ key }) => key));
  const isKnown = (row: Row): boolean => !row.keyless && baseKeys.has(row.key);
  const byId = theirs.map((row) => (isKnown(row) ? row.key : take(({ itemKey }) => itemKey === rowId(row))));
  const byValues = theirs.map((row, index) => byId[index] ?? take(({ values }) => dequal(values, row.values)));
  return theirs.map((row, index) => {
    const key = byValues[index] ?? take((other) => other === base[index]);
    return { ...row, key: key ?? (row.keyless ? newId() : row.key) };
  });
}

function mergeRows({ base, mine, theirs }: Sides<Row[]>): Row[] {
  if (dequal(base, mine)) return theirs;
  const recognised = recogniseRows(base, theirs);
  const merged = mergeLists(
    { base, mine, theirs: recognised },
    ({ key }) => key,
    (rows) => {
      const values = mergeProperties({ base: rows.base.values, mine: rows.mine.values, theirs: rows.theirs.values });
      return { ...rows.theirs, values };
    },
  );
  // Rows take the keys that they have in their version, since the next save tells moves by those.
  const givenKeys = new Map(recognised.map(({ key }, index) => [key, theirs[index]?.key ?? key]));
  return merged.map((row) => ({ ...row, key: givenKeys.get(row.key) ?? (row.keyless ? newId() : row.key) }));
}

/** My edits, replayed on what someone else has saved meanwhile. */
export function mergeContent({ base, mine, theirs }: Sides<Content>): Content {
  return mapValues(theirs, (rows, name) =>
    mergeRows({ base: own(base, name) ?? [], mine: own(mine, name) ?? [], theirs: rows }),
  );
}

/** A draft under the names and in the shape that its global has now. What has no place left is dropped. */
export function reshapeDraft(draft: Content, global: GlobalDefinition, saved: Content): Content {
  const renamed = Object.entries(aliasesOf({ globals: [global] })).reduce(
    (content, [from, to]) => renameInContent(content, from, to),
    draft,
  );
  const columnOf = (name: string): Row[] =>
    Object.values(renamed).find((rows) => rows.some(({ values }) => name in values)) ?? [];
  const tables = tablesOf(global).map(({ name, fields, repeatable }) => {
    const stored = own(saved, name) ?? [];
    const same = own(renamed, name);
    const sources = same ?? fields.map((field) => columnOf(field.name)).find((rows) => rows.length > 0) ?? stored;
    const rows = sources.slice(0, repeatable ? undefined : 1).map((row, index) => ({
      ...(same && repeatable ? row : (stored[index] ?? row)),
      values: Object.fromEntries(
        fields.map((field) => [field.name, cellOf(same ? row : columnOf(field.name)[index], field)]),
      ),
    }));
    return [name, rows.length > 0 || repeatable ? rows : stored] as const;
  });
  return Object.fromEntries(tables);
}

/** What was typed into `draft` and isn't in `merged`, since its field or row has gone. */
export function droppedTyping(tables: Table[], base: Content, draft: Content, merged: Content): Line[] {
  const cellsIn = (content: Content): Json[] =>
    Object.values(content).flatMap((rows) => rows.flatMap(({ values }) => Object.values(values)));
  const kept = new Set([...cellsIn(base), ...cellsIn(merged)].map((cell) => JSON.stringify(cell)));
  return tables.flatMap(({ name, fields }) =>
    (own(draft, name) ?? []).flatMap((row) =>
      fields
        .filter((field) => cellOf(row, field) !== null && !kept.has(JSON.stringify(cellOf(row, field))))
        .map((field) => ({
          id: cellPath(field, row),
          label: field.label,
          text: summarizeCell(field, cellOf(row, field)),
        })),
    ),
  );
}
