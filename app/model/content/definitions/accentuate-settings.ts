import { isObject, parseJson, type Json, type JsonObject } from "~/model/base/json";
import type { Metafield, MetafieldName } from "~/model/base/metafield";
import { fieldsOf, type Schema } from "./schema";

/** Where Accentuate lists the shop's global fields. The app keeps it up to date for themes that read it. */
export const ACCENTUATE_SETTINGS_METAFIELD: MetafieldName = { namespace: "acf_settings", key: "global" };

/** Accentuate may list a section too, under a name that one of its fields has as well. */
export function isFieldSetting(setting: Json): setting is JsonObject {
  return isObject(setting) && !(typeof setting.type === "string" && setting.type.toLowerCase() === "section");
}

/** All that the settings say of a schema. A change to anything else leaves them as they are stored. */
export function listedFields({ globals }: Schema): unknown[] {
  return globals.flatMap((global) => fieldsOf(global).map(({ name, label, type }) => [name, label, type, global.name]));
}

/**
 * The flat list of fields that themes read, merged into what is stored so that other writers' properties and settings
 * stay. Nothing where the stored value can't be understood, since it is then left alone. The fields under `kept` lose only
 * their definitions here, and stay listed.
 */
export function accentuateSettingsFor(
  before: Schema,
  after: Schema,
  stored: Metafield | undefined,
  kept: string[] = [],
): JsonObject | undefined {
  const existing = stored ? parseJson(stored.value) : {};
  const settings = isObject(existing) ? (existing.fields ?? []) : undefined;
  if (!isObject(existing) || !Array.isArray(settings)) return undefined;

  const storedByName = new Map(settings.filter(isFieldSetting).map((setting) => [setting.name, setting]));
  const typesBefore = new Map(before.globals.flatMap(fieldsOf).map(({ name, type }) => [name, type]));
  const ours = after.globals.flatMap((global) =>
    fieldsOf(global).map(({ name, label, type, formerNames = [] }) => {
      const setting = storedByName.get(name) ?? storedByName.get(formerNames.at(-1) ?? name);
      // Accentuate spells types its own way, and a theme may compare against that spelling.
      const spelling = (typesBefore.get(name) ?? type) === type ? (setting?.type ?? type) : type;
      return { ...setting, name, label, type: spelling, section_name: global.kind === "section" ? global.name : null };
    }),
  );
  const ourNames = new Set<unknown>([
    ...typesBefore.keys().filter((name) => !kept.includes(name)),
    ...ours.map(({ name }) => name),
  ]);
  const theirs = settings.filter((setting) => !isFieldSetting(setting) || !ourNames.has(setting.name));
  return { ...existing, fields: [...ours, ...theirs] };
}
