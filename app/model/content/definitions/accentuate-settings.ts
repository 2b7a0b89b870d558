import { isObject, parseJson, type Json, type JsonObject } from "~/model/base/json";
import type { Metafield, MetafieldName } from "~/model/base/metafield";
import { fieldsOf, type Schema } from "./schema";

export const PROJECTION_METAFIELD: MetafieldName = { namespace: "acf_settings", key: "global" };

/** Accentuate may list a section too, under a name that one of its fields has as well. */
export function isFieldEntry(entry: Json): entry is JsonObject {
  return isObject(entry) && !(typeof entry.type === "string" && entry.type.toLowerCase() === "section");
}

/**
 * The flat list of fields that themes read, merged into what is stored so that other writers' properties and entries
 * stay. Nothing where the stored value can't be understood, since it is then left alone.
 */
export function projectSchema(before: Schema, after: Schema, stored: Metafield | undefined): JsonObject | undefined {
  const existing = stored ? parseJson(stored.value) : {};
  const entries = isObject(existing) ? (existing.fields ?? []) : undefined;
  if (!isObject(existing) || !Array.isArray(entries)) return undefined;

  const storedByName = new Map(entries.filter(isFieldEntry).map((entry) => [entry.name, entry]));
  const typesBefore = new Map(before.globals.flatMap(fieldsOf).map(({ name, type }) => [name, type]));
  const ours = after.globals.flatMap((global) =>
    fieldsOf(global).map(({ name, label, type, formerNames = [] }) => {
      const entry = storedByName.get(name) ?? storedByName.get(formerNames.at(-1) ?? name);
      // Accentuate spells types its own way, and a theme may compare against that spelling.
      const spelling = (typesBefore.get(name) ?? type) === type ? (entry?.type ?? type) : type;
      return { ...entry, name, label, type: spelling, section_name: global.kind === "section" ? global.name : null };
    }),
  );
  const ourNames = new Set<unknown>([...typesBefore.keys(), ...ours.map(({ name }) => name)]);
  const theirs = entries.filter((entry) => !isFieldEntry(entry) || !ourNames.has(entry.name));
  return { ...existing, fields: [...ours, ...theirs] };
}
