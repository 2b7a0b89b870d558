import { dequal } from "dequal";
import { InvalidInput } from "~/model/base/errors";
import { parseJson } from "~/model/base/json";
import {
  fullKey,
  jsonChange,
  jsonTypeFor,
  syntaxOfType,
  type Metafield,
  type MetafieldChange,
  type Metafields,
} from "~/model/base/metafield";
import { decodeTables, type DecodedTable, type Storage } from "../codec/decode";
import { ACCENTUATE_SETTINGS_METAFIELD, accentuateSettingsFor, listedFields } from "../definitions/accentuate-settings";
import { withNewIds } from "../definitions/ids";
import { schemaKeepingBlocks } from "./keep-blocks";
import {
  fieldsOf,
  GLOBALS_NAMESPACE,
  ITEM_KEYS_NAMESPACE,
  SCHEDULES_NAMESPACE,
  TRANSLATIONS_NAMESPACE,
  valueMetafield,
  type GlobalDefinition,
  type Schema,
} from "../definitions/schema";
import { parseSchema, SCHEMA_METAFIELD, storedSchema } from "../definitions/schema-format";
import { withoutReusedNames } from "../values/rename";

export const SHOP_NAMESPACES = {
  values: GLOBALS_NAMESPACE,
  keys: ITEM_KEYS_NAMESPACE,
  schema: SCHEMA_METAFIELD.namespace,
  // Accentuate's settings. Each key here is a variable and an alias in the queries that read the shop.
  accentuate: ACCENTUATE_SETTINGS_METAFIELD.namespace,
  schedules: SCHEDULES_NAMESPACE,
  translations: TRANSLATIONS_NAMESPACE,
};

export type ReadOnlyReason = "unadopted" | "schemaless" | "newer" | "damaged";

export const READ_ONLY_MESSAGES: Record<ReadOnlyReason, string> = {
  unadopted:
    "This store holds Accentuate Custom Fields data. Global Fields changes nothing here until you adopt it in the app.",
  schemaless:
    "This store's definitions, the shop metafield global_fields.schema, are missing. The values are still there: adopt them in the app.",
  newer: "A newer version of Global Fields saved this store's definitions. Update the app to make changes.",
  damaged:
    "Some of the definitions in the shop metafield global_fields.schema can't be read. Mend or restore that metafield to make changes.",
};

/**
 * The definitions and one owner's content, as read from Shopify at one moment. The owner is the shop, unless `ownerState`
 * made it: then `metafields` are a product's or another resource's, and the schema's globals are its resource fields.
 */
export interface ShopState {
  shopId: string;
  /** The storefront's address. A state that wasn't read from Shopify lacks it. */
  storeUrl?: string;
  metafields: Metafields;
  schema: Schema;
  /** False where a schema is stored but nothing could be made of it. */
  isSchemaKnown: boolean;
  readOnly: ReadOnlyReason | null;
}

/** Without a schema, the app can't tell what a write would do to whoever wrote these. */
function foreignData(metafields: Metafield[]): ReadOnlyReason | null {
  const settings = metafields.filter(({ namespace }) => namespace === ACCENTUATE_SETTINGS_METAFIELD.namespace);
  const isLegacy = metafields.some(({ type }) => syntaxOfType(type) === "accentuate");
  if (isLegacy || settings.some(({ key }) => key !== ACCENTUATE_SETTINGS_METAFIELD.key)) return "unadopted";
  return settings.length > 0 ? "schemaless" : null;
}

export function readShopState(shopId: string, metafields: Metafields): ShopState {
  const blank: Schema = { syntax: "native", globals: [], referenceFields: [] };
  const stored = metafields.get(fullKey(SCHEMA_METAFIELD));
  if (!stored) {
    const readOnly = foreignData([...metafields.values()]);
    return { shopId, metafields, schema: blank, isSchemaKnown: true, readOnly };
  }
  const { schema, condition } = parseSchema(stored.value);
  const readOnly = condition === "whole" ? null : condition;
  return { shopId, metafields, schema: schema ?? blank, isSchemaKnown: schema !== undefined, readOnly };
}

export function storedGlobal({ metafields }: ShopState, name: string): Metafield | undefined {
  return metafields.get(fullKey(valueMetafield(name)));
}

export function storageOf({ metafields, storeUrl, schema: { syntax } }: ShopState): Storage {
  return { syntax, metafields, storeUrl };
}

export function decodeGlobal(state: ShopState, global: GlobalDefinition): DecodedTable[] {
  return decodeTables(storageOf(state), global);
}

export function ownSchemaChange({ schema: before, metafields }: ShopState, after: Schema): MetafieldChange {
  const hasValues = (global: GlobalDefinition): boolean =>
    fieldsOf(global).some(({ name }) => (metafields.get(fullKey(valueMetafield(name)))?.value ?? "[]") !== "[]");
  const content = storedSchema(schemaKeepingBlocks(before, withoutReusedNames(withNewIds(before, after)), hasValues));
  return jsonChange(SCHEMA_METAFIELD, content, { stored: metafields.get(fullKey(SCHEMA_METAFIELD)), syntax: "native" });
}

/** The schema and Accentuate's settings, which go in one write so that themes never see one without the other. */
export function schemaChanges(state: ShopState, after: Schema, kept?: string[]): MetafieldChange[] {
  const { schema: before, metafields } = state;
  const changes = [ownSchemaChange(state, after)];
  const storedSettings = metafields.get(fullKey(ACCENTUATE_SETTINGS_METAFIELD));
  const isListed = before.syntax === after.syntax && dequal(listedFields(before), listedFields(after));
  if (storedSettings ? isListed : after.globals.length === 0 && before.syntax === after.syntax) return changes;
  const settings = accentuateSettingsFor(before, after, storedSettings, kept);
  if (!settings || (before.syntax === after.syntax && dequal(settings, parseJson(storedSettings?.value ?? ""))))
    return changes;
  const change = jsonChange(ACCENTUATE_SETTINGS_METAFIELD, settings, { stored: storedSettings, syntax: after.syntax });
  return [...changes, before.syntax === after.syntax ? change : { ...change, type: jsonTypeFor(after.syntax) }];
}

export function requireWritable({ readOnly }: ShopState): void {
  if (readOnly) throw new InvalidInput({ "": READ_ONLY_MESSAGES[readOnly] });
}

export function isShopContent({ namespace }: Pick<Metafield, "namespace">): boolean {
  return Object.values(SHOP_NAMESPACES).includes(namespace);
}

/** The state that a write would leave. */
export function withChanges(state: ShopState, changes: MetafieldChange[]): ShopState {
  if (changes.length === 0) return state;
  const metafields = new Map(state.metafields);
  for (const { value, errorPath, ...change } of changes) {
    if (value === null) metafields.delete(fullKey(change));
    else metafields.set(fullKey(change), { ...change, value, compareDigest: "" });
  }
  const isRedefined = changes.some((change) => fullKey(change) === fullKey(SCHEMA_METAFIELD));
  return { ...state, ...(isRedefined ? readShopState(state.shopId, metafields) : { metafields }) };
}
