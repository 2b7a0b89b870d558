import { Drop } from "liquidjs";
import { pictureUrl } from "../cdn/pictures.ts";
import { jsonValueOf, LEGACY_TYPES } from "../metafields/value-types.ts";
import type { Platform } from "../platform.ts";
import {
  domainOf,
  findResource,
  isOnStorefront,
  numericId,
  shopOwner,
  type Metafield,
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

function detailsOf(storefront: Storefront, resource: Resource): object {
  const { platform, shop } = storefront;
  switch (resource.kind) {
    case "Product": {
      const { description, productType, vendor, tags, price, handle, picture } = resource;
      const image = picture && pictureUrl(platform, picture);
      return {
        description,
        type: productType,
        vendor,
        tags,
        price: Math.round(Number(price) * 100),
        url: `/products/${handle}`,
        featured_image: image,
      };
    }
    case "Collection": {
      const products = resource.productIds
        .flatMap((id) => findResource(shop, "Product", id) ?? [])
        .filter(isOnStorefront);
      return {
        url: `/collections/${resource.handle}`,
        products: products.map((product) => resourceDrop(storefront, product)),
      };
    }
    default:
      return {};
  }
}

export function resourceDrop(storefront: Storefront, resource: Resource): object {
  const names = "handle" in resource && { handle: resource.handle, title: resource.title };
  return {
    id: numericId(resource.id),
    ...names,
    ...detailsOf(storefront, resource),
    metafields: metafieldsDrop(resource),
  };
}

export function shopDrop({ shop }: Storefront): object {
  return { name: shop.title, permanent_domain: domainOf(shop), metafields: metafieldsDrop(shopOwner(shop)) };
}
