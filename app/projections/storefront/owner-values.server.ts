// Owners' own values, as the proxy keeps and serves them. They are cached as references are: a list under each key.
import type { ImageSettings } from "~/model/base/images";
import { own, type Json, type JsonObject } from "~/model/base/json";
import { indexMetafields, splitKey, type Metafield, type Syntax } from "~/model/base/metafield";
import { linkKey, type LinkIndex } from "~/model/base/resource";
import { versionOf } from "~/model/base/version.server";
import type { DecodedTable } from "~/model/content/codec/decode";
import { fieldsOf } from "~/model/content/definitions/schema";
import { apply } from "~/model/content/edits/apply.server";
import { publicFields } from "~/model/content/edits/effects";
import { linksIn } from "~/model/content/public/public-content";
import { publicView } from "~/model/content/public/public-view.server";
import type { ReferenceLists } from "~/model/content/references/references";
import { inheritedField } from "~/model/content/resource-fields/fallback";
import { metafieldKeysOf } from "~/model/content/resource-fields/owner-state";
import { publicValues, type PublicField } from "~/model/content/resource-fields/public-values";
import { keysTranslatedByShopify } from "~/model/content/resource-fields/shopify-translations";
import type { Schedule } from "~/model/content/schedules/schedules";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { localesFor, translationLocales } from "~/model/content/translations/localize";
import { storedTranslations, translatedGlobal } from "~/model/content/translations/translations";
import { textAt } from "~/model/field-types/shared/json-form";
import { SHOPPER_RETRIES, type Admin } from "~/platform/shopify/client/admin-client.server";
import { batched } from "~/platform/shopify/client/batched.server";
import { ShopifyRefused } from "~/platform/shopify/client/errors";
import { adminFor } from "~/platform/shopify/client/gateway.server";
import { withTranslations } from "~/platform/shopify/metafields/read-translations.server";
import { exclusionsAmong } from "~/platform/shopify/owners/excluded-fields.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import type { Resource } from "~/platform/shopify/resources/resources.server";
import { requireScope, scopeOfId, type Scope } from "~/platform/shopify/resources/scopes.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import type { ValuesChange } from "~/store/events.server";
import { expandEntries } from "./expand-entries.server";
import { findOwners } from "./find-owners.server";
import type { Fresh } from "./freshness.server";
import { contentIn } from "./overlays.server";
import {
  invalidateOwners,
  keepOwners,
  lastChangeOf,
  toOwners,
  type CachedOwner,
  type OwnerGroup,
} from "./owner-store.server";
import { getSnapshot } from "./snapshot-store.server";
import type { Snapshot } from "./snapshot.server";

/** What an owner's values depend on besides its metafields. */
interface Surroundings {
  targets: LinkIndex;
  excluded: string[];
  /** A variant's product's handle. */
  product?: string;
  readAt: number;
}

type ValuesGroup = OwnerGroup & {
  fields: PublicField[];
  locales: string[];
  /** Only where a field points at entries, whose images are among the surroundings. */
  images?: ImageSettings;
};

/** It changes with the fields, so that surroundings which were read for other fields are read again. */
function surroundingsKey({ fields, locales, images }: Pick<ValuesGroup, "fields" | "locales" | "images">): string {
  const outlines = fields.map((field) => [field.name, field.appliesTo, fieldsOf(field).map(({ type }) => type)]);
  return `#${locales.join()} ${versionOf(images ? [outlines, images] : outlines)}`;
}

function stateOf(fields: PublicField[], metafields: Metafield[], syntax: Syntax = "native"): ShopState {
  const schema = { syntax, globals: fields, referenceFields: [] };
  return { shopId: "", metafields: indexMetafields(metafields), schema, isSchemaKnown: true, readOnly: null };
}

/** Without access to Shopify's translations, shoppers get the originals. */
async function translated(
  admin: Admin,
  owners: Resource[],
  fields: PublicField[],
  locales: string[],
): Promise<Resource[]> {
  const published = locales.map((locale) => ({ locale, published: true }));
  return withTranslations(admin, owners, keysTranslatedByShopify(fields), published).catch((error: unknown) => {
    if (error instanceof ShopifyRefused) return owners;
    throw error;
  });
}

async function listsFor(
  admin: Admin,
  { scope, fields, locales, images }: Omit<ValuesGroup, "keys">,
  found: Resource[],
): Promise<ReferenceLists[]> {
  const readAt = Date.now();
  const links = found.map(({ metafields }) => linksIn(stateOf(fields, [...metafields.values()]), fields, false));
  const [targets, exclusions, owners] = await Promise.all([
    loadLinks(admin, links.flat()).then((found) => expandEntries(admin, found, images)),
    exclusionsAmong(admin, scope, found, fields),
    translated(admin, found, fields, locales),
  ]);
  return owners.map(({ id, metafields, product }, index) => {
    const surroundings: Surroundings = {
      targets: Object.fromEntries((links[index] ?? []).map(linkKey).map((key) => [key, targets[key] ?? null])),
      excluded: (exclusions.get(id) ?? []).map(({ name }) => name),
      product: product?.handle,
      readAt,
    };
    const stored = metafieldKeysOf(fields, locales).map((key) => {
      const { type, value, translations = [] } = metafields.get(key) ?? {};
      return [
        key,
        type ? [type, value, Object.fromEntries(translations.map((each) => [each.locale, each.value]))] : [],
      ];
    });
    return Object.fromEntries([
      ...stored,
      [surroundingsKey({ fields, locales, images }), [surroundings]],
    ]) as ReferenceLists;
  });
}

function valuesGroup(shop: string, scope: Scope, { resourceFields, locales, images }: Snapshot): ValuesGroup {
  const fields = own(resourceFields, scope.name) ?? [];
  const hasEntries = fields.flatMap(fieldsOf).some(({ type }) => type === "metaobject");
  const group = { shop, scope, fields, locales: locales.slice(1), images: hasEntries ? images : undefined };
  const keys = metafieldKeysOf(group.fields, group.locales);
  return {
    ...group,
    keys: [...keys, surroundingsKey(group)],
    values: { keys, read: (admin, owners) => listsFor(batched(admin), group, owners) },
  };
}

/** With Shopify's translation into the first of `locales` that has one, in place of each value. */
function metafieldsIn(lists: ReferenceLists, locales: string[]): Metafield[] {
  return Object.entries(lists).flatMap(([key, [type, value, translations]]) => {
    if (typeof type !== "string" || typeof value !== "string") return [];
    const translation = locales.map((locale) => textAt(translations, locale)).find(Boolean);
    return { ...splitKey(key), type, value: translation ?? value, compareDigest: "" };
  });
}

/** The app's own translations go by row, so they are laid over the decoded rows. */
function tablesIn(state: ShopState, field: PublicField, locales: string[]): DecodedTable[] {
  const tables = decodeGlobal(state, field);
  if (!locales.some((locale) => storedTranslations(state, field.name, locale))) return tables;
  const { content } = translatedGlobal(state, field, locales);
  return tables.map((decoded) => ({ ...decoded, rows: own(content, decoded.table.name) ?? decoded.rows }));
}

function surroundingsIn(group: ValuesGroup, lists: ReferenceLists | null): Surroundings | undefined {
  return own(lists ?? {}, surroundingsKey(group))?.[0] as Surroundings | undefined;
}

/** One that points at something which has changed since is read again, since that may be off the storefront now. */
async function findCurrent(group: ValuesGroup, handles: string[]): Promise<Map<string, CachedOwner>> {
  const owners = await findOwners(group, handles);
  const outdated = [...owners.values()].flatMap(({ id, value }) => {
    const { targets = {}, readAt = 0 } = surroundingsIn(group, value) ?? {};
    const ids = Object.values(targets).flatMap((target) =>
      target ? [target.id, target.product?.id ?? []].flat() : [],
    );
    return id && ids.some((target) => lastChangeOf(group, "", target) > readAt) ? { id } : [];
  });
  if (outdated.length === 0) return owners;
  await invalidateOwners(group.shop, outdated);
  return findOwners(group, handles);
}

/** For a variant's field, what its product shows in the same one. */
export function inheritedFrom(
  { resourceFields }: Snapshot,
  product: JsonObject | null | undefined,
): (field: PublicField) => Json {
  return (field) =>
    product && inheritedField(field, own(resourceFields, "product") ?? []) ? (own(product, field.name) ?? null) : null;
}

type ShownValues = Fresh<JsonObject | null> & { id?: string };

/** By handle, what each owner shows. Null is for one that is unknown or unpublished. `previewed` are the edits of a schedule. */
export async function findValues(
  shop: string,
  scope: Scope,
  handles: string[],
  view: { snapshot: Snapshot; locale: string | undefined; previewed?: Schedule["owners"] },
): Promise<Map<string, ShownValues>> {
  const { snapshot, locale, previewed } = view;
  const group = valuesGroup(shop, scope, snapshot);
  const owners = await findCurrent(group, handles);
  const productFields = own(snapshot.resourceFields, "product") ?? [];
  const mayInherit = group.fields.some((field) => inheritedField(field, productFields));
  const parents = [...owners.values()].flatMap(
    ({ value }) => (mayInherit && surroundingsIn(group, value)?.product) || [],
  );
  const products =
    parents.length > 0 ? await findValues(shop, requireScope("product"), [...new Set(parents)], view) : undefined;
  const shared = contentIn(snapshot, locale);

  const languages = translationLocales(locale, snapshot.locales);
  const present = ({ value: lists, freshUntil, id = "" }: CachedOwner): ShownValues => {
    if (!lists) return { value: null, freshUntil };
    const { targets = {}, excluded = [], product: handle = "" } = surroundingsIn(group, lists) ?? {};
    const stored = stateOf(group.fields, metafieldsIn(lists, languages), snapshot.syntax);
    const edits = own(previewed, id);
    const state = edits
      ? apply(stored, edits, { overwrites: true, converts: true, guardsPrivacy: true }).after
      : stored;
    const product = products?.get(handle);
    const value = publicValues(group.fields, {
      tablesOf: (field) => tablesIn(state, field, languages),
      view: publicView({ targets, locales: snapshot.locales, images: snapshot.images }),
      inherited: inheritedFrom(snapshot, product?.value),
      locales: localesFor(locale, snapshot.locales),
      ...{ excluded, shared },
    });
    return { id, value, freshUntil: Math.min(freshUntil, products ? (product?.freshUntil ?? 0) : Infinity) };
  };
  return withRendering(shop, () => new Map([...owners].map(([handle, owner]) => [handle, present(owner)])));
}

/** Makes values that the app has just written the ones that the next request sees. The owner's older ones are dropped by now. */
export async function publishValues(shop: string, { owner, after, stored }: ValuesChange): Promise<void> {
  const { id, handle, isVisible, product } = owner;
  if (!handle || !isVisible || publicFields(after.schema).length === 0) return;
  const group = valuesGroup(shop, scopeOfId(id), (await getSnapshot(shop)).value);
  const readAt = Date.now() + 1;
  const resource = { id, handle, product, title: "", imageUrl: null, hiddenAs: null, metafields: stored };
  await keepOwners(
    group,
    await toOwners(adminFor(shop, SHOPPER_RETRIES), group, new Map([[handle, resource]])),
    readAt,
  );
}
