import { isObject, own, type Json } from "~/model/base/json";
import { canonicalReference, referenceId, targetName } from "./references";
import { matchOf } from "../definitions/schema";
import { renameInReference, type Aliases } from "../values/rename";
import type { Reference } from "../public/resolve";

/** How a change to content changes the references to it. Null removes a reference. */
export interface Rewrite {
  /** By `referenceToken`. Jobs store it under this name. */
  entries: Record<string, Reference | null>;
  /** For every reference to a field or section. */
  names: Record<string, Reference | null>;
}

export const NO_REWRITE: Rewrite = { entries: {}, names: {} };

const MAX_TOKEN_LENGTH = 500;

function underCurrentName(stored: unknown, aliases: Aliases): Reference | undefined {
  const reference = canonicalReference(stored);
  const name = reference && own(aliases, targetName(reference));
  return name ? { ...reference, ["field" in reference ? "field" : "section"]: name } : reference;
}

/** The reference as JSON in one canonical form. All references that can't be read share the token `null`. */
export function referenceToken(reference: unknown, aliases: Aliases = {}): string {
  const token = JSON.stringify(underCurrentName(reference, aliases) ?? null);
  return token.length > MAX_TOKEN_LENGTH ? "null" : token;
}

/** Other writers' properties stay. So does the reference's form, where it goes on pointing at a row. */
function repoint(stored: Json, reference: Reference): Json {
  const { field, section, key, index, pin, ...others } = isObject(stored) ? stored : {};
  const keepsIndex = "key" in reference && index !== undefined;
  const keepsSection = "field" in reference && field !== undefined && section !== undefined;
  return { ...(keepsSection && { section }), ...reference, ...(keepsIndex && { index }), ...others };
}

function replacementFor(
  reference: Json,
  { entries: byToken, names }: Rewrite,
  aliases: Aliases,
): Reference | null | undefined {
  const current = underCurrentName(reference, aliases);
  const byName = current && own(names, targetName(current));
  const match = matchOf(reference);
  // Pointed elsewhere, a rule's entry that goes by a column would give that to every product.
  if (match) return byName === undefined && own(names, match.field) === undefined ? undefined : null;
  return byName === undefined ? own(byToken, referenceToken(reference, aliases)) : byName;
}

/** Former names are brought up to date on the way. Gives the same array where nothing changes. */
export function rewriteReferences(references: Json[], rewrite: Rewrite, aliases: Aliases): Json[] {
  const rewritten = references.flatMap((reference): Json[] => {
    const replacement = replacementFor(reference, rewrite, aliases);
    if (replacement === null) return [];
    return [replacement ? repoint(reference, replacement) : renameInReference(reference, aliases)];
  });
  if (rewritten.length === references.length && rewritten.every((reference, index) => reference === references[index]))
    return references;
  const ids = rewritten.map(referenceId);
  return rewritten.filter((_reference, index) => ids.indexOf(ids[index] ?? "") === index);
}

/** A rule's exceptions move with its row. Where that only goes, they stay, and count again once it is back. */
export function rewriteExceptions(exceptions: Json[], rewrite: Rewrite, aliases: Aliases): Json[] {
  return exceptions.map((reference) => {
    const replacement = replacementFor(reference, rewrite, aliases);
    return replacement ? repoint(reference, replacement) : reference;
  });
}
