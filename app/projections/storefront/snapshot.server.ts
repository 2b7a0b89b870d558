import type { LinkIndex } from "~/model/base/resource";
import { versionOf } from "~/model/base/version.server";
import { buildContent, linksIn } from "~/model/content/public-content";
import { publicView } from "~/model/content/public-view.server";
import { referenceKey } from "~/model/content/references";
import type { PublicContent } from "~/model/content/resolve";
import { fieldsOf } from "~/model/content/schema";
import type { ShopState } from "~/model/content/shop-state";
import { findFieldType } from "~/model/field-types";
import type { Admin } from "~/platform/shopify/gateway.server";
import { loadLinks } from "~/platform/shopify/load-links.server";
import { loadShopDetails } from "~/platform/shopify/shop-details.server";
import { expandEntries } from "./expand-entries.server";

/** What the public content depends on besides the shop's metafields. */
export interface SnapshotContext {
  targets: LinkIndex;
  /** The published languages, the primary one first. Empty where no field needs them. */
  locales: string[];
}

/** All that the proxy knows of a shop. Private content never enters it. */
export interface Snapshot extends SnapshotContext {
  version: string;
  content: PublicContent;
  /** By scope, the `namespace.name` of its reference fields. */
  referenceKeys: Record<string, string[]>;
}

/** Costs nothing for a shop whose fields need neither. */
export async function loadSnapshotContext(admin: Admin, state: ShopState): Promise<SnapshotContext> {
  const { globals } = state.schema;
  const isMultilingual = globals.flatMap(fieldsOf).some(({ type }) => findFieldType(type)?.localize !== undefined);
  const locales = isMultilingual ? (await loadShopDetails(admin)).locales.filter(({ published }) => published) : [];
  return {
    targets: await expandEntries(admin, await loadLinks(admin, linksIn(state, globals, false))),
    locales: locales.map(({ locale }) => locale),
  };
}

export function buildSnapshot(state: ShopState, { targets, locales }: SnapshotContext): Snapshot {
  const content = buildContent(state, { view: publicView({ targets, locales }) });
  const referenceKeys: Record<string, string[]> = {};
  for (const [scope, fields] of Map.groupBy(state.schema.referenceFields, (field) => field.scope)) {
    referenceKeys[scope] = fields.map(referenceKey);
  }
  return { version: versionOf(content), content, referenceKeys, targets, locales };
}
