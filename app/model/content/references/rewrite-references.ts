import { isObject, own, type Json } from "~/model/base/json";
import { canonicalReference, entryId, targetName } from "./references";
import { renameInEntry, type Aliases } from "../values/rename";
import type { Reference } from "../public/resolve";

/** How a change to content changes the references to it. Null removes a reference. */
export interface Rewrite {
  /** By `entryToken`. */
  entries: Record<string, Reference | null>;
  /** For every reference to a field or section. */
  names: Record<string, Reference | null>;
}

const MAX_TOKEN_LENGTH = 500;

function underCurrentName(entry: unknown, aliases: Aliases): Reference | undefined {
  const reference = canonicalReference(entry);
  const name = reference && own(aliases, targetName(reference));
  return name ? { ...reference, ["field" in reference ? "field" : "section"]: name } : reference;
}

/** The entry as JSON in one canonical form. All entries that can't be read share the token `null`. */
export function entryToken(entry: unknown, aliases: Aliases = {}): string {
  const token = JSON.stringify(underCurrentName(entry, aliases) ?? null);
  return token.length > MAX_TOKEN_LENGTH ? "null" : token;
}

/** Other writers' properties stay. So does the entry's form, where it goes on pointing at a row. */
function repoint(entry: Json, reference: Reference): Json {
  const { field, section, key, index, pin, ...others } = isObject(entry) ? entry : {};
  const keepsIndex = "key" in reference && index !== undefined;
  const keepsSection = "field" in reference && field !== undefined && section !== undefined;
  return { ...(keepsSection && { section }), ...reference, ...(keepsIndex && { index }), ...others };
}

function replacementFor(entry: Json, { entries, names }: Rewrite, aliases: Aliases): Reference | null | undefined {
  const current = underCurrentName(entry, aliases);
  const byName = current && own(names, targetName(current));
  return byName === undefined ? own(entries, entryToken(entry, aliases)) : byName;
}

/** Former names are brought up to date on the way. Gives the same array where nothing changes. */
export function rewriteEntries(entries: Json[], rewrite: Rewrite, aliases: Aliases): Json[] {
  const rewritten = entries.flatMap((entry): Json[] => {
    const replacement = replacementFor(entry, rewrite, aliases);
    if (replacement === null) return [];
    return [replacement ? repoint(entry, replacement) : renameInEntry(entry, aliases)];
  });
  if (rewritten.length === entries.length && rewritten.every((entry, index) => entry === entries[index]))
    return entries;
  const ids = rewritten.map(entryId);
  return rewritten.filter((_entry, index) => ids.indexOf(ids[index] ?? "") === index);
}

/** A rule's exceptions move with its row. Where that only goes, they stay, and count again once it is back. */
export function rewriteExceptions(exceptions: Json[], rewrite: Rewrite, aliases: Aliases): Json[] {
  return exceptions.map((entry) => {
    const replacement = replacementFor(entry, rewrite, aliases);
    return replacement ? repoint(entry, replacement) : entry;
  });
}
