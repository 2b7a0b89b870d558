import { isObject, mapValues, type Json } from "~/model/base/json";

function fromShopify(value: Json): Json {
  if (Array.isArray(value)) return value.map(fromShopify);
  if (!isObject(value)) return value;
  const { type, shopifyUrl } = value;
  return type === "image" && shopifyUrl ? { ...value, url: shopifyUrl, srcset: null } : mapValues(value, fromShopify);
}

/** Public content for a preview in the admin, which asks nothing of the image service. */
export function withoutService<Content>(content: Content): Content {
  return fromShopify(content as Json) as Content;
}
