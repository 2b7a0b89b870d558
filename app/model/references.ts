import { isObject, type Json, type JsonObject } from "./json";
import {
  contentOf,
  deletionOf,
  fullKey,
  jsonChange,
  type Metafield,
  type MetafieldChange,
  type Syntax,
} from "./metafield";
import { parseReference, type Reference } from "./resolve";
import { referenceMetafield, type ReferenceField } from "./schema";

/** An owner's entries as stored, by `namespace.name` of the reference field. */
export type ReferenceLists = Record<string, Json[]>;

export function referenceKey(field: ReferenceField): string {
  return fullKey(referenceMetafield(field));
}

function storedObject(metafield: Metafield): (JsonObject & { references: Json[] }) | undefined {
  const content = contentOf(metafield);
  return isObject(content) && Array.isArray(content.references)
    ? { ...content, references: content.references }
    : undefined;
}

/** Nothing where the metafield holds something other than references. */
export function readEntries(metafield: Metafield | undefined): Json[] | undefined {
  return metafield ? storedObject(metafield)?.references : [];
}

export function entriesChange(
  field: ReferenceField,
  entries: Json[],
  { stored, syntax }: { stored: Metafield | undefined; syntax: Syntax },
): MetafieldChange {
  const errorPath = referenceKey(field);
  if (stored && entries.length === 0) return deletionOf(stored, errorPath);
  const content = { ...(stored && storedObject(stored)), references: entries };
  return jsonChange(referenceMetafield(field), content, { stored, syntax, errorPath });
}

export function targetName(reference: Reference): string {
  return "field" in reference ? reference.field : reference.section;
}

/** Equal for entries that point at the same thing in the same way. */
export function entryId(entry: unknown): string {
  return JSON.stringify(parseReference(entry) ?? entry);
}
