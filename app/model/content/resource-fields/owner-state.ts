// One owner's content in the form of the shop's, so that the codec, the edits, translations and schedules serve both.
import { fullKey, indexMetafields, splitKey, type Metafields } from "~/model/base/metafield";
import { keysMetafield } from "../codec/item-keys";
import {
  fieldsOf,
  ITEM_KEYS_NAMESPACE,
  LAYERS_NAMESPACE,
  namesOf,
  SCHEDULES_NAMESPACE,
  TRANSLATIONS_NAMESPACE,
  valueMetafield,
  type GlobalDefinition,
} from "../definitions/schema";
import type { ShopState } from "../shop/shop-state";
import { isTranslatedByApp } from "../translations/translatable-texts";
import { translationKeySuffix, translationMetafield } from "../translations/translations";
import { tablesOf } from "../values/tables";
import { asShopifyTranslations, withShopifyTranslations } from "./shopify-translations";

/** As `namespace.key`, the metafields that an owner may have for these fields, with their translations into `locales`. */
export function metafieldKeysOf(fields: GlobalDefinition[], locales: string[] = []): string[] {
  return fields.flatMap((field) => {
    const tables = tablesOf(field);
    const hasSets = fieldsOf(field).some(isTranslatedByApp);
    return [
      ...namesOf(field).map(valueMetafield),
      ...tables.flatMap(({ name, repeatable }) => (repeatable ? keysMetafield(name) : [])),
      ...(hasSets ? locales.map((locale) => translationMetafield({ locale, global: field.name })) : []),
    ].map(fullKey);
  });
}

/** Row keys, translations and layers are the app's own records, which no merchant knows by name. */
export function isInternalKey(key: string): boolean {
  return [ITEM_KEYS_NAMESPACE, TRANSLATIONS_NAMESPACE, LAYERS_NAMESPACE].includes(splitKey(key).namespace);
}

/** `all` are the owner's metafields. Its parts of live schedules become the state's schedules. */
export function ownerState(shop: ShopState, fields: GlobalDefinition[], all: Metafields): ShopState {
  const keys = new Set(metafieldKeysOf(fields));
  const suffixes = fields.map(({ name }) => translationKeySuffix(name));
  const metafields = [...all].flatMap(([key, metafield]) => {
    if (metafield.namespace === LAYERS_NAMESPACE) return { ...metafield, namespace: SCHEDULES_NAMESPACE };
    const isSet = metafield.namespace === TRANSLATIONS_NAMESPACE && suffixes.some((suffix) => key.endsWith(suffix));
    return isSet || keys.has(key) ? metafield : [];
  });
  const schema = { syntax: shop.schema.syntax, globals: fields, referenceFields: [] };
  return withShopifyTranslations({ ...shop, metafields: indexMetafields(metafields), schema });
}

/** The reverse: the metafields that an owner with this content has at Shopify. */
export function storedContent(content: ShopState): ShopState {
  const metafields = [...asShopifyTranslations(content).values()].map((metafield) =>
    metafield.namespace === SCHEDULES_NAMESPACE ? { ...metafield, namespace: LAYERS_NAMESPACE } : metafield,
  );
  return { ...content, metafields: indexMetafields(metafields) };
}
