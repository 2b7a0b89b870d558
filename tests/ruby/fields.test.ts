import { readFileSync } from "node:fs";
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { appObject } from "../../scripts/ruby-liquid.ts";
import { LAYOUTS } from "../support/blocks";
import { asParsed, byValue, PENDING, renderedFields, shopWithEveryField } from "../support/own-fields";
import { renderInRuby } from "../support/ruby";

const OBJECTS = {
  all_products: ["plain-mug", "earl-grey", "green-tea"],
  collections: ["teas"],
  pages: ["about"],
  blogs: ["journal"],
  articles: ["journal/how-to-brew"],
};

/** What the sandbox gives the tea's page, as plain data. */
async function dataOf(shop) {
  const read = async (paths: string[]) =>
    JSON.parse(await shop.liquid(`[${paths.map((path) => `{{ ${path} | json }}`).join()}]`, "green-tea"));
  const stored = Object.entries(await shop.metafields("green-tea")).filter(([key]) => key.startsWith("custom."));
  const isLegacy = (type: string) => /^(json_)?string$/.test(type);
  const values = await read(
    stored.map(([key, { type }]) => `product.metafields.${key}${isLegacy(type) ? "" : ".value"}`),
  );
  const custom = Object.fromEntries(
    stored.map(([key, { type }], index) => [
      key.slice(7),
      isLegacy(type) ? values[index] : { type, value: values[index] },
    ]),
  );
  const data = {
    app: appObject(Object.entries(await shop.control("app-data"))),
    product: { handle: "green-tea", metafields: { custom } },
    request: { locale: { iso_code: "en" } },
    localization: { country: { iso_code: "US" } },
    cart: { currency: { iso_code: "USD" } },
    file_urls: { "organic.svg": await shop.liquid("{{ 'organic.svg' | file_url }}") },
  };
  for (const [name, handles] of Object.entries(OBJECTS)) {
    const found = await read(handles.map((handle) => `${name}['${handle}']`));
    data[name] = Object.fromEntries(handles.map((handle, index) => [handle, found[index]]));
  }
  // JSON can't hold the way from a variant back to its product.
  const withProduct = (_key: string, value) =>
    value?.title === "250 g" ? { ...value, product: { title: "Green tea" } } : value;
  return JSON.parse(JSON.stringify(data), withProduct);
}

test.each(["native", "accentuate"])(
  "Shopify's own Liquid prints every type of field as the app does, in %s syntax",
  async (syntax) => {
    const { shop } = await shopWithEveryField(syntax);
    const data = await dataOf(shop);
    const source = readFileSync("extensions/theme/blocks/references.liquid", "utf8");
    const settingsFor = (layout: string) => ({ reference_field: "", layout, in_html: true, reserved_height: 0 });
    const printed = renderInRuby(
      LAYOUTS.map((layout) => ({ source, data: { ...data, block: { settings: settingsFor(layout) } } })),
    );
    for (const [index, layout] of LAYOUTS.entries())
      expect(byValue(asParsed(JSDOM.fragment(printed[index]).querySelector("global-fields-block").innerHTML))).toEqual(
        byValue((await renderedFields(shop, "product=green-tea", { layout })) + PENDING),
      );
  },
);
