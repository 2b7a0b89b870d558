import { countOf } from "./count-of";
import type { JsonObject } from "./json";

/** What the admin shows of a product or any other owner. */
export interface ResourceSummary {
  id: string;
  title: string;
  /** What the storefront asks for it by. Null for what is never on the storefront. */
  handle: string | null;
  imageUrl: string | null;
  /** Why shoppers can't see it, in a word or two. Null where they can. */
  hiddenAs: string | null;
  /** Its path on the storefront, or a file's address. */
  url?: string;
  /** For a variant. */
  product?: { id: string; handle: string; variantTitle: string };
  /** For a metaobject that the proxy serves. */
  entry?: { type: string; fields: JsonObject };
  file?: { mimeType: string | null; alt: string; width: number | null; height: number | null };
}

/** A resource that a value points at: by its id or, as Accentuate stores it, by its handle. */
export interface ResourceLink {
  kind: string;
  id?: string;
  handle?: string;
}

/** By `targetKey`. Null is for a resource that was looked for and is gone. */
export type LinkIndex = Record<string, ResourceSummary | null>;

export function linkKey({ kind, id, handle = "" }: ResourceLink): string {
  return id ?? `${kind}:${handle}`;
}

export interface ScopeSummary {
  name: string;
  label: string;
  plural: string;
  /** Whether applies-to conditions can be set. */
  hasProduct: boolean;
  /** Whether its fields must stay off the storefront. */
  isPrivate: boolean;
}

export type ScopeName = Pick<ScopeSummary, "name" | "label" | "plural">;

/** Such as "12 products". */
export function countOwners(count: number, { name, label, plural }: ScopeName): string {
  return name === "shop" ? "your store" : countOf(count, label.toLowerCase(), plural.toLowerCase());
}

/** Of a handle such as `journal/how-to-brew`. */
export function lastPartOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function numericId(gid: string): string {
  return lastPartOf(gid);
}

/** Its page in the admin. */
export function ownerPath(scope: string, id: string): string {
  return `/app/owners/${scope}/${numericId(id)}`;
}

export interface ShopDetails {
  /** The storefront's. */
  url: string;
  currencyCode: string;
  timeZone: string;
  /** The primary one first. */
  locales: { locale: string; name: string; published: boolean }[];
  metaobjectTypes: { id: string; type: string; name: string }[];
}

/** An optional access scope, which is requested when a merchant asks what their theme shows. */
export const THEME_ACCESS = "read_themes";

/** Another, which is requested when a merchant first translates a resource field. It includes reading. */
export const TRANSLATIONS_ACCESS = "write_translations";

/** The kinds of resource that Accentuate points at by their handles. Each is also a field type. */
export const HANDLE_TYPES = ["product", "collection", "page", "blog", "article"];

/** The optional access that defining metaobjects takes. */
export const MIRROR_ACCESS = "write_metaobject_definitions";

/** The optional access that the profile page's extension needs. The second includes the first. */
export const ACCOUNT_ACCESS = { read: "customer_read_customers", write: "customer_write_customers" };
