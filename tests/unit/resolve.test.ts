import { expect, test } from "vitest";
import { resolveReference } from "~/model/content/public/resolve";
import { memoryShop } from "../support/memory-shop";
import { field, section } from "../support/merchant";

const shop = memoryShop([
  section("rows", [field("title"), field("cost", { private: true })]),
  section("about", [field("motto"), field("places", { repeatable: true })], { repeatable: false }),
  field("tips", { repeatable: true }),
  field("constructor", { default: "fallback" }),
]);
shop.put("globals.rows", "json", [
  { key: "x", index: 0 },
  { key: "y", index: 1 },
]);
shop.put("globals.title", "json", ["A", "B"]);
shop.put("globals.cost", "json", ["secret", "secret"]);
shop.put("globals.motto", "single_line_text_field", "Onward");
shop.put("globals.places", "json", ["Oslo"]);
shop.put("globals.tips", "json", ["Dry", null]);
const rowB = { section: "rows", key: "y", index: 1, values: { title: "B" } };

test.each([
  [{ field: "tips" }, { field: "tips", value: ["Dry", null] }],
  [
    { field: "tips", index: 1 },
    { field: "tips", index: 1, value: null },
  ],
  [{ field: "constructor" }, { field: "constructor", value: "fallback" }],
  [{ section: "rows", index: 1 }, rowB],
  [{ section: "rows", key: "y", index: 0 }, rowB],
  [
    { field: "title", section: "rows", index: 1 },
    { field: "title", index: 1, value: "B" },
  ],
  [{ field: "title" }, { field: "title", value: ["A", "B"] }],
  [{ field: "motto" }, { field: "motto", value: "Onward" }],
  [
    { field: "places", index: 0 },
    { field: "places", index: 0, value: "Oslo" },
  ],
  [
    { section: "about" },
    { section: "about", rows: [{ key: null, index: 0, values: { motto: "Onward", places: ["Oslo"] } }] },
  ],
])("%j resolves", (entry, resolved) => {
  expect(resolveReference(shop.content(), entry)).toEqual(resolved);
});

test.each([
  { section: "rows", key: "gone", index: 0 },
  { section: "rows", key: "" },
  { section: "rows", key: {}, index: 0 },
  { section: "rows", index: 2 },
  { section: "rows", index: -1 },
  { section: "rows", index: "0" },
  { section: "toString" },
  { field: "__proto__" },
  { field: "rows" },
  { field: "cost", index: 0 },
  { field: "motto", index: 0 },
  "tips",
  null,
])("%j resolves to nothing", (entry) => {
  expect(resolveReference(shop.content(), entry)).toBeUndefined();
});
