import type { TestShop } from "./test-shop";

export function sendTranslation(shop: TestShop, name: string, locale: string, body: object, version = "*") {
  return shop.request(`globals/${name}?locale=${locale}`, {
    method: "PUT",
    headers: { "If-Match": version },
    body: JSON.stringify(body),
  });
}

export async function translate(
  shop: TestShop,
  name: string,
  value: unknown,
  { locale = "fr", labels }: { locale?: string; labels?: object } = {},
) {
  const response = await sendTranslation(shop, name, locale, { value, labels });
  if (response.status !== 200) throw new Error(`${response.status} ${await response.text()}`);
  return response.json();
}

export function translationOf(shop: TestShop, name: string, locale = "fr") {
  return shop.api(`globals/${name}?locale=${locale}`);
}

/** The first is the primary one. One that ends in `?` isn't published. */
export function setLanguages(shop: TestShop, ...codes: string[]) {
  const locales = codes.map((code, index) => ({
    locale: code.replace("?", ""),
    name: code,
    primary: index === 0,
    published: !code.endsWith("?"),
  }));
  return shop.control("locales", { locales });
}
