import { expect, test } from "vitest";
import { accentuateSettingsFor } from "~/model/content/definitions/accentuate-settings";
import { resolveReference } from "~/model/content/public/resolve";
import { parseSchema, storedSchema } from "~/model/content/definitions/schema-format";
import { memoryShop } from "../support/memory-shop";
import { field, section } from "../support/merchant";

function shopWith(columns: Record<string, unknown>, syntax = "native") {
  const shop = memoryShop([section("rows", [field("title"), field("count", { type: "integer" })])], syntax);
  for (const [name, value] of Object.entries(columns))
    shop.put(`globals.${name}`, syntax === "native" ? "json" : "json_string", value);
  return shop;
}
const keys = (...names: string[]) => names.map((key, index) => ({ key, index }));
const kindsOf = (shop) => shop.table().problems.map(({ kind }) => kind);

test("uneven columns are padded, reported, and evened by the next save", () => {
  const shop = shopWith({ title: ["a", "b"], count: [1], rows: keys("x", "y") });
  expect(shop.content().sections.rows[1].values).toEqual({ title: "b", count: null });
  expect(kindsOf(shop)).toEqual(["uneven-columns"]);
  shop.save(shop.table().rows);
  expect(shop.json("globals.count")).toEqual([1, null]);
});

test("without a row table rows still show, no key resolves, and a save gives them keys", () => {
  const shop = shopWith({ title: ["a"], count: [1] });
  expect(shop.content().sections.rows).toEqual([{ key: null, index: 0, values: { title: "a", count: 1 } }]);
  expect(resolveReference(shop.content(), { section: "rows", key: "#0" })).toBeUndefined();
  expect(kindsOf(shop)).toEqual(["missing-row-keys"]);
  shop.save(shop.table().rows);
  expect(shop.json("globals.rows")).toEqual([{ key: expect.stringMatching(/^[a-z0-9]{8}$/), index: 0 }]);
});

test("a key that the row table lists twice resolves to neither row", () => {
  const shop = shopWith({ title: ["a", "b", "c"], rows: keys("x", "x", "z") });
  expect(shop.content().sections.rows.map(({ key }) => key)).toEqual([null, null, "z"]);
});

test("a row table's order counts for nothing, only its indexes", () => {
  const shop = shopWith({ title: ["a", "b"], rows: keys("x", "y").reverse() });
  expect(resolveReference(shop.content(), { section: "rows", key: "y" }).values.title).toBe("b");
});

test("unreadable cells, blank cells and others' properties move with their row, as they were", () => {
  const rows = [
    { key: "x", index: 0, note: "theirs" },
    { key: "y", index: 1 },
  ];
  const shop = shopWith({ title: ["", "b"], count: [{ odd: true }, "007"], rows }, "accentuate");
  expect(kindsOf(shop)).toEqual(["unreadable-cell"]);
  expect(shop.content().sections.rows.map(({ values }) => values.count)).toEqual([null, 7]);
  shop.save(shop.table().rows.toReversed());
  expect(shop.json("globals.title")).toEqual(["b", ""]);
  expect(shop.json("globals.count")).toEqual(["007", { odd: true }]);
  expect(shop.json("globals.rows")).toEqual([
    { key: "y", index: 0 },
    { key: "x", index: 1, note: "theirs" },
  ]);
});

test("a column that isn't a list is left alone until it is given a value", () => {
  const shop = shopWith({ title: ["a"], count: { not: "a list" }, rows: keys("x") });
  shop.save([{ key: "x", values: { title: "changed", count: null } }]);
  expect(shop.json("globals.count")).toEqual({ not: "a list" });
  shop.save([{ key: "x", values: { title: "changed", count: "5" } }]);
  expect(shop.json("globals.count")).toEqual([5]);
});

test("an existing metafield keeps its type", () => {
  const shop = memoryShop([field("count", { type: "integer" })]);
  shop.put("globals.count", "string", "1");
  shop.save([{ key: "a", values: { count: "2" } }]);
  expect(shop.metafields.get("globals.count")).toMatchObject({ type: "string", value: "2" });
});

test("a stored script address is not served as a URL", () => {
  const shop = memoryShop([field("link", { type: "url" })]);
  shop.put("globals.link", "string", "javascript:alert(1)");
  expect(shop.content().fields.link).toBeNull();
});

test("Accentuate's settings keep others' properties, fields and spelling of types", () => {
  const schemaOf = (...globals) => parseSchema(JSON.stringify({ formatVersion: 1, globals })).schema;
  const theirs = { name: "foreign", type: "Media" };
  const value = JSON.stringify({
    extra: 1,
    fields: [{ name: "kept", type: "Text", hint: "h" }, { name: "gone" }, theirs],
  });
  expect(accentuateSettingsFor(schemaOf(field("kept"), field("gone")), schemaOf(field("kept")), { value })).toEqual({
    extra: 1,
    fields: [{ name: "kept", label: "kept", type: "Text", hint: "h", section_name: null }, theirs],
  });
  expect(accentuateSettingsFor(schemaOf(), schemaOf(), { value: "[not json" })).toBeUndefined();
});

test("unknown properties in the schema are written back", () => {
  const stored = {
    formatVersion: 1,
    syntax: "native",
    later: 1,
    globals: [field("aa", { later: 2 })],
    referenceFields: [],
  };
  expect(storedSchema(parseSchema(JSON.stringify(stored)).schema)).toEqual(stored);
});

test.each([
  ["{", "damaged"],
  ['{"formatVersion":1,"globals":[{"kind":"field"}]}', "damaged"],
  [JSON.stringify({ formatVersion: 1, globals: [field("aa"), field("aa")] }), "damaged"],
  ['{"formatVersion":2,"globals":{}}', "newer"],
])("the schema %s is %s", (text, condition) => {
  expect(parseSchema(text).condition).toBe(condition);
});
