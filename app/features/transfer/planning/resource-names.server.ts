import { unescape } from "node:querystring";
import { isSameText } from "~/model/base/compare-text";
import { normalize } from "~/model/base/normalize";
import {
  linkKey,
  numericId,
  type LinkIndex,
  type ResourceLink,
  type ResourceSummary,
  type ShopDetails,
} from "~/model/base/resource";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { SheetContext } from "~/model/field-types/contracts/sheet-contract";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { requireLinkableKind } from "~/platform/shopify/resources/linkable-kinds.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { findEntriesByHandle } from "~/platform/shopify/custom-data/metaobjects.server";
import { inBatches } from "~/platform/shopify/queries/paging";
import { Resources } from "~/platform/shopify/resources/resources.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import { findVariantsByName } from "~/platform/shopify/owners/variants.server";
import { withRendering } from "~/platform/threads/with-rendering.server";
import { giveWay } from "~/platform/runtime/give-way.server";
import { preferExact } from "./headings";

export type ShopContext = Omit<SheetContext, "validations"> & { url: string };

interface Lookup {
  kind: string;
  name: string;
  /** A metaobject's definition. */
  type?: string;
}

const NAMES_PER_SEARCH = 50;
/** For the length of one request or job, which may read thousands of batches. */
const knownDetails = new WeakMap<Admin, Pick<ShopContext, "currencyCode" | "timeZone" | "url">>();

/** Spares `withSheetContext` a call, where they have just been read. */
export function knowDetails(admin: Admin, details: ShopDetails): void {
  knownDetails.set(admin, details);
}

/** A variant has no handle, so it goes by its product's and its own title: `green-tea/100 g`. */
export function portableName({ id, handle, product }: Pick<ResourceSummary, "id" | "handle" | "product">): string {
  return product ? `${product.handle}/${product.variantTitle}` : (handle ?? id);
}

/** Matrixify puts a dot where the app has a slash, and an entry's type before its handle. Shopify names a file by its address. */
export function ownSpelling({ kind, name, type }: Lookup): string {
  if (kind === "variant" || kind === "article") return name.replace(/^([^\s/.:]+)\.(?=.)/, "$1/");
  if (kind === "file") return unescape(/^https:\/\/cdn\.shopify\.com\/[^?]*\/([^/?]+)/.exec(name)?.[1] ?? "") || name;
  return type && name.startsWith(`${type}.`) ? name.slice(type.length + 1) : name;
}

const lookupKey = ({ kind, type = "", name }: Lookup): string => `${kind} ${type} ${name}`;

async function candidatesFor(admin: Admin, { kind, type = "" }: Lookup, names: string[]): Promise<ResourceSummary[]> {
  const resources = new Resources(admin, requireLinkableKind(kind));
  const lowered = [...new Set(names.map((name) => normalize(name, "NFKC").toLowerCase()))];
  if (kind === "variant") return findVariantsByName(admin, lowered);
  if (kind === "metaobject")
    return resources.findMany((await findEntriesByHandle(admin, type, lowered)).map(({ id }) => id));
  if (requireLinkableKind(kind).identifierField) return [...(await resources.findByHandles(lowered)).values()];
  return Array.fromAsync(resources.where(kind === "file" ? { filename: names } : { handle: lowered.map(numericId) }));
}

async function findByNames(admin: Admin, lookups: Lookup[]): Promise<Map<string, ResourceSummary[]>> {
  const found = new Map<string, ResourceSummary[]>();
  for (const group of Map.groupBy(lookups, ({ kind, type = "" }) => `${kind} ${type}`).values()) {
    for (const batch of inBatches(group, NAMES_PER_SEARCH)) {
      const candidates = batch[0]
        ? await candidatesFor(
            admin,
            batch[0],
            batch.map(({ name }) => name),
          )
        : [];
      for (const lookup of batch) {
        const isCalled = (resource: ResourceSummary): boolean =>
          [portableName(resource), lookup.kind === "article" && numericId(resource.handle ?? "")].some(
            (name) => name && isSameText(name, lookup.name),
          );
        found.set(lookupKey(lookup), preferExact(candidates.filter(isCalled), lookup.name, portableName));
      }
    }
  }
  return found;
}

/**
 * Runs `work` twice: first to learn which resources it asks about, and then with the answers.
 * That keeps the cell forms synchronous, and the lookups in a few batches.
 */
export async function withSheetContext<Result>(
  admin: Admin,
  work: (shopContext: ShopContext) => Result,
): Promise<Result> {
  const { currencyCode, timeZone, url } = knownDetails.get(admin) ?? (await loadShopDetails(admin));
  knownDetails.set(admin, { currencyCode, timeZone, url });
  const targets = new Map<string, ResourceLink>();
  const lookups = new Map<string, Lookup>();
  let index: LinkIndex = {};
  let named = new Map<string, ResourceSummary[]>();
  const lookUp = (target: ResourceLink): ResourceSummary | null | undefined => {
    targets.set(linkKey(target), target);
    return index[linkKey(target)];
  };
  const shopContext: ShopContext = {
    currencyCode,
    timeZone,
    url,
    nameOf(target) {
      const resource = lookUp(target);
      return resource ? portableName(resource) : (target.id ?? target.handle ?? "");
    },
    find(kind, name, { metaobjectType: type }) {
      const lookup = { kind, name: ownSpelling({ kind, name, type }), type };
      if (!name.startsWith("gid://")) lookups.set(lookupKey(lookup), lookup);
      const [resource, rival] = named.get(lookupKey(lookup)) ?? [
        name.startsWith("gid://") && lookUp({ kind, id: name }),
      ];
      if (rival) return new Invalid(`More than one ${kind} is called “${name}”. Write its ID instead.`);
      return resource || new Invalid(`This store has no ${kind} “${name}”.`);
    },
  };
  await withRendering(admin.shop, () => work(shopContext));
  await giveWay();
  [index, named] = [await loadLinks(admin, [...targets.values()]), await findByNames(admin, [...lookups.values()])];
  for (const resource of [...named.values()].flat()) index[resource.id] = resource;
  return withRendering(admin.shop, () => work(shopContext));
}
