import { parseJson } from "~/model/base/json";
import { entriesIn, targetName } from "~/model/content/references";
import { aliasesOf } from "~/model/content/rename";
import { parseReference, type Reference } from "~/model/content/resolve";
import { entryToken } from "~/model/content/rewrite";
import { namesOf, type Schema } from "~/model/content/schema";
import type { Row, Table } from "~/model/content/tables";

// The index files an owner under tokens: each entry that it holds, each name that those point at, and this one if a
// reference field holds something else. A section's name also stands for its fields.
export const MALFORMED = "malformed";

export function nameToken(name: string): string {
  return JSON.stringify(name);
}

export function isEntryToken(token: string): boolean {
  return token !== MALFORMED && !token.startsWith('"');
}

/** Gives the tokens for what an owner's reference fields hold. */
export function tokenizer(schema: Schema): (values: string[]) => string[] {
  const aliases = aliasesOf(schema);
  const globalNames = new Map(schema.globals.flatMap((global) => namesOf(global).map((name) => [name, global.name])));
  const tokensOf = (entry: unknown): string[] => {
    const token = entryToken(entry, aliases);
    const reference = parseReference(parseJson(token));
    const name = reference && targetName(reference);
    return name === undefined ? [token] : [token, nameToken(name), nameToken(globalNames.get(name) ?? name)];
  };
  return (values) => [...new Set(values.flatMap((value) => entriesIn(value)?.flatMap(tokensOf) ?? MALFORMED))].sort();
}

/** Every way of pointing at one row. */
export function referencesToRow(table: Table, row: Row, index: number): Reference[] {
  const cells = table.fields.map(({ name }) => ({ field: name, index }));
  if (!table.hasRowKeys) return cells;
  return [...(row.keyless ? [] : [{ section: table.name, key: row.key }]), { section: table.name, index }, ...cells];
}

export function rowTokens(table: Table, row: Row, index: number): string[] {
  return referencesToRow(table, row, index).map((reference) => entryToken(reference));
}

/** The ways of pointing at all of a table's rows at once. */
export function wholeTableTokens(table: Table): string[] {
  return [{ section: table.name }, ...table.fields.map(({ name }) => ({ field: name }))].map((entry) =>
    entryToken(entry),
  );
}
