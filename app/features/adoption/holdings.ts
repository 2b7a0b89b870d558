// All that is known of the shop's unadopted globals, or of one scope's unadopted fields.
import { isObject, parseJson, type Json, type JsonObject } from "~/model/base/json";
import { fullKey, isFullKey, splitKey } from "~/model/base/metafield";
import { ACCENTUATE_SETTINGS_METAFIELD, isFieldSetting } from "~/model/content/definitions/accentuate-settings";
import { GLOBALS_NAMESPACE, namesOf, usualNamespace } from "~/model/content/definitions/schema";
import { referenceKeysIn } from "~/model/content/references/references";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import { settingsIn, unadoptedMetafields } from "~/model/content/shop/unadopted";
import type { ThemeLoop } from "~/model/theme/scan-theme";
import type { Walk } from "./infer-sections";
import { Tally, type Found } from "./values/tally";

/** What Accentuate's settings say of a field or a section. */
export interface Setting {
  label: string;
  type: string;
  section: string;
}

export interface Holdings {
  /** Null for the globals. */
  scope: string | null;
  found: Map<string, Found>;
  settings: Record<"fields" | "sections", Map<string, Setting>>;
  /** The names that something else has. */
  taken: Set<string>;
  walks: Walk[];
  /** The fields that only their legacy type speaks for, which other old apps use too. */
  doubtful: Set<string>;
}

/** What a search found on the owners of one scope. */
export interface Findings {
  scope: string;
  found: Found[];
  /** The keys that hold references, or that Shopify has definitions of. */
  otherKeys: string[];
  /** It has more distinct metafields than were looked at. */
  isPartial: boolean;
}

export const DEFAULT_NAMESPACE = usualNamespace("accentuate");
/** Accentuate keeps these on the shop, in a form that isn't documented. */
const UNKNOWN_NAMESPACES = ["vendors", "product_types", "locations"];

const textOf = (value: Json | undefined): string => (typeof value === "string" ? value.trim() : "");

/** A setting that only has the name which others give as their section's is that section's. */
function sortSettings(all: JsonObject[]): Record<"fields" | "sections", JsonObject[]> {
  const settings = all.filter(({ name }) => textOf(name));
  const sectionNames = new Set(settings.map((setting) => textOf(setting.section_name)));
  const isField = (setting: JsonObject): boolean =>
    isFieldSetting(setting) && (textOf(setting.section_name) !== "" || !sectionNames.has(textOf(setting.name)));
  const { fields = [], sections = [] } = Object.groupBy(settings, (setting) =>
    isField(setting) ? "fields" : "sections",
  );
  return { fields, sections };
}

function settingOf({ label, type }: JsonObject, section: string): Setting {
  return { label: textOf(label), type: textOf(type), section };
}

/** The keys of other scopes' settings aren't documented, so they are matched loosely. */
export function settingsOfScope({ metafields }: ShopState, scope: string): JsonObject[] {
  return [...metafields.values()]
    .filter(({ namespace }) => namespace === ACCENTUATE_SETTINGS_METAFIELD.namespace)
    .filter(
      ({ key }) =>
        key
          .toLowerCase()
          .replace(/^product_?(?=variant)/, "")
          .replace(/s$/, "") === scope,
    )
    .flatMap((metafield) => {
      const content = parseJson(metafield.value);
      return Array.isArray(content) ? content.filter(isObject) : settingsIn(metafield);
    });
}

function walksIn(loops: ThemeLoop[], scope: string, nameOf: (key: string) => string): Walk[] {
  return loops
    .filter((loop) => (loop.scope ?? scope) === scope)
    .map(({ file, line, keys }) => ({ names: keys.map(nameOf), place: `${file}:${line}` }));
}

export function globalHoldings(state: ShopState, loops: ThemeLoop[] = []): Holdings {
  const tally = new Tally();
  for (const metafield of unadoptedMetafields(state)) tally.add(metafield.key, state.shopId, metafield);
  const listed = sortSettings(settingsIn(state.metafields.get(fullKey(ACCENTUATE_SETTINGS_METAFIELD))));
  const byName = (list: JsonObject[]): Map<string, Setting> =>
    new Map(list.map((setting) => [textOf(setting.name), settingOf(setting, textOf(setting.section_name))]));
  return {
    scope: null,
    found: new Map(tally.found().map((found) => [found.name, found])),
    settings: { fields: byName(listed.fields), sections: byName(listed.sections) },
    taken: new Set(state.schema.globals.flatMap(namesOf)),
    walks: walksIn(loops, "shop", (key) => key.replace(`${GLOBALS_NAMESPACE}.`, "")),
    doubtful: new Set(),
  };
}

/** A setting may not name its field's namespace. That is then the one in which such a metafield was found. */
function keyOfSetting({ name, namespace }: JsonObject, keys: string[]): string {
  const usual = `${textOf(namespace) || DEFAULT_NAMESPACE}.${textOf(name)}`;
  if (textOf(namespace) || keys.includes(usual)) return usual;
  return keys.find((key) => splitKey(key).key === textOf(name)) ?? usual;
}

function ownSettings(all: JsonObject[], keys: string[]): Holdings["settings"] {
  const listed = sortSettings(all);
  const sectionKeys = new Map<string, string>();
  const fields = new Map<string, Setting>();
  for (const setting of listed.fields) {
    const [key, section] = [keyOfSetting(setting, keys), textOf(setting.section_name)];
    // A reference field without values can't be told from the others by anything else.
    if (!isFullKey(key) || /global/i.test(textOf(setting.type))) continue;
    if (section && !sectionKeys.has(section))
      sectionKeys.set(section, `${splitKey(key).namespace}.${section.replaceAll(/[^\w-]+/g, "_").slice(0, 64)}`);
    fields.set(key, settingOf(setting, sectionKeys.get(section) ?? ""));
  }
  const sections = listed.sections.map(
    (setting) => [sectionKeys.get(textOf(setting.name)) ?? "", settingOf(setting, "")] as const,
  );
  return { fields, sections: new Map(sections) };
}

/** Accentuate lets a field have any namespace, so its settings and the values are clues too. */
export function ownHoldings(state: ShopState, findings: Findings, loops: ThemeLoop[] = []): Holdings {
  const { scope, otherKeys } = findings;
  const keys = findings.found.map(({ name }) => name);
  const settings = ownSettings(settingsOfScope(state, scope), [...keys, ...otherKeys]);
  const recorded = recordedFields(state, scope);
  const edited = new Set([...recorded.flatMap(namesOf), ...referenceKeysIn(state.schema, scope), ...otherKeys]);
  const isCertain = ({ name, withFiles }: Found): boolean =>
    splitKey(name).namespace === DEFAULT_NAMESPACE || withFiles > 0 || settings.fields.has(name);
  const isLegacy = ({ forms }: Found): boolean =>
    forms.some(({ metafieldType }) => /^(json_)?string$/.test(metafieldType));
  const candidates = findings.found.filter(
    (found) => !edited.has(found.name) && !isOfUnknownForm(scope, found.name) && (isCertain(found) || isLegacy(found)),
  );
  const found = new Map(candidates.map((candidate) => [candidate.name, candidate]));
  return {
    scope,
    found,
    settings,
    taken: edited.union(new Set(keys.filter((key) => !found.has(key)))),
    walks: walksIn(loops, scope, String),
    doubtful: new Set(candidates.filter((candidate) => !isCertain(candidate)).map(({ name }) => name)),
  };
}

export function isOfUnknownForm(scope: string, key: string): boolean {
  return scope === "shop" && UNKNOWN_NAMESPACES.includes(splitKey(key).namespace);
}
