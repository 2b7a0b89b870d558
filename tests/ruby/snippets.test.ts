import { expect, test } from "vitest";
import { runInRuby } from "../../scripts/ruby-liquid.ts";
import { rowKey, shopWithBadges } from "../support/badges";
import { define, field, ORGANIC, saved, section, setRows, VEGAN } from "../support/merchant";
import { renderInRuby } from "../support/ruby";
import { newShop } from "../support/test-shop";
import { codeForGlobal, codeForReferenceField, textsIn } from "../support/theme-code";
import { setLanguages, translate } from "../support/translations";

const words = (html) => html.replaceAll(/\s+/g, " ").trim();

async function metafieldsOf(shop, product?: string) {
  const metafields = {};
  for (const [name, { type, value }] of Object.entries(await shop.metafields(product))) {
    const [namespace, key] = name.split(".");
    const content = type.startsWith("json") ? JSON.parse(value) : value;
    (metafields[namespace] ??= {})[key] = ["json_string", "string"].includes(type) ? content : { value: content };
  }
  return metafields;
}

async function pageData(shop, locale: string, country?: string) {
  const product = { metafields: await metafieldsOf(shop, "green-tea") };
  const published_locales = ["en", "fr", "fr-CA"].map((iso_code) => ({ iso_code }));
  return {
    shop: { metafields: await metafieldsOf(shop), published_locales },
    request: { locale: { iso_code: locale, primary: locale === "en" } },
    localization: country && { country: { iso_code: country } },
    product,
    card_product: product,
  };
}

test("Shopify's own Liquid finds the translations that the sandbox's does", async () => {
  const shop = await newShop("demo");
  await setLanguages(shop, "en", "fr", "fr-CA");
  const [{ values }] = (await shop.api("globals/features")).value;
  const icon = [{ ...values.feature_icon[0], alt: "Feuille" }];
  await translate(shop, "features", [{ key: ORGANIC.key, values: { feature_title: "Bio", feature_icon: icon } }]);
  await translate(shop, "features", [{ key: VEGAN.key, values: { feature_title: "Végane" } }], { locale: "fr-CA" });
  await translate(shop, "care_tips", [null, "Au frais"]);
  await translate(shop, "shipping_notice", "Livraison offerte");

  const metafields = await metafieldsOf(shop);
  const pages = await Promise.all(
    ["features", "care_tips", "shipping_notice"].map((name) =>
      shop.page(`/app/globals/${name}`, "app.globals.$name._index"),
    ),
  );
  const source = pages.map(({ themeCode }) => themeCode.liquid).join("\n");
  const locales = ["fr-CA", "fr", "en"];
  const published_locales = locales.map((iso_code) => ({ iso_code }));
  const printed = renderInRuby(
    locales.map((iso_code) => ({
      source,
      data: { shop: { metafields, published_locales }, request: { locale: { iso_code, primary: iso_code === "en" } } },
    })),
  );
  expect(words(printed[0])).toMatch(/Bio.*Feuille.*Végane.*Fair trade.*Keep dry.*Au frais.*Livraison/);
  for (const [index, locale] of locales.entries())
    expect(words(printed[index])).toBe(words(await shop.liquid(source, undefined, { locale })));
});

test.each(["native", "accentuate"])(
  "references, countries and cards print the same in both, in %s syntax",
  async (syntax) => {
    const { shop, refer } = await shopWithBadges(syntax);
    const text = (value, marks = {}) => ({ type: "text", value, ...marks });
    const link = (url) => ({ type: "link", url, children: [text("Go "), text("on", { bold: true })] });
    const item = { type: "list-item", children: [text("Item"), link("#top")] };
    const children = [
      { type: "heading", level: 2, children: [text("Head")] },
      { type: "paragraph", children: [link("https://example.com"), link("/pages/about"), link("javascript:alert(1)")] },
      { type: "list", listType: "ordered", children: [item, item] },
    ];
    const types = { story: "rich_text", price: "money", shade: "color", is_new: "boolean" };
    saved(
      await define(
        shop,
        section(
          "facts",
          Object.entries(types).map(([name, type]) => field(name, { type })),
        ),
      ),
    );
    saved(
      await setRows(shop, "facts", [
        { price: { amount: "2.5", currency_code: "USD" }, shade: "#112233", is_new: false },
      ]),
    );
    await shop.write("globals.story", [{ type: "root", children }], {
      type: syntax === "native" ? "json" : "json_string",
    });
    saved(await define(shop, field("notice", { default: "Soon" })));
    const badges = [{ key: rowKey(4) }, { index: 4 }, { key: "gone" }, { index: -1 }, {}];
    await refer([
      ...badges.map((row) => ({ section: "badges", ...row })),
      ...[{ field: "badge", index: 1 }, { section: "facts" }, { field: "notice" }, { field: "notice", index: 0 }],
    ]);

    const { liquid, card } = await codeForGlobal(shop, "badges");
    const source = [card, liquid, (await codeForReferenceField(shop, "custom.picks")).liquid].join("\n");
    const pages = [["en", "US"], ["fr-CA", "CA"], ["fr", "DE"], ["en"]];
    const printed = renderInRuby(
      await Promise.all(
        pages.map(async ([locale, country]) => ({ source, data: await pageData(shop, locale, country) })),
      ),
    );
    expect(textsIn(printed[1]).slice(0, 4)).toEqual(["Fifth", "Nord", "Abroad", "Nord"]);
    expect(printed[0]).toContain('<ol><li>Item<a href="#top">Go <strong>on</strong></a></li>');
    expect(printed[0]).not.toContain("javascript:");
    for (const [index, [locale, country]] of pages.entries()) {
      const start = `{%- assign card_product = product -%}${country ? "" : "{%- assign localization = nil -%}"}`;
      expect(words(printed[index])).toBe(words(await shop.liquid(start + source, "green-tea", { locale, country })));
    }
  },
);

test("what Liquid charges grows in step with the rows, and a card's doesn't grow", async () => {
  const { shop, refer } = await shopWithBadges();
  const { liquid, card } = await codeForGlobal(shop, "badges");
  const sources = [liquid, (await codeForReferenceField(shop, "custom.picks")).liquid, card];
  const chargesFor = async (length: number) => {
    const keys = Array.from({ length }, (_unused, index) => rowKey(index));
    saved(
      await setRows(
        shop,
        "badges",
        keys.map((key) => ({ badge: key, where: { only: ["US"] } })),
      ),
    );
    await translate(
      shop,
      "badges",
      keys.map((key) => ({ key, values: { badge: `${key} fr` } })),
    );
    const measure = async (source: string) => {
      const [{ memory, steps }] = runInRuby([{ source, data: await pageData(shop, "fr", "US") }]);
      return { memory, steps };
    };
    await refer([{ section: "badges" }, ...keys.map((key) => ({ section: "badges", key }))]);
    const lists = [await measure(sources[0]), await measure(sources[1])];
    await refer([{ section: "badges" }]);
    return [...lists, await measure(sources[2])];
  };
  const [few, many] = [await chargesFor(50), await chargesFor(200)];
  for (const index of [0, 1])
    for (const kind of ["memory", "steps"]) expect(many[index][kind] / few[index][kind]).toBeLessThan(4.2);
  expect(many[2]).toEqual(few[2]);
  expect(many[2].memory).toBeLessThan(500);
});
