import { requireGlobal } from "~/features/content/values.server";
import { hasReviewAccess } from "~/features/ratings/due.server";
import { requireReviewAccess } from "~/features/ratings/set-up.server";
import { loadFieldsOfScopes } from "~/features/resource-fields/recent-fields.server";
import { InvalidInput } from "~/model/base/errors";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { REVIEW } from "~/model/content/reviews/review-type";
import { requireLanguage } from "~/model/content/translations/localize";
import type { ShopState } from "~/model/content/shop/shop-state";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import { mayReach, requireGranted } from "~/platform/shopify/access/require-access.server";
import { listMetaobjectTypes } from "~/platform/shopify/custom-data/custom-definitions.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadScopeFields, type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { findScope, SCOPES, type Scope } from "~/platform/shopify/resources/scopes.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { globalsSheet } from "./content/globals-sheet.server";
import { sectionSheet } from "./content/section-sheet.server";
import type { Sample } from "./files/open-sheet.server";
import { fold } from "./files/sheet";
import { entriesSheet, openEntriesSheet } from "./metaobjects/entries-sheet.server";
import type { Dataset } from "./planning/dataset";
import { productSheetIn } from "./planning/headings";
import { scopesOfIds } from "./references/owner-sheet.server";
import { referencesSheet } from "./references/references-sheet.server";
import { reviewsSheet } from "./reviews/reviews-sheet.server";
import { translationsSheet, type TranslationChoices } from "./translations/translations-sheet.server";
import { valuesSheet } from "./values/values-sheet.server";

/** The target that is a JSON file instead of a sheet. */
export const SETUP = "setup";
/** The file of `pull` and `push`, which has no content. */
export const DEFINITIONS = "definitions";

export function isJsonTarget(target: string): boolean {
  return target === SETUP || target === DEFINITIONS;
}

export const TRANSLATIONS = "translations";
export const REVIEWS = "reviews";
/** In place of a target: the file is to say what it holds. */
export const AUTO = "auto";

export function splitTarget(target: string): { kind: string; name: string } {
  const [kind = "", ...rest] = target.split(":");
  return { kind, name: rest.join(":") };
}

export function isOfEntries(target: string): boolean {
  return target === REVIEWS || splitTarget(target).kind === "metaobject";
}

export function isOfOwnValues(target: string): boolean {
  return splitTarget(target).kind === "values";
}

/** For a sheet with a row for each product or other owner. */
export function scopeOfTarget(target: string): Scope | undefined {
  const { kind, name } = splitTarget(target);
  return kind === "references" || kind === "values" ? findScope(name) : undefined;
}

/** Whether a column of languages makes its rows translations. Beside a customer, it is that customer's language. */
export function hasTranslations(target: string): boolean {
  return ["globals", "section", "values"].includes(splitTarget(target).kind) && !scopeOfTarget(target)?.isCustomerData;
}

async function openOriginals(admin: Admin, state: ShopState, target: string): Promise<Dataset> {
  const { kind, name } = splitTarget(target);
  if (target === "globals") return globalsSheet(admin, state);
  if (target === REVIEWS) return requireReviewAccess(admin).then(() => reviewsSheet(admin));
  if (isOfEntries(target)) return openEntriesSheet(admin, name);
  if (kind === "references" && findScope(name)) return referencesSheet(admin, state, await requireGranted(admin, name));
  const global = kind === "section" ? requireGlobal(state, name) : undefined;
  if (global?.kind === "section") return sectionSheet(admin, state, global);
  const scopes = SCOPES.map((scope) => scope.name).join(", ");
  throw new InvalidInput({
    target: global
      ? `${global.label} is a field, not a section. Use the target “globals”.`
      : `Use globals, section:<name>, values:<scope>, references:<scope>, metaobject:<type>, reviews, translations or setup. The scopes are ${scopes}.`,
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
  const { kind, name } = splitTarget(target);
  const isTranslated = locale !== undefined || choices.isTranslated === true;
  const usual =
    kind === "values" && findScope(name)
      ? valuesSheet(admin, await loadScopeFields(admin, await requireGranted(admin, name), { state }), {
          ...choices,
          locale,
        })
      : await openOriginals(admin, state, target);
  if (isTranslated && !hasTranslations(target))
    throw new InvalidInput({
      locale: "Only global fields, sections and the fields of what shoppers see have translations.",
    });
  if (!isTranslated || kind === "values") return usual;
  const globals = state.schema.globals.filter((global) =>
    kind === "section" ? global.name === name : global.kind === "field" || !global.repeatable,
  );
  return translationsSheet(admin, state, { ...choices, locale }, { globals, usual });
}

/** By target, every kind of sheet that the shop could import, but for those of owners' own values. */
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
  // The sheet of reviews takes the place of their type's, whose columns it has too.
  if (await hasReviewAccess(admin.shop))
    datasets.set(REVIEWS, reviewsSheet(admin, { isGuessing: true })).delete(`metaobject:${REVIEW.type}`);
  return datasets;
}

const NAMES_OWNERS = /^(\w+ |_)?(id|handle|sku)$/;

/** The scopes whose own values a file may hold. Reading a scope's fields takes a call, so the file narrows them first. */
export async function scopesSuggestedBy(admin: Admin, state: ShopState, samples: Sample[]): Promise<ScopeFields[]> {
  const rows = samples.flatMap((sample) => sample.rows.map(({ texts }) => texts));
  const byId = scopesOfIds(rows.flatMap((texts) => texts[0] ?? []));
  const isNamed = rows.some((texts) => texts.some((text) => NAMES_OWNERS.test(fold(text))));
  const isOfProducts = rows.some(productSheetIn);
  // Customers and orders have no handles, so a file is tried as theirs only where they have fields.
  const usual = SCOPES.filter(({ name, identity, hasProduct, isCustomerData }) =>
    isOfProducts ? hasProduct : (identity ?? (isCustomerData && recordedFields(state, name).length > 0)),
  );
  const scopes = (byId.length > 0 ? byId : isNamed ? usual : []).filter((scope) => mayReach(admin, scope));
  const closed = await lackingAccess(admin, scopes);
  return loadFieldsOfScopes(
    admin,
    scopes.filter((scope) => !closed.includes(scope)),
    state,
    { isFresh: true },
  );
}
