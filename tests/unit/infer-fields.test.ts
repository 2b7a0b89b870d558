import { expect, test } from "vitest";
import { ownHoldings } from "~/features/adoption/holdings";
import { inferGroup } from "~/features/adoption/infer-draft";
import { doubtsAbout } from "~/features/adoption/review-notes";
import { fieldFor, misfitsOf } from "~/features/adoption/values/fit";
import { countOfForms, Tally } from "~/features/adoption/values/tally";
import { indexMetafields } from "~/model/base/metafield";
import { readShopState } from "~/model/content/shop/shop-state";
import { DATE_FORMATS, formatDate } from "~/model/field-types/date/formats";
import { date } from "~/model/field-types/date/type";

const HANDLES = new Map([
  ["mug", ["product"]],
  ["pot", ["product"]],
  ["sale", ["collection", "page"]],
  ["teas", ["collection"]],
]);

function metafield(namespace: string, key: string, content: unknown) {
  const isText = typeof content === "string";
  return {
    namespace,
    key,
    type: isText ? "string" : "json_string",
    value: isText ? content : JSON.stringify(content),
    compareDigest: "",
  };
}

/** Each field has a value for each product, or `undefined`. */
function inferred(columns: Record<string, unknown[]>, { settings = [], loops = [] } = {}) {
  const tally = new Tally(HANDLES);
  for (const [key, values] of Object.entries(columns))
    for (const [index, value] of values.entries())
      if (value !== undefined) tally.add(`accentuate.${key}`, `product ${index}`, metafield("accentuate", key, value));
  const state = readShopState("", indexMetafields([metafield("acf_settings", "product", { fields: settings })]));
  const walks = loops.map((keys) => ({
    file: "a.liquid",
    line: 1,
    scope: "product",
    keys: keys.map((key) => `accentuate.${key}`),
  }));
  const holdings = ownHoldings(
    state,
    { scope: "product", found: [...tally.found()], otherKeys: [], isPartial: false },
    walks,
  );
  const group = inferGroup(holdings);
  return { ...group, holdings, doubts: doubtsAbout(holdings, group) };
}

const many = (value: unknown, count = 200) => Array(count).fill(value);
const IMAGE = "https://cdn.accentuate.io/1/2/a.jpg?800x600";

test.each([
  [[...many("12"), "12.5"], "decimal", 0],
  [["12", "a dozen", "some"], "text", 0],
  [[...many("12"), "a dozen"], "integer", 1],
  [[...many("true"), "yes"], "boolean", 1],
  [["007", "12"], "text", 0],
  [[...many("Short"), "Two\nlines"], "multiline", 0],
  [[...many("Plain"), "<p>Rich</p>"], "html", 0],
  [[...many("Red"), "Red|Blue"], "tags", 0],
  [["Mug | Old Mill", "Pot"], "text", 0],
  [["mug", "mug|pot", "gone"], "product", 0],
  [["sale", "sale", "teas"], "collection", 0],
  [["mug", "blue", "green"], "text", 0],
  [[...many("01/02/2026"), "01/30/2026"], "date MM/DD/YYYY", 0],
  [[...many("1.2.2026"), "soon"], "date D.M.YYYY", 1],
  [[IMAGE, [{ src: IMAGE }]], "media", 0],
  [
    [
      [IMAGE, ""],
      [null, IMAGE],
    ],
    "media[]",
    0,
  ],
  [[[[{ src: IMAGE }], []], []], "media[]", 0],
  [[{ markdown: "a", html: "" }, { markdown: "b" }, "c"], "markdown", 1],
  [
    [
      { en: "a", "pt-BR": "" },
      { en: "b", fr: null },
    ],
    "multi_language",
    0,
  ],
  [[{ en: "a" }, { id: 1 }], "json", 0],
  [[{ only: ["US"] }, { except: ["CA"] }], "json", 0],
  [[["a"], ["b", "c"], "d"], "text[]", 1],
  [
    [
      ["true", ""],
      [null, "true"],
    ],
    "boolean[]",
    0,
  ],
  [[[...many("1", 50), "x"], ["2"]], "text[]", 0],
])("the values of all owners give one type: case %#", (values, type, disagreeing) => {
  const { fields, holdings } = inferred({ aa: values });
  const [field] = fields;
  const found = holdings.found.get(field.name);
  expect([
    [field.type + (field.repeatable ? "[]" : ""), field.format].join(" ").trim(),
    countOfForms(misfitsOf(found, fieldFor(found, field))),
  ]).toEqual([type, disagreeing]);
});

test("a guess that the values leave open is pointed out", () => {
  const { doubts } = inferred({
    since: ["01/02/2026"],
    pairs: ["mug", "pot", "gone"],
    step_a: [["a"], ["b"]],
    step_b: [["a"], ["b", "c"]],
  });
  expect(Object.values(doubts).flat()).toEqual([
    expect.stringContaining("the day or the month first"),
    "No product in your store has the handle in 1 value.",
    expect.stringContaining("In 1 place it has more or fewer rows than Step a"),
  ]);
});

const lists = (...lengths: number[]) => lengths.map((length) => (length > 0 ? many("x", length) : undefined));
const sectionsIn = ({ fields }) => fields.map(({ section }) => section?.replace("accentuate.", "") ?? "-").join(" ");

test("lists make a section by the settings, else by the theme's loops, else by their names and lengths", () => {
  const chance = { faq_q: lists(2), faq_a: lists(2), step_t: lists(2), step_i: lists(2), tips: lists(2) };
  expect(sectionsIn(inferred(chance))).toBe("faq faq step step -");
  expect(sectionsIn(inferred(chance, { loops: [["faq_q", "tips"], ["faq_a"]] }))).toBe("faq_q - step step faq_q");
  const settings = [
    { name: "tips", section_name: "Good to know" },
    { name: "faq_a", section_name: "Good to know" },
    { name: "faq_q" },
  ];
  expect(sectionsIn(inferred(chance, { settings, loops: [["faq_q", "tips"]] }))).toBe(
    "Good_to_know Good_to_know - step step",
  );
  const lengths = { name: lists(1, 3, 2, 4), role: lists(1, 3, 2, 0), tips: lists(2, 2, 2, 1) };
  expect(sectionsIn(inferred(lengths))).toBe("name name -");
  expect(sectionsIn(inferred(lengths, { loops: [["name", "tips"]] }))).toBe("name name -");
  const keyed = { team: [[{ key: "k", index: 0 }]], name: lists(1) };
  expect(inferred(keyed).sections).toMatchObject([{ name: "accentuate.team", sticky: true }]);
});

test.each(DATE_FORMATS)("a date stored as %s is read back", (format) => {
  for (const day of ["2026-01-02", "1999-12-31", "2028-02-29"])
    expect(date.read(formatDate(day, format), { format })).toBe(day);
});
