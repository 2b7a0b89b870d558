import { expect, test } from "vitest";
import { ORGANIC, VEGAN } from "../support/merchant";
import { renderInRuby } from "../support/ruby";
import { newShop } from "../support/test-shop";
import { setLanguages, translate } from "../support/translations";

const words = (html) => html.replaceAll(/\s+/g, " ").trim();

test("Shopify's own Liquid finds the translations that the sandbox's does", async () => {
  const shop = await newShop("demo");
  await setLanguages(shop, "en", "fr", "fr-CA");
  const [{ values }] = (await shop.api("globals/features")).value;
  const icon = [{ ...values.feature_icon[0], alt: "Feuille" }];
  await translate(shop, "features", [{ key: ORGANIC.key, values: { feature_title: "Bio", feature_icon: icon } }]);
  await translate(shop, "features", [{ key: VEGAN.key, values: { feature_title: "Végane" } }], { locale: "fr-CA" });
  await translate(shop, "care_tips", [null, "Au frais"]);
  await translate(shop, "shipping_notice", "Livraison offerte");

  const metafields = {};
  for (const [name, { type, value }] of Object.entries(await shop.metafields())) {
    const [namespace, key] = name.split(".");
    (metafields[namespace] ??= {})[key] = { value: type === "json" ? JSON.parse(value) : value };
  }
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
