import { Drop } from "liquidjs";
import { pictureUrl } from "../cdn/pictures.ts";
import { jsonValueOf, LEGACY_TYPES } from "../metafields/value-types.ts";
import type { Platform } from "../platform.ts";
import {
  domainOf,
  numericId,
  shopOwner,
  type Metafield,
  type Product,
  type Resource,
  type ShopData,
} from "../shops/shop.ts";

export interface Storefront {
  platform: Platform;
  shop: ShopData;
}

function liquidValue(type: string, json: unknown): unknown {
  if (type.startsWith("list.")) return (json as unknown[]).map((item) => liquidValue(type.slice("list.".length), item));
  return type === "number_decimal" ? Number(json) : json;
}

/** A metafield of a current type prints as its text, and gives up its content only through `.value`. */
class MetafieldDrop extends Drop {
  readonly type: string;
  readonly value: unknown;
  readonly #text: string;

  constructor(metafield: Metafield) {
    super();
    this.type = metafield.type;
    this.value = liquidValue(metafield.type, jsonValueOf(metafield));
    this.#text = metafield.value;
  }

  override valueOf(): string {
    return this.#text;
  }
}

function metafieldsDrop(owner: Resource): object {
  const namespaces = Map.groupBy(owner.metafields, ({ namespace }) => namespace);
  const dropOf = (metafield: Metafield): unknown =>
    LEGACY_TYPES.includes(metafield.type) ? jsonValueOf(metafield) : new MetafieldDrop(metafield);
  return Object.fromEntries(
    [...namespaces].map(([namespace, metafields]) => [
      namespace,
      Object.fromEntries(metafields.map((metafield) => [metafield.key, dropOf(metafield)])),
    ]),
  );
}

export function productDrop({ platform }: Storefront, product: Product): object {
  return {
    id: numericId(product.id),
    handle: product.handle,
    title: product.title,
    description: product.description,
    type: product.productType,
    vendor: product.vendor,
    tags: product.tags,
    price: Math.round(Number(product.price) * 100),
    url: `/products/${product.handle}`,
    featured_image: product.picture && pictureUrl(platform, product.picture),
    metafields: metafieldsDrop(product),
  };
}

export function shopDrop({ shop }: Storefront): object {
  return { name: shop.title, permanent_domain: domainOf(shop), metafields: metafieldsDrop(shopOwner(shop)) };
}
