import { isObject, parseJson, type JsonObject } from "~/model/base/json";
import { fullKey, type Metafield } from "~/model/base/metafield";
import { ACCENTUATE_SETTINGS_METAFIELD } from "../definitions/accentuate-settings";
import { aliasesOf } from "../values/rename";
import { GLOBALS_NAMESPACE, namesOf, type Schema } from "../definitions/schema";
import type { ShopState } from "./shop-state";

function knownNames(schema: Schema): Set<string> {
  return new Set([...schema.globals.flatMap(namesOf), ...Object.keys(aliasesOf(schema))]);
}

/** The fields that one of Accentuate's settings metafields lists. */
export function settingsIn(metafield: Metafield | undefined): JsonObject[] {
  const settings = parseJson(metafield?.value ?? "");
  return isObject(settings) && Array.isArray(settings.fields) ? settings.fields.filter(isObject) : [];
}

/** The shop metafields in `globals` that no definition accounts for. */
export function unadoptedMetafields({ schema, metafields }: ShopState): Metafield[] {
  const known = knownNames(schema);
  return [...metafields.values()].filter(({ namespace, key }) => namespace === GLOBALS_NAMESPACE && !known.has(key));
}

/** Their names, and those of the sections that they are in, which may have no metafield of their own. */
export function unadoptedNames(state: ShopState): string[] {
  const stored = new Set<unknown>(unadoptedMetafields(state).map(({ key }) => key));
  if (stored.size === 0) return [];
  const sections = settingsIn(state.metafields.get(fullKey(ACCENTUATE_SETTINGS_METAFIELD)))
    .filter(({ name }) => stored.has(name))
    .map((setting) => setting.section_name);
  const known = knownNames(state.schema);
  return [...new Set([...stored, ...sections])].filter(
    (name): name is string => typeof name === "string" && name !== "" && !known.has(name),
  );
}

export function usesAccentuate({ readOnly, schema }: ShopState): boolean {
  return readOnly === "unadopted" || schema.syntax === "accentuate";
}

export function mayAdopt({ readOnly }: ShopState): boolean {
  return readOnly === null || readOnly === "unadopted" || readOnly === "schemaless";
}
