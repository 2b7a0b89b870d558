import { requireGlobal } from "~/features/content/values.server";
import { InvalidInput } from "~/model/base/errors";
import { requireLanguage } from "~/model/content/translations/localize";
import type { ShopState } from "~/model/content/shop/shop-state";
import { requireGranted } from "~/platform/shopify/access/require-access.server";
import { listMetaobjectTypes } from "~/platform/shopify/custom-data/custom-definitions.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { findScope, SCOPES } from "~/platform/shopify/resources/scopes.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { globalsSheet } from "./content/globals-sheet.server";
import { sectionSheet } from "./content/section-sheet.server";
import { entriesSheet, openEntriesSheet } from "./metaobjects/entries-sheet.server";
import type { Dataset } from "./planning/dataset";
import { referencesSheet } from "./references/references-sheet.server";
import { translationsSheet, type TranslationChoices } from "./translations/translations-sheet.server";

/** The target that is a JSON file instead of a sheet. */
export const SETUP = "setup";

export const TRANSLATIONS = "translations";
/** In place of a target: the file is to say what it holds. */
export const AUTO = "auto";

export function splitTarget(target: string): { kind: string; name: string } {
  const [kind = "", ...rest] = target.split(":");
  return { kind, name: rest.join(":") };
}

export function isOfEntries(target: string): boolean {
  return splitTarget(target).kind === "metaobject";
}

export function hasTranslations(target: string): boolean {
  return ["globals", "section"].includes(splitTarget(target).kind);
}

async function openOriginals(admin: Admin, state: ShopState, target: string): Promise<Dataset> {
  const { kind, name } = splitTarget(target);
  if (target === "globals") return globalsSheet(admin, state);
  if (isOfEntries(target)) return openEntriesSheet(admin, name);
  if (kind === "references" && findScope(name)) return referencesSheet(admin, state, await requireGranted(admin, name));
  const global = kind === "section" ? requireGlobal(state, name) : undefined;
  if (global?.kind === "section") return sectionSheet(admin, state, global);
  const scopes = SCOPES.map((scope) => scope.name).join(", ");
  throw new InvalidInput({
    target: global
      ? `${global.label} is a field, not a section. Use the target “globals”.`
      : `Use globals, section:<name>, references:<scope>, metaobject:<type>, translations or setup. The scopes are ${scopes}.`,
  });
}

/** With a language, a sheet of content is one of its translations. */
export async function openDataset(
  admin: Admin,
  state: ShopState,
  target: string,
  choices: TranslationChoices = {},
): Promise<Dataset> {
  const locale =
    choices.locale === undefined ? undefined : requireLanguage(await loadShopDetails(admin), choices.locale)?.locale;
  if (target === TRANSLATIONS) return translationsSheet(admin, state, { ...choices, locale });
  const usual = await openOriginals(admin, state, target);
  if (!locale && !choices.isTranslated) return usual;
  const { kind, name } = splitTarget(target);
  if (!hasTranslations(target))
    throw new InvalidInput({ locale: "Only global fields and sections have translations." });
  const globals = state.schema.globals.filter((global) =>
    kind === "section" ? global.name === name : global.kind === "field" || !global.repeatable,
  );
  return translationsSheet(admin, state, { ...choices, locale }, { globals, usual });
}

/** By target, every kind of sheet that the shop could import. */
export async function allDatasets(admin: Admin, state: ShopState): Promise<Map<string, Dataset>> {
  const { globals, referenceFields } = state.schema;
  const scopes = SCOPES.filter(({ name }) => referenceFields.some(({ scope }) => scope === name));
  const types = await listMetaobjectTypes(admin);
  const datasets = new Map([
    ["globals", globalsSheet(admin, state)],
    [TRANSLATIONS, translationsSheet(admin, state, {})],
  ]);
  for (const global of globals)
    if (global.kind === "section") datasets.set(`section:${global.name}`, sectionSheet(admin, state, global));
  for (const scope of scopes) datasets.set(`references:${scope.name}`, referencesSheet(admin, state, scope));
  for (const type of types) datasets.set(`metaobject:${type.type}`, entriesSheet(admin, type, types));
  return datasets;
}
