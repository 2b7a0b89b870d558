import { readFileSync } from "node:fs";
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { appObject, runInRuby } from "../../scripts/ruby-liquid.ts";
import { rowKey } from "../support/badges";
import { LAYOUTS, printedBlocks, shopWithEveryForm } from "../support/blocks";
import { PLUS, putField } from "../support/fields";
import { define, defineReferenceField, field, saved, section, setRows } from "../support/merchant";
import { asParsed } from "../support/own-fields";
import { renderInRuby } from "../support/ruby";
import { newShop } from "../support/test-shop";

async function inRuby(shop, references, locale: string) {
  const app = appObject(Object.entries(await shop.control("app-data")));
  const jobs = LAYOUTS.map((layout) => ({
    source: readFileSync("extensions/theme/blocks/references.liquid", "utf8"),
    data: {
      app,
      product: { handle: "green-tea", metafields: { custom: { features: { value: { references } } } } },
      localization: { country: { iso_code: "US" } },
      request: { locale: { iso_code: locale } },
      block: { settings: { reference_field: "", layout, in_html: true, reserved_height: 0 } },
    },
  }));
  return renderInRuby(jobs)
    .map((html) => JSDOM.fragment(html).querySelector("global-fields-block").innerHTML)
    .map(asParsed);
}

test("Shopify's own Liquid prints what the sandbox's does, for every type, layout and form of reference", async () => {
  const { shop, references } = await shopWithEveryForm();
  for (const [prefix, locale] of Object.entries({ "": "en", "/fr": "fr" })) {
    const printed = (await printedBlocks(shop, `${prefix}/products/green-tea`))
      .slice(2, 2 + LAYOUTS.length)
      .map(({ innerHTML }) => asParsed(innerHTML));
    expect(printed[5]).toContain("Fair trade");
    expect(await inRuby(shop, references, locale)).toEqual(printed);
  }
});

test("what Liquid charges for a block grows in step with its rows, shared or the product's own, and a card's doesn't grow", async () => {
  const shop = await newShop("empty", PLUS);
  saved(await define(shop, section("notes", [field("note")])));
  saved(await defineReferenceField(shop, {}));
  await putField(shop, "custom.steps", { repeatable: true, fields: [{ name: "step", label: "Step", type: "text" }] });
  const chargesFor = async (length: number) => {
    const texts = Array.from({ length }, (_unused, index) => `${index}`.padEnd(200, " tea"));
    saved(
      await setRows(
        shop,
        "notes",
        texts.map((note) => ({ note })),
      ),
    );
    const references = texts.map((_text, index) => ({ section: "notes", key: rowKey(index) }));
    const app = appObject(Object.entries(await shop.control("app-data")));
    const job = (name, custom, settings) => ({
      source: readFileSync(`extensions/theme/blocks/${name}.liquid`, "utf8"),
      data: {
        app,
        request: { locale: { iso_code: "en" } },
        block: { settings: { ...settings, product: { metafields: { custom } } } },
      },
    });
    const results = runInRuby([
      job("references", { picks: { value: { references } } }, { layout: "auto", in_html: true }),
      job("references", { step: { type: "json", value: texts } }, { layout: "auto", in_html: true }),
      job("card", { picks: { value: { references: references.slice(0, 2) } } }, { layout: "badges", limit: 3 }),
    ]);
    expect(results.map(({ text }) => text.match(/<li>/g).length)).toEqual([length, length, 2]);
    return results;
  };
  const [few, many] = [await chargesFor(50), await chargesFor(200)];
  for (const kind of ["memory", "steps"]) {
    for (const index of [0, 1]) expect(many[index][kind] / few[index][kind]).toBeLessThan(4.2);
    expect(many[0][kind]).toBeGreaterThan(few[0][kind] * 3);
    expect(many[2][kind]).toBe(few[2][kind]);
  }
});
