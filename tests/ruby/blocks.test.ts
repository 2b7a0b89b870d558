import { readFileSync } from "node:fs";
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { LAYOUTS, printedBlocks, shopWithEveryForm } from "../support/blocks";
import { renderInRuby } from "../support/ruby";

async function inRuby(shop, references, locale: string) {
  const copy = Object.entries(await shop.control("app-data")).map(([key, text]) => [key, { value: JSON.parse(text) }]);
  const jobs = LAYOUTS.map((layout) => ({
    source: readFileSync("extensions/theme/blocks/references.liquid", "utf8"),
    data: {
      app: { metafields: { global_fields: Object.fromEntries(copy) } },
      product: { handle: "green-tea", metafields: { custom: { features: { value: { references } } } } },
      request: { locale: { iso_code: locale } },
      block: { settings: { reference_field: "", layout, in_html: true, reserved_height: 0 } },
    },
  }));
  return renderInRuby(jobs).map((html) => JSDOM.fragment(html).querySelector("global-fields-block").innerHTML);
}

test("Shopify's own Liquid prints what the sandbox's does, for every type, layout and form of reference", async () => {
  const { shop, references } = await shopWithEveryForm();
  for (const [prefix, locale] of Object.entries({ "": "en", "/fr": "fr" })) {
    const printed = (await printedBlocks(shop, `${prefix}/products/green-tea`))
      .slice(2, 8)
      .map(({ innerHTML }) => innerHTML);
    expect(printed[5]).toContain("Fair trade");
    expect(await inRuby(shop, references, locale)).toEqual(printed);
  }
});
