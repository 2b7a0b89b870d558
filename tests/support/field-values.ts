import fc from "fast-check";
import { COUNTRY_CODES } from "~/model/field-types/countries/names";
import { sandboxShop } from "./memory-shop";

const filled = (text: fc.Arbitrary<string>) => text.filter((value) => value.trim() !== "");
const tricky = fc.constantFrom("true", "null", "0", "[1]", '{"a":1}', "a|b", "</script>", "{{ shop }}", " padded ");
const text = fc.oneof(filled(fc.string({ unit: "grapheme" })), tricky);
const digits = (min: number, max: number) => fc.stringMatching(new RegExp(`^\\d{${min},${max}}$`));
const decimal = fc
  .tuple(fc.constantFrom("", "-"), digits(1, 13), digits(0, 9))
  .map(([sign, whole, fraction]) => `${sign}${whole}.${fraction}`);
const date = fc.date({ min: new Date("1900-01-01"), max: new Date("2999-12-31"), noInvalidDate: true });

const word = fc.stringMatching(/^[a-zé<&"][a-z ,]{0,8}[a-z]$/);
const words = fc.uniqueArray(word, { minLength: 1, maxLength: 4 });
const measurement = (...units: string[]) =>
  fc.record(
    { value: fc.stringMatching(/^\d{1,9}\.\d{0,6}$/), unit: fc.constantFrom(...units) },
    { noNullPrototype: true },
  );
const inlineText = fc
  .tuple(text, fc.boolean(), fc.boolean())
  .map(([value, bold, italic]) => ({ type: "text", value, bold, italic }));
const inlines = fc.array(
  fc.oneof(
    inlineText,
    fc.tuple(fc.webUrl(), inlineText).map(([url, child]) => ({ type: "link", url, children: [child] })),
  ),
  { minLength: 1, maxLength: 3 },
);
export const richText = fc
  .array(
    fc.oneof(
      inlines.map((children) => ({ type: "paragraph", children })),
      fc
        .tuple(fc.integer({ min: 1, max: 6 }), inlines)
        .map(([level, children]) => ({ type: "heading", level, children })),
      fc
        .tuple(fc.constantFrom("ordered", "unordered"), fc.array(inlines, { minLength: 1, maxLength: 3 }))
        .map(([listType, items]) => ({
          type: "list",
          listType,
          children: items.map((children) => ({ type: "list-item", children })),
        })),
    ),
    { minLength: 1, maxLength: 3 },
  )
  .map((children) => ({ type: "root", children }));

const resources = [...sandboxShop.resources.values()];
const pointersOf = (kind: string) =>
  resources
    .filter((resource) => resource.kind === kind && resource.type !== "supplier")
    .map(({ id, handle, filename }) => ({ id, handle: handle ?? filename ?? "green-tea" }));
const pointers = (kind: string, rules = {}) => ({
  input: fc.constantFrom(...pointersOf(kind)).map((pointer) => [pointer]),
  rules,
});
const image = ({ id }) => ({ id, url: "https://cdn.example.com/a.png?v=1", width: 800, height: 600 });

/** Every resource of the in-memory shop, as live, by id and by handle. */
export const TARGETS = Object.fromEntries(
  Object.entries({
    product: "Product",
    variant: "ProductVariant",
    collection: "Collection",
    page: "Page",
    blog: "Blog",
    article: "Article",
    metaobject: "Metaobject",
    file: "MediaImage",
  }).flatMap(([name, kind]) =>
    pointersOf(kind).flatMap(({ id, handle }) => {
      const summary = { id, handle, title: handle, hiddenAs: null, url: image({ id }).url, file: image({ id }) };
      return [
        [id, summary],
        [`${name}:${handle}`, summary],
      ];
    }),
  ),
);

/** For every field type: what a merchant might validly enter, and the rules that the type needs. */
export const VALID_INPUTS: Record<string, { input: fc.Arbitrary<unknown>; rules?: object }> = {
  text: { input: text },
  multiline: { input: fc.array(text, { minLength: 1 }).map((lines) => lines.join("\n")) },
  integer: { input: fc.maxSafeInteger().map(String) },
  decimal: { input: decimal },
  boolean: { input: fc.boolean() },
  selection: { input: fc.constantFrom("S", "M", "X L"), rules: { choices: ["S", "M", "X L"] } },
  url: { input: fc.webUrl({ withQueryParameters: true }) },
  color: { input: fc.stringMatching(/^#[0-9a-fA-F]{6}$/) },
  date_time: {
    input: fc
      .tuple(date, fc.constantFrom("", "Z", "+05:30"))
      .map(([time, offset]) => time.toISOString().slice(0, 19) + offset),
  },
  json: { input: fc.json({ maxDepth: 3 }).filter((json) => !["null", '""'].includes(json)) },
  link: { input: fc.tuple(word, fc.webUrl()).map(([text, url]) => ({ text, url })) },
  money: {
    input: fc.oneof(
      digits(1, 13).map((amount) => ({ amount, currency_code: "JPY" })),
      fc.stringMatching(/^\d{1,13}\.\d{0,2}$/).map((amount) => ({ amount, currency_code: "USD" })),
    ),
  },
  rating: {
    input: fc.stringMatching(/^\d(\.\d)?$/).map((value) => ({ value, scale_min: "0", scale_max: "10" })),
    rules: { min: "0", max: "10" },
  },
  weight: { input: measurement("grams", "pounds") },
  volume: { input: measurement("liters", "us_fluid_ounces") },
  dimension: { input: measurement("inches", "meters") },
  product: { input: fc.shuffledSubarray(pointersOf("Product"), { minLength: 1 }), rules: { multiple: true } },
  variant: pointers("ProductVariant"),
  collection: pointers("Collection"),
  page: pointers("Page"),
  blog: pointers("Blog"),
  article: pointers("Article"),
  metaobject: pointers("Metaobject", { metaobjectType: "garden" }),
  file: pointers("MediaImage"),
  countries: {
    input: fc
      .tuple(fc.constantFrom("only", "except"), fc.shuffledSubarray(COUNTRY_CODES, { minLength: 1, maxLength: 4 }))
      .map(([mode, codes]) => ({ [mode]: codes })),
  },
  link_list: { input: words },
  media: {
    input: fc.tuple(fc.constantFrom(...pointersOf("MediaImage")), word).map(([file, alt]) => [{ ...image(file), alt }]),
  },
  tags: { input: words },
  multi_selection: { input: fc.subarray(["S", "M", "X L"], { minLength: 1 }), rules: { choices: ["S", "M", "X L"] } },
  multi_language: {
    input: fc.dictionary(fc.constantFrom("en", "fr", "pt-BR"), text, { minKeys: 1, noNullPrototype: true }),
  },
  rich_text: { input: richText },
  markdown: { input: text.map((markdown) => ({ markdown, html: "" })) },
  html: { input: word.map((content) => `<p>${content}</p>`) },
  table: {
    input: fc
      .tuple(words, fc.array(words, { maxLength: 3 }))
      .map(([header, rows]) => ({ header, rows: rows.map((row) => row.slice(0, header.length)) })),
  },
  date: { input: date.map((day) => day.toISOString().slice(0, 10)) },
};
