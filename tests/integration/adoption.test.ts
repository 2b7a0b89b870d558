import { expect, test } from "vitest";
import {
  activity,
  adoptAsPublic,
  checkNow,
  FAIR_TRADE,
  field,
  openAccount,
  openAdoption,
  openDefinition,
  openOwner,
  openValues,
  ORGANIC,
  point,
  redefine,
  saved,
  undoChange,
  undoLatest,
  VEGAN,
  withCell,
} from "../support/merchant";
import { newShop } from "../support/test-shop";

const THEME = `{{ shop.metafields.globals.shipping_notice }}|{{ shop.metafields.globals.faq_question | join: ',' }}|
{%- for reference in product.metafields.accentuate.features.references -%}
{%- assign row = shop.metafields.globals[reference.section] | where: 'key', reference.key | first -%}
{{ shop.metafields.globals.feature_title[row.index] }}:{{ shop.metafields.globals.feature_icon[row.index][0].filename }};
{%- endfor -%}|{{ shop.metafields.acf_settings.global.fields | map: 'type' | join: ',' }}`;

const leftOut = (field) => ({ ...field, isIncluded: false });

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
    ...["banner", "quote", "download"].map((name) => ({ name, sticky: false, repeatable: true })),
  ]);
  expect(draft.referenceFields).toMatchObject([
    { scope: "page", namespace: "accentuate", name: "blocks" },
    { scope: "product", namespace: "accentuate", name: "features" },
  ]);
  expect(draft.fields.filter(({ isPublic }) => isPublic)).toEqual([]);
  expect(
    Object.keys((await adopt((field) => (field.name === "care_tips" ? { ...field, type: "integer" } : field))).errors),
  ).toEqual(["care_tips"]);
  expect(await shop.metafields()).toEqual(metafields);

  saved(await adopt((field) => ({ ...field, isPublic: field.name === "feature_title" }), leftOut));
  expect(await shop.metafields()).toEqual({ ...metafields, "global_fields.schema": expect.anything() });
  expect([await shop.liquid(THEME, "green-tea"), await shop.definitions("SHOP")]).toEqual([page, {}]);
  const { fields, sections } = await shop.proxy();
  expect([fields, Object.keys(sections), sections.features[0].values]).toEqual([
    {},
    ["features"],
    { feature_title: "Organic" },
  ]);
  const backup = await shop.api(`backups/${discovery.id}`);
  // It has three lists of references, and lacks the shop's two plain fields, which were left out.
  expect(backup.metafields).toHaveLength(Object.keys(metafields).length + 3 - 2);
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

const LEGACY_JSON = { type: "json_string" };

test("what isn't adopted is listed with the reason, and references to it are neither broken nor touched", async () => {
  const shop = await newShop("legacy");
  const settings = await shop.json("acf_settings.global");
  const wide = Array.from({ length: 25 }, (_unused, index) => ({ name: `wide_${index}`, section_name: "wide" }));
  await shop.write("acf_settings.global", { fields: [...settings.fields, ...wide] }, LEGACY_JSON);
  await shop.write("globals.wide_0", ["a"], LEGACY_JSON);
  await shop.write("globals.lonely", [{ key: "a", index: 0 }], LEGACY_JSON);
  const references = [
    { section: "wide", index: 0 },
    { section: "lonely", key: "a", index: 0 },
    { section: "quote", index: 1 },
  ];
  await shop.write(
    "accentuate.features",
    { references: [...references, { field: "gone" }] },
    { ...LEGACY_JSON, product: "plain-mug" },
  );

  const { reasons, adopt } = await openAdoption(shop);
  expect(reasons).toMatchObject({
    wide_0: expect.stringContaining("25 fields"),
    lonely: expect.stringContaining("no field"),
  });
  const without =
    (...names) =>
    (field) =>
      names.includes(field.name) ? { ...field, isIncluded: false } : field;
  expect((await adopt(without("quote"))).errors).toEqual({ quote: expect.stringContaining("have one name") });
  saved(await adopt(without("quote", "quote_author")));
  await checkNow(shop);
  const health = await shop.page("/app/health", "app.health._index");
  expect([health.broken.map(({ label }) => label), health.outdatedUsers]).toEqual([["gone"], ""]);
  await shop.finished(saved(await shop.act("fix-references", {}, {})));
  expect(await shop.json("accentuate.features", "plain-mug")).toEqual({ references });
  saved(await (await openOwner(shop, "plain-mug")).save({ "accentuate.features": references.toReversed() }));
  expect(await shop.json("accentuate.features", "plain-mug")).toEqual({ references: references.toReversed() });
  expect(JSON.stringify((await activity(shop)).entries[0].differences)).toContain("quote (not adopted)");
  const [{ fields }] = (await openAccount(shop)).remaining;
  expect(fields.map(({ name }) => name).sort()).toEqual(["lonely", "quote", "quote_author", "wide_0"]);
  expect(fields).toContainEqual({ name: "wide_0", detail: reasons.wide_0 });
});

test("a section that was adopted as private is opened by one choice, and everything by another", async () => {
  const shop = await newShop("legacy");
  saved(await (await openAdoption(shop)).adopt());
  expect((await shop.proxy()).sections).toEqual({});
  saved(await redefine(shop, "faq", () => ({ private: false }), {}));
  expect(Object.keys((await shop.proxy()).sections.faq[0].values)).toEqual(["faq_question", "faq_answer"]);
  expect((await shop.act("make-public", {})).question.notes.join()).toContain("Supplier note is private");
  saved(await shop.act("make-public", {}, {}));
  expect((await shop.proxy()).fields.supplier_note).toBe("Net 30 with Acme");
});

test("the account lists the fields that only Accentuate edits, as of the last search", async () => {
  const shop = await newShop("legacy");
  await shop.write("specs.origin", "Japan", { type: "string", product: "green-tea" });
  await shop.write("global.title_tag", "Tea", { type: "string", product: "green-tea" });
  await shop.write("custom.modern", "1", { type: "number_integer", product: "green-tea" });
  const kept = /subtitle|step_|cups|opening|specs/;
  saved(await (await openAdoption(shop)).adopt(undefined, (field) => (kept.test(field.name) ? leftOut(field) : field)));
  const namesIn = (groups) =>
    Object.fromEntries(groups.map(({ title, fields }) => [title, fields.map(({ name }) => name).join(" ")]));
  const account = await openAccount(shop);
  expect(namesIn(account.remaining)).toEqual({
    Products: "accentuate.subtitle accentuate.step_title accentuate.step_text accentuate.step_image",
    Variants: "accentuate.cups",
    Pages: "accentuate.subtitle",
    "Your store": "accentuate.opening_hours",
  });
  expect(account.remaining[0].fields.map(({ detail }) => detail)).toEqual([
    "Filled in on 2 products",
    "Filled in on 2 products",
    "Filled in on 2 products",
    "Filled in on 1 product, with files on Accentuate's servers",
  ]);
  expect([namesIn(account.doubtful), account.unread, account.fileCount]).toEqual([
    { Products: "specs.origin" },
    ["customers", "orders"],
    6,
  ]);

  await shop.erase("accentuate.opening_hours");
  await shop.finished(saved(await shop.act("discover", {})));
  expect(namesIn((await openAccount(shop)).remaining)).not.toHaveProperty("Your store");
});

test("an adoption is one change, whose Undo takes all of it back and deletes no value that was there before", async () => {
  const shop = await newShop("legacy");
  const values = async () => Object.entries(await shop.metafields()).filter(([key]) => key.startsWith("globals."));
  const [stored, settings] = [await values(), (await shop.metafields())["acf_settings.global"]];
  await adoptAsPublic(shop);
  const [{ changeId, title }, ...others] = (await activity(shop)).entries;
  expect([title, others]).toEqual(["Existing content adopted: Shipping notice, and 40 more", []]);
  const { question } = await shop.act("undo-job", { id: changeId });
  expect(question.title).not.toContain("syntax");
  expect(question.notes.join()).toMatch(/Shipping notice.* will no longer be edited here.*stay in Shopify/);
  expect(JSON.stringify(question.conversions)).not.toContain("Free shipping");
  await undoChange(shop, changeId);
  expect((await shop.metafields())["acf_settings.global"]).toEqual(settings);
  expect((await shop.request("globals/shipping_notice")).status).toBe(404);
  expect(Object.keys(await shop.metafields()).filter((key) => key.startsWith("global_fields"))).toEqual([]);
  expect(await values()).toEqual(stored);
});

const withAnswer = (change) => (fields) => fields.with(1, { ...fields[1], ...change });

test.each([
  ["a field that takes values over", (fields) => [...fields, field("faq_source")]],
  ["an empty field", (fields) => [...fields, field("faq_note")]],
  ["a field that turns private", withAnswer({ private: true })],
  ["a new type", withAnswer({ type: "markdown" })],
  ["a new order of fields", (fields) => fields.toReversed()],
  ["a removed field", (fields) => fields.slice(0, 1)],
])(
  "in an adopted section without row keys, the Undo of %s leaves each row once, on its products",
  async (_, change) => {
    const shop = await adoptAsPublic(await newShop("legacy"));
    await shop.write("globals.faq_source", ["Ours", "Theirs"]);
    await shop.write(
      "accentuate.features",
      { references: [{ section: "faq", index: 1 }] },
      { product: "green-tea", type: "json_string" },
    );
    await checkNow(shop);
    const observe = async () => [
      (await openDefinition(shop, "faq")).value,
      await Promise.all(["question", "answer", "source"].map((name) => shop.json(`globals.faq_${name}`))),
      JSON.stringify(await shop.proxy("/references?product=green-tea")).match(/"faq_\w+":"[^"]*"/g),
    ];
    const before = await observe();
    expect(before[2]).not.toBeNull();
    saved(await redefine(shop, "faq", ({ fields }) => ({ fields: change(fields) }), {}));
    await undoLatest(shop, "kind=definition");
    expect(await observe()).toEqual(before);
  },
);
