import type { Json, JsonObject } from "~/model/base/json";
import { contentOf, fullKey, type Metafield } from "~/model/base/metafield";
import { isFieldSetting, ACCENTUATE_SETTINGS_METAFIELD } from "~/model/content/definitions/accentuate-settings";
import { readRowTable } from "~/model/content/codec/row-table";
import { MAX_SECTION_FIELDS, namesOf } from "~/model/content/definitions/schema";
import { storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { settingsIn, unadoptedMetafields } from "~/model/content/shop/unadopted";
import { labelFor, type Draft, type DraftField } from "./draft";
import { inferType, looksRepeatable } from "./infer-field";

const textOf = (value: Json | undefined): string => (typeof value === "string" ? value.trim() : "");

function lengthOf(metafield: Metafield | undefined): number {
  const content = metafield && contentOf(metafield);
  return Array.isArray(content) ? content.length : 0;
}

export function isRowTable(metafield: Metafield | undefined): boolean {
  const content = metafield && contentOf(metafield);
  return Array.isArray(content) && content.length > 0 && readRowTable(content).size > content.length / 2;
}

export const isBlank = (metafield: Metafield | undefined): boolean => !metafield || metafield.value === "[]";

/** What Accentuate's settings say of each field and each section, if the shop has any. */
function settingsOf({ metafields }: ShopState): Record<"fields" | "sections", Map<string, JsonObject>> {
  const settings = settingsIn(metafields.get(fullKey(ACCENTUATE_SETTINGS_METAFIELD))).filter(({ name }) =>
    textOf(name),
  );
  const sectionNames = new Set(settings.map((setting) => textOf(setting.section_name)));
  const isField = (setting: JsonObject): boolean =>
    isFieldSetting(setting) && (textOf(setting.section_name) !== "" || !sectionNames.has(textOf(setting.name)));
  const { fields = [], sections = [] } = Object.groupBy(settings, (setting) =>
    isField(setting) ? "fields" : "sections",
  );
  const byName = (list: JsonObject[]): Map<string, JsonObject> =>
    new Map(list.map((setting) => [textOf(setting.name), setting]));
  return { fields: byName(fields), sections: byName(sections) };
}

/** Why a whole section can't be adopted. With only some of its fields, a reorder would part their rows. */
function obstacleFor(name: string, fields: DraftField[]): string | undefined {
  const count = fields.filter(({ section }) => section === name).length;
  if (count > MAX_SECTION_FIELDS)
    return `Its section has ${count} fields, and Shopify saves at most ${MAX_SECTION_FIELDS} together.`;
  if (fields.some((field) => field.name === name && field.section !== name))
    return `Its section has the same name as the field ${name}, which isn't in it.`;
  return undefined;
}

export interface Inferred extends Omit<Draft, "referenceFields"> {
  /** By name, why something that was found isn't proposed. */
  reasons: Record<string, string>;
}

/** The fields and sections that the shop's settings and values suggest. Everything starts private. */
export function inferGlobals(state: ShopState): Inferred {
  const settings = settingsOf(state);
  const stored = unadoptedMetafields(state);
  const taken = new Set(state.schema.globals.flatMap(namesOf));
  const labelOf = (name: string, setting: JsonObject | undefined): string => textOf(setting?.label) || labelFor(name);
  const rowTables = stored.filter(isRowTable);
  const sectionNames = new Set(
    [
      ...[...settings.fields.values()].map((setting) => textOf(setting.section_name)),
      ...rowTables.map(({ key }) => key),
    ].filter((name) => name && !taken.has(name)),
  );
  // Only a sticky section has a row table, so in any other a field may have the section's name.
  const isField = (name: string): boolean => {
    const metafield = storedGlobal(state, name);
    if (taken.has(name) || isRowTable(metafield)) return false;
    return settings.fields.has(name) || !sectionNames.has(name) || !isBlank(metafield);
  };
  const sectionOf = (name: string): string | null => {
    const said = textOf(settings.fields.get(name)?.section_name);
    const metafield = storedGlobal(state, name);
    if (settings.fields.has(name)) return sectionNames.has(said) ? said : null;
    if (sectionNames.has(name)) return settings.sections.has(name) && !looksRepeatable(metafield) ? null : name;
    const [match, ...others] = rowTables.filter(
      (table) => looksRepeatable(metafield) && lengthOf(table) === lengthOf(metafield),
    );
    return match && others.length === 0 ? match.key : null;
  };
  const found = [...new Set([...settings.fields.keys(), ...stored.map(({ key }) => key)])];
  const names = found.filter(isField);
  const sections = [...sectionNames].map((name) => {
    const sticky = isRowTable(storedGlobal(state, name));
    const values = names
      .filter((field) => sectionOf(field) === name)
      .flatMap((field) => storedGlobal(state, field) ?? []);
    return {
      name,
      label: labelOf(name, settings.sections.get(name)),
      sticky,
      repeatable: sticky || values.every(looksRepeatable),
    };
  });
  const fields = names.map((name): DraftField => {
    const setting = settings.fields.get(name);
    const section = sections.find((candidate) => candidate.name === sectionOf(name));
    const repeatable = section?.repeatable || looksRepeatable(storedGlobal(state, name));
    const type = inferType(state, name, textOf(setting?.type), repeatable);
    return {
      name,
      label: labelOf(name, setting),
      type: type ?? "text",
      section: section?.name ?? null,
      repeatable,
      isPublic: false,
      isIncluded: type !== undefined,
    };
  });
  const reasons = new Map<string, string>();
  for (const { name, section, isIncluded } of fields) {
    const reason = isIncluded
      ? section && obstacleFor(section, fields)
      : "No type of field here can read what is stored.";
    if (reason) reasons.set(name, reason);
  }
  for (const { key } of rowTables) {
    if (settings.fields.has(key)) reasons.set(key, "It is listed as a field, but holds a section's row keys.");
    else if (!fields.some(({ section }) => section === key))
      reasons.set(key, "It holds a section's row keys, but no field was found for that section.");
  }
  return {
    fields: fields.map((field) => ({ ...field, isIncluded: !reasons.has(field.name) })),
    sections,
    reasons: Object.fromEntries(reasons),
  };
}
