import type { ImageSettings } from "~/model/base/images";
import { mapValues } from "~/model/base/json";
import type { Syntax } from "~/model/base/metafield";
import type { LinkIndex } from "~/model/base/resource";
import { versionOf } from "~/model/base/version.server";
import { buildContent, linksIn } from "~/model/content/public/public-content";
import { publicView } from "~/model/content/public/public-view.server";
import { referenceKey } from "~/model/content/references/references";
import type { PublicContent } from "~/model/content/public/resolve";
import { fieldsOf, type ResourceField } from "~/model/content/definitions/schema";
import type { PublicField } from "~/model/content/resource-fields/public-values";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { imageSettingsOf } from "~/model/content/shop/image-settings";
import type { ShopState } from "~/model/content/shop/shop-state";
import { translationSets } from "~/model/content/translations/translations";
import { findFieldType } from "~/model/field-types";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { expandEntries } from "./expand-entries.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { fingerprintOf } from "~/store/known-state.server";
import { contentVersion } from "./content-version.server";
import { buildOverlays, type Overlays } from "./overlays.server";
import { loadFollowedFields, publicFieldsByScope } from "./public-fields.server";

/** What the public content depends on besides the shop's metafields. */
export interface SnapshotContext {
  targets: LinkIndex;
  /** The published languages, the primary one first. Empty where no field needs them. */
  locales: string[];
  /** Resource fields as Shopify defines them now. Without it, they are taken as the app recorded them. */
  followed?: ResourceField[];
}

/** All that the proxy knows of a shop. Private content never enters it. */
export interface Snapshot extends Omit<SnapshotContext, "followed"> {
  version: string;
  content: PublicContent;
  overlays?: Overlays;
  /** By scope, the `namespace.name` of its reference fields. */
  referenceKeys: Record<string, string[]>;
  /** By scope and key. Version 0.1.0 stored none. */
  referenceLabels?: Record<string, string>;
  formerReferenceLabels?: Record<string, string[]>;
  /** By scope, the public resource fields. With them comes the syntax of values that aren't stored. */
  resourceFields?: Record<string, PublicField[]>;
  syntax?: Syntax;
  /** A point is served only with its image. */
  images?: ImageSettings;
}

/** Costs nothing for a shop whose fields need none of it. */
export async function loadSnapshotContext(admin: Admin, state: ShopState): Promise<SnapshotContext> {
  const { globals } = state.schema;
  const followed = await loadFollowedFields(admin, state);
  const isMultilingual =
    translationSets(state).length + followed.length > 0 ||
    globals.flatMap(fieldsOf).some(({ type }) => findFieldType(type)?.localize !== undefined);
  const locales = isMultilingual ? (await loadShopDetails(admin)).locales.filter(({ published }) => published) : [];
  return {
    targets: await expandEntries(admin, await loadLinks(admin, linksIn(state, globals, false)), imageSettingsOf(state)),
    locales: locales.map(({ locale }) => locale),
    followed,
  };
}

/** What each snapshot was built from. It isn't stored, since another version of the app may build another. */
const sources = new WeakMap<Snapshot, string>();

/** Gives `earlier` itself where nothing that it was built from has changed. */
export async function buildSnapshot(
  shop: string,
  state: ShopState,
  { targets, locales, followed = recordedFields(state) }: SnapshotContext,
  earlier?: Snapshot,
): Promise<Snapshot> {
  const resourceFields = publicFieldsByScope(followed, state);
  const source = versionOf([fingerprintOf(state), targets, locales, resourceFields]);
  if (earlier && sources.get(earlier) === source) return earlier;
  const images = imageSettingsOf(state);
  const content = await withRendering(shop, () =>
    buildContent(state, { view: publicView({ targets, locales, images }) }),
  );
  const referenceKeys: Record<string, string[]> = {};
  for (const [scope, fields] of Map.groupBy(state.schema.referenceFields, (field) => field.scope)) {
    referenceKeys[scope] = fields.map(referenceKey);
  }
  const referenceFields = Object.fromEntries(
    state.schema.referenceFields.map((field) => [`${field.scope} ${referenceKey(field)}`, field]),
  );
  const overlays = await withRendering(shop, () =>
    buildOverlays(state, { targets, locales, images }, earlier?.overlays),
  );
  const snapshot = {
    version: contentVersion({ content, overlays, resourceFields, images }),
    ...(resourceFields && { resourceFields, syntax: state.schema.syntax }),
    content,
    overlays,
    referenceKeys,
    referenceLabels: mapValues(referenceFields, ({ label }) => label),
    formerReferenceLabels: mapValues(referenceFields, ({ formerLabels = [] }) => formerLabels),
    targets,
    locales,
    images,
  };
  sources.set(snapshot, source);
  return snapshot;
}
