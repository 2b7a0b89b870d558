import { expect, test } from "vitest";
import {
  define,
  defineReferenceField,
  field,
  openDefinition,
  point,
  redefine,
  saved,
  section,
  setRows,
  setValue,
} from "../support/merchant";
import { newShop } from "../support/test-shop";

test("native syntax writes Shopify's types, their definitions and Accentuate's settings", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, field("launch", { type: "date", label: "Launch" })));
  saved(await define(shop, section("perks", [field("perk")])));
  saved(await defineReferenceField(shop, {}));
  saved(await setValue(shop, "launch", "2026-07-01"));
  expect((await shop.metafields())["globals.launch"]).toEqual({ type: "date", value: "2026-07-01" });
  expect(await shop.definitions("SHOP")).toEqual({
    "globals.launch": "date",
    "globals.perks": "json",
    "globals.perk": "json",
  });
  expect(await shop.definitions("PRODUCT")).toEqual({ "custom.picks": "json" });
  expect((await shop.json("global_fields.schema")).formatVersion).toBe(1);
  expect((await shop.json("acf_settings.global")).fields).toEqual([
    { name: "launch", label: "Launch", type: "date", section_name: null },
    { name: "perk", label: "perk", type: "text", section_name: "perks" },
  ]);
});

test("Accentuate syntax writes legacy types and no definitions", async () => {
  const shop = await newShop("empty");
  saved(await shop.act("set-syntax", { value: "accentuate" }));
  saved(await shop.act("apply-template", { name: "features" }));
  saved(await define(shop, field("flag", { type: "boolean" })));
  saved(await setValue(shop, "flag", true));
  saved(await point(shop, "green-tea", { "accentuate.features": [{ section: "features" }] }));
  expect(await shop.metafields()).toMatchObject({
    "globals.flag": { type: "string", value: "true" },
    "globals.features": { type: "json_string" },
    "globals.feature_title": {
      type: "json_string",
      value: '["Organic","Vegan","Handmade","Recyclable","Free shipping","Guaranteed"]',
    },
    "acf_settings.global": { type: "json_string" },
  });
  expect((await shop.metafields("green-tea"))["accentuate.features"].type).toBe("json_string");
  expect({ ...(await shop.definitions("SHOP")), ...(await shop.definitions("PRODUCT")) }).toEqual({});
  saved(await setValue(shop, "flag", false));
  expect(await shop.metafields()).not.toHaveProperty(["globals.flag"]);
  expect((await shop.proxy()).fields.flag).toBe(false);
  expect((await shop.act("set-syntax", { value: "native" })).status).toBe("invalid");
});

test("if Shopify refuses the legacy types, the app says so and changes nothing", async () => {
  const shop = await newShop("empty");
  await shop.faults({ refuseLegacyTypes: true });
  expect((await shop.act("set-syntax", { value: "accentuate" })).errors[""]).toContain("legacy metafield type");
  expect(await shop.metafields()).toEqual({});
});

test.each([
  ["unadopted", "legacy", undefined],
  ["newer", "demo", { formatVersion: 2, globals: [field("shipping_notice")] }],
  ["damaged", "demo", { formatVersion: 1, globals: [field("shipping_notice"), { kind: "?" }] }],
])("a shop whose data is %s is never written to", async (reason, seed, schema) => {
  const shop = await newShop(seed);
  if (schema) await shop.write("global_fields.schema", schema);
  const attempts = {
    "save-definition": { value: field("fresh"), version: null },
    "delete-definition": { name: "shipping_notice", version: "" },
    "order-globals": { value: [], version: "" },
    "save-values": { name: "shipping_notice", version: "", value: {} },
    "apply-template": { name: "faq" },
    "set-syntax": { value: "accentuate" },
    "save-reference-field": {
      value: { scope: "product", namespace: "custom", name: "picks", label: "Picks" },
      version: null,
    },
    "delete-reference-field": { scope: "product", key: "custom.features", version: "" },
    "save-references": {
      scope: "product",
      id: await shop.idOf("green-tea"),
      version: "",
      targetsVersion: "",
      value: {},
    },
  };
  for (const [action, input] of Object.entries(attempts)) {
    expect((await shop.act(action, input)).errors[""]).toMatch(/Accentuate|newer version|can't be read/);
  }
  expect((await shop.stats()).adminWrites).toBe(0);
  expect((await shop.page("/app", "app._index")).readOnly).toBe(reason);
  expect((await shop.proxy()).fields).toEqual(schema ? { shipping_notice: "Free shipping over $50" } : {});
});

test.each([
  [field("features"), "name"],
  [field("feature_title"), "name"],
  [field("size"), "name"],
  [section("extras", [field("aa"), field("aa")]), "fields.1.name"],
  [section("extras", [field("extras")]), "fields.0.name"],
  [section("extras", []), "fields"],
  [
    section(
      "extras",
      Array.from({ length: 25 }, (_, index) => field(`c${index}`)),
    ),
    "fields",
  ],
])("bad definition %# is refused beside its input", async (definition, path) => {
  const shop = await newShop("demo");
  expect(Object.keys((await define(shop, definition)).errors)).toEqual([path]);
  expect((await shop.stats()).adminWrites).toBe(0);
});

test("a name is refused where someone else's metafield or definition doesn't fit it", async () => {
  const shop = await newShop("empty");
  await shop.write("globals.limit", "5", { type: "number_integer" });
  await shop.graphql(`mutation { metafieldDefinitionCreate(definition:
    { ownerType: PRODUCT, namespace: "custom", key: "picks", name: "Picks", type: "color" }) { userErrors { code } } }`);
  expect((await define(shop, field("limit"))).errors.name).toContain("number_integer");
  expect((await defineReferenceField(shop, {})).errors.name).toContain("color");
  saved(await define(shop, field("limit", { type: "integer" }), {}));
  expect((await shop.proxy()).fields.limit).toBe(5);
});

test("without values, a type changes with no question", async () => {
  const shop = await newShop("demo");

  saved(await setRows(shop, "care_tips", []));
  saved(await redefine(shop, "care_tips", () => ({ type: "integer", repeatable: false })));
  saved(await setValue(shop, "care_tips", "3"));
  expect((await shop.metafields())["globals.care_tips"]).toEqual({ type: "number_integer", value: "3" });
  expect((await shop.definitions("SHOP"))["globals.care_tips"]).toBe("number_integer");
});

test("deleting a section or one of its fields takes the values and definitions along", async () => {
  const shop = await newShop("demo");
  const faqKeys = async () =>
    Object.keys({ ...(await shop.metafields()), ...(await shop.definitions("SHOP")) }).filter((key) =>
      key.includes("faq"),
    );
  saved(await redefine(shop, "faq", ({ fields }) => ({ fields: fields.slice(0, 1) }), {}));
  expect(await faqKeys()).toEqual(["globals.faq_question", "globals.faq"]);
  saved(await shop.act("delete-definition", { name: "faq", version: (await openDefinition(shop, "faq")).version }, {}));
  expect(await faqKeys()).toEqual([]);
  expect(JSON.stringify([await shop.proxy(), await shop.json("acf_settings.global")])).not.toContain("faq");
});

test("two edits of one definition conflict, and edits of two definitions don't", async () => {
  const shop = await newShop("demo");
  const [faq, features] = [await openDefinition(shop, "faq"), await openDefinition(shop, "features")];
  const relabel = ({ value, version }, label: string) =>
    shop.act("save-definition", { value: { ...value, label }, version });
  saved(await relabel(faq, "Questions"));
  saved(await relabel(features, "Badges"));
  expect(await relabel(faq, "Help")).toMatchObject({ status: "conflict", current: { value: { label: "Questions" } } });
  expect((await shop.act("delete-definition", { name: "faq", version: faq.version })).status).toBe("invalid");
});

test("251 fields are all listed and served, and fields beyond Shopify's 256 definitions work", async () => {
  const shop = await newShop("empty");
  const names = Array.from({ length: 251 }, (_, index) => `field_${index}`);
  await shop.write("global_fields.schema", { formatVersion: 1, globals: names.map((name) => field(name)) });
  for (const name of names) await shop.write(`globals.${name}`, name, { type: "single_line_text_field" });
  expect((await shop.proxy()).fields).toEqual(Object.fromEntries(names.map((name) => [name, name])));
  expect((await shop.page("/app/globals", "app.globals._index")).globals.map(({ preview }) => preview)).toEqual(names);

  const create = (n: number) =>
    `d${n}: metafieldDefinitionCreate(definition: { ownerType: SHOP, namespace: "other", key: "k${n}", name: "K", type: "json" }) { userErrors { code } }`;
  for (const start of [0, 64, 128, 192])
    await shop.graphql(`mutation { ${Array.from({ length: 64 }, (_, n) => create(start + n)).join(" ")} }`);
  saved(await define(shop, field("one_more")));
  saved(await setValue(shop, "one_more", "works"));
  expect((await shop.proxy()).fields.one_more).toBe("works");
});

test("a shop that lost its schema is told how to recover, and its values come back under their names", async () => {
  const shop = await newShop("demo");
  await shop.erase("global_fields.schema");
  expect((await define(shop, field("shipping_notice"))).errors[""]).toContain("adopt them");
  await shop.erase("acf_settings.global");
  saved(await define(shop, field("shipping_notice"), {}));
  expect((await shop.proxy()).fields).toEqual({ shipping_notice: "Free shipping over $50" });
});
