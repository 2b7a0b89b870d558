import type { Plan } from "../admin-api/cost-bucket.ts";
import type { Locales } from "./settings.ts";

export interface Translation {
  /** Which of a metaobject's fields it translates. */
  key?: string;
  locale: string;
  value: string;
  outdated: boolean;
  updatedAt: string;
}

export interface Metafield {
  id: number;
  namespace: string;
  key: string;
  type: string;
  value: string;
  createdAt: string;
  updatedAt: string;
  translations?: Translation[];
}

export type Validation = Record<"name" | "value", string>;

export type Capability =
  "adminFilterable" | "analyticsQueryable" | "cartToOrderCopyable" | "smartCollectionCondition" | "uniqueValues";

export interface DefinitionAccess {
  admin: "MERCHANT_READ" | "MERCHANT_READ_WRITE" | "PUBLIC_READ_WRITE";
  storefront: "NONE" | "PUBLIC_READ";
  customerAccount: "NONE" | "READ" | "READ_WRITE";
}

export interface MetafieldDefinition {
  id: number;
  ownerType: string;
  namespace: string;
  key: string;
  name: string;
  description: string | null;
  type: string;
  validations: Validation[];
  /** Only what was chosen. The rest has Shopify's defaults. */
  access?: Partial<DefinitionAccess>;
  /** Those that are switched on. */
  capabilities?: Capability[];
  constraints?: { key: string | null; values: string[] };
  pinnedPosition?: number;
  templateId?: number;
}

interface OwnerBase {
  id: string;
  metafields: Metafield[];
}

export interface ShopOwner extends OwnerBase {
  kind: "Shop";
}

export interface Product extends OwnerBase {
  kind: "Product";
  handle: string;
  title: string;
  description: string;
  status: "ACTIVE" | "ARCHIVED" | "DRAFT" | "UNLISTED";
  /** Whether it is on the online store's channel, which matters only while it is active. */
  onOnlineStore: boolean;
  productType: string;
  vendor: string;
  tags: string[];
  /** The id of one of the sandbox's few categories. */
  category?: string | null;
  price: string;
  picture: string | null;
  variantIds: string[];
}

/** A condition on a metafield or, with no definition, on the product's tags. The sandbox has no others. */
export interface Condition {
  id: number;
  definitionId: number | null;
  relation: string;
  values: string[];
  matchType: "ALL" | "ANY";
}

export interface CollectionSource {
  id: number;
  title: string;
  matchType: "ALL" | "ANY";
  conditions: Condition[];
}

export interface Collection extends OwnerBase {
  kind: "Collection";
  handle: string;
  title: string;
  onOnlineStore: boolean;
  productIds: string[];
  sources?: CollectionSource[];
}

export interface ProductVariant extends OwnerBase {
  kind: "ProductVariant";
  productId: string;
  title: string;
  sku?: string;
}

interface Content<Kind> extends OwnerBase {
  kind: Kind;
  handle: string;
  title: string;
}

export type Article = Content<"Article"> & { blogId: string; isPublished: boolean };

interface FileOf<Kind> extends OwnerBase {
  kind: Kind;
  filename: string;
  mimeType: string;
  alt: string;
  /** Base64. */
  content: string;
  size: { width: number; height: number } | null;
  readyAt: number;
}

export type ShopFile = FileOf<"MediaImage"> | FileOf<"GenericFile">;

/** The seeds have none of it. */
export interface Origin {
  appId?: number;
  createdAt?: string;
}

export interface Metaobject extends OwnerBase, Origin {
  kind: "Metaobject";
  type: string;
  handle: string;
  status: "ACTIVE" | "DRAFT";
  /** By key. An empty field has none. */
  values: Record<string, string>;
  translations?: Translation[];
  updatedAt: string;
}

export interface MetaobjectField extends Pick<
  MetafieldDefinition,
  "key" | "name" | "description" | "type" | "validations"
> {
  required: boolean;
}

export interface MetaobjectDefinition extends Origin {
  id: string;
  type: string;
  name: string;
  description: string | null;
  displayNameKey: string | null;
  storefront: "PUBLIC_READ" | "NONE";
  /** Only an app's own type can have it. */
  admin?: "MERCHANT_READ" | "MERCHANT_READ_WRITE";
  isPublishable: boolean;
  isTranslatable?: boolean;
  updatedAt?: string;
  fields: MetaobjectField[];
}

export type Resource =
  | ShopOwner
  | Product
  | ProductVariant
  | Collection
  | (Content<"Page"> & { isPublished: boolean })
  | Content<"Blog">
  | Article
  | (OwnerBase & { kind: "Customer"; displayName: string })
  | (OwnerBase & { kind: "Order"; name: string })
  | (OwnerBase & { kind: "AppInstallation"; appId: number })
  | ShopFile
  | Metaobject;
export type ResourceKind = Resource["kind"];
export type ResourceOf<Kind extends ResourceKind> = Extract<Resource, { kind: Kind }>;

interface Token {
  token: string;
  expiresAt: number;
}

/** A webhook that the app has asked for through the Admin API. */
export interface Subscription {
  id: string;
  topic: string;
  uri: string;
  filter: string;
}

export interface Installation {
  scopes: string[];
  subscriptions?: Subscription[];
  accessTokens: Token[];
  /** The newest, and the one it replaced, which keeps working until the newest is used. */
  refreshTokens: Token[];
}

/** An app block in one of the theme's templates or, with no template, an app embed that is switched on. */
export interface ThemeBlock {
  id: number;
  handle: string;
  template: string | null;
  /** It is inside each product card of that template. Only a theme of Horizon's kind has such blocks. */
  isInCard?: boolean;
  settings: Record<string, string | number | boolean>;
}

/** Everything about a shop that survives a restart. */
export interface ShopData {
  /** It sets how fast the app may call the Admin API. */
  plan?: Plan;
  /** The app that is installed here is one that Shopify has approved for reviews. */
  hasReviewAccess?: boolean;
  /** Its pages are rendered by the theme that reads Accentuate's fields. */
  hasLegacyTheme?: boolean;
  name: string;
  title: string;
  id: string;
  lastId: number;
  resources: Map<string, Resource>;
  definitions: MetafieldDefinition[];
  metaobjectDefinitions: MetaobjectDefinition[];
  themeBlocks: ThemeBlock[];
  /** What was pasted into the product card of the theme of Dawn's kind. */
  cardLiquid?: string;
  installation: Installation | null;
  /** Where they aren't the usual ones. */
  locales?: Locales;
  timeZone?: string;
  /** By app id. */
  appInstallationIds?: Record<number, string>;
}

export function domainOf(shop: ShopData): string {
  return `${shop.name}.myshopify.com`;
}

export function nextId(shop: ShopData): number {
  return (shop.lastId += 1);
}

export function gid(kind: string, id: number): string {
  return `gid://shopify/${kind}/${id}`;
}

export function numericId(id: string): number {
  return Number(id.slice(id.lastIndexOf("/") + 1));
}

export function timestamp(): string {
  return new Date().toISOString().replace(/\.\d+Z$/, "Z");
}

export function resourcesOf<Kind extends ResourceKind>(shop: ShopData, kind: Kind): ResourceOf<Kind>[] {
  return [...shop.resources.values()].filter((resource): resource is ResourceOf<Kind> => resource.kind === kind);
}

export function findResource<Kind extends ResourceKind>(
  shop: ShopData,
  kind: Kind,
  id: string,
): ResourceOf<Kind> | undefined {
  const resource = shop.resources.get(id);
  return resource?.kind === kind ? (resource as ResourceOf<Kind>) : undefined;
}

export function shopOwner(shop: ShopData): Resource {
  const owner = shop.resources.get(shop.id);
  if (!owner) throw new Error(`${shop.name} has lost its own record.`);
  return owner;
}

export function isOnStorefront(resource: Product | Collection): boolean {
  return resource.onOnlineStore && (resource.kind !== "Product" || ["ACTIVE", "UNLISTED"].includes(resource.status));
}

type Details<Kind extends ResourceKind> = Omit<ResourceOf<Kind>, "kind" | "id" | "metafields">;

export function addResource<Kind extends ResourceKind>(
  shop: ShopData,
  kind: Kind,
  details: Details<Kind>,
): ResourceOf<Kind> {
  const resource = { ...details, kind, id: gid(kind, nextId(shop)), metafields: [] } as unknown as ResourceOf<Kind>;
  shop.resources.set(resource.id, resource);
  return resource;
}
