import { expect, test } from "vitest";
import { FAIR_TRADE, openAdoption, openValues, ORGANIC, point, saved, VEGAN, withCell } from "../support/merchant";
import { newShop } from "../support/test-shop";

const THEME = `{{ shop.metafields.globals.shipping_notice }}|{{ shop.metafields.globals.faq_question | join: ',' }}|
{%- for reference in product.metafields.accentuate.features.references -%}
{%- assign row = shop.metafields.globals[reference.section] | where: 'key', reference.key | first -%}
{{ shop.metafields.globals.feature_title[row.index] }}:{{ shop.metafields.globals.feature_icon[row.index][0].filename }};
{%- endfor -%}|{{ shop.metafields.acf_settings.global.fields | map: 'type' | join: ',' }}`;

async function review(shop) {
  const page = await openAdoption(shop);
  return {
    ...page,
    types: Object.fromEntries(
      page.draft.fields.map(({ name, type, repeatable }) => [name, type + (repeatable ? "[]" : "")]),
    ),
  };
}

test("adoption understands Accentuate's data, changes none of it, and the theme keeps working through edits", async () => {
  const shop = await newShop("legacy");
  const [metafields, page] = [await shop.metafields(), await shop.liquid(THEME, "green-tea")];
  expect(page).toContain("Organic:organic.svg;Vegan:vegan.svg;");
  expect((await shop.page("/app", "app._index")).adoption).toBe("accentuate");
  const { draft, types, adopt, discovery } = await review(shop);
  expect(types).toMatchObject({
    shipping_notice: "text",
    care_tips: "text[]",
    brand_story: "html",
    size_guide: "json",
    feature_icon: "media[]",
  });
  expect(draft.sections).toMatchObject([
    { name: "features", sticky: true, repeatable: true },
    { name: "faq", sticky: false, repeatable: true },
  ]);
  expect(draft.referenceFields).toMatchObject([{ scope: "product", namespace: "accentuate", name: "features" }]);
  expect(draft.fields.filter(({ isPublic }) => isPublic)).toEqual([]);
  expect(
    Object.keys((await adopt((field) => (field.name === "care_tips" ? { ...field, type: "integer" } : field))).errors),
  ).toEqual(["care_tips"]);
  expect(await shop.metafields()).toEqual(metafields);

  saved(await adopt((field) => ({ ...field, isPublic: field.name === "feature_title" })));
  expect(await shop.metafields()).toEqual({ ...metafields, "global_fields.schema": expect.anything() });
  expect([await shop.liquid(THEME, "green-tea"), await shop.definitions("SHOP")]).toEqual([page, {}]);
  const { fields, sections } = await shop.proxy();
  expect([fields, Object.keys(sections), sections.features[0].values]).toEqual([
    {},
    ["features"],
    { feature_title: "Organic" },
  ]);
  const backup = await shop.api(`backups/${discovery.id}`);
  expect(backup.metafields).toHaveLength(Object.keys(metafields).length + 2);
  expect(backup.metafields).toContainEqual({
    ownerId: await shop.idOf("green-tea"),
    namespace: "accentuate",
    key: "features",
    type: "json_string",
    value: JSON.stringify({ references: [ORGANIC, VEGAN] }),
  });

  const { rows, save } = await openValues(shop, "features");
  saved(await save(withCell(rows, 0, { feature_title: "Bio" }).toReversed()));
  expect(await shop.liquid(THEME, "green-tea")).toBe(page.replace("Organic", "Bio"));
  saved(await point(shop, "plain-mug", { "accentuate.features": [FAIR_TRADE] }));
  saved(await shop.act("rename", { from: "features", to: "badges" }, {}));
  expect(await shop.liquid(THEME, "plain-mug")).toBe(page.replace(/Organic.*;/, "Fair trade:fair-trade.svg;"));
});

test("types are told from the values where the settings are missing, wrong or spelled otherwise", async () => {
  const shop = await newShop("empty");
  const values = {
    agreed: "true",
    code: "007",
    price: "1.5",
    tint: "#AA00FF",
    sizes: "S|M",
    opens: "1 July",
    note: { markdown: "*a*", html: "" },
    hello: { en: "Hi", fr: "" },
    Odd_Name: "a\nb",
  };
  for (const [name, value] of Object.entries(values))
    await shop.write(`globals.${name}`, value, { type: typeof value === "string" ? "string" : "json_string" });
  await shop.write(
    "acf_settings.global",
    {
      fields: [
        { name: "sizes", type: "Selection" },
        { name: "opens", type: "date" },
        { name: "blank", type: "Checkbox" },
        7,
      ],
    },
    { type: "json_string" },
  );
  const { types, adopt } = await review(shop);
  expect(types).toEqual({
    agreed: "boolean",
    code: "text",
    price: "decimal",
    tint: "color",
    sizes: "multi_selection",
    opens: "text",
    note: "markdown",
    hello: "multi_language",
    Odd_Name: "multiline",
    blank: "boolean",
  });
  saved(await adopt((field) => ({ ...field, isPublic: true })));
  expect((await shop.proxy()).fields).toMatchObject({ code: "007", sizes: ["S", "M"], blank: false });
});

test("plain metafields in globals are adopted the same way, in native syntax", async () => {
  const shop = await newShop("empty");
  await shop.write("globals.since", "1999", { type: "number_integer" });
  await shop.write("globals.perks", [
    { key: "a", index: 0 },
    { key: "b", index: 1 },
  ]);
  await shop.write("globals.perk", ["Fast", "Free"]);
  expect((await shop.page("/app", "app._index")).adoption).toBe("metafields");
  saved(await (await review(shop)).adopt((field) => ({ ...field, isPublic: true })));
  expect(await shop.proxy()).toMatchObject({
    fields: { since: 1999 },
    sections: { perks: [{ key: "a", values: { perk: "Fast" } }, { key: "b" }] },
  });
  expect((await shop.json("global_fields.schema")).syntax).toBe("native");
});
