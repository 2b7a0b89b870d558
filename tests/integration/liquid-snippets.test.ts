import { describe, expect, test } from "vitest";
import {
  define,
  defineReferenceField,
  field,
  openValues,
  point,
  saved,
  section,
  setRows,
  setValue,
} from "../support/merchant";
import { putField, putValues } from "../support/fields";
import { newShop } from "../support/test-shop";
import { codeForGlobal, codeForField, codeForReferenceField, textsIn, withoutLabels } from "../support/theme-code";
import { setLanguages, translate } from "../support/translations";

const MARKUP = `<b>"A" & 'B'</b> {{ shop.name }} {% endif %}`;

async function shopIn(syntax: string) {
  const shop = await newShop("empty");
  saved(await shop.act("set-syntax", { value: syntax }));
  const namespace = syntax === "native" ? "custom" : "accentuate";
  const columns = [
    field("feature_title", { label: "Title" }),
    field("feature_description", { label: "Text", type: "multiline" }),
  ];
  for (const global of [
    field("notice"),
    field("product", { default: MARKUP }),
    field("unset"),
    field("secret", { private: true }),
    field("tips", { repeatable: true }),
    section("features", [...columns, field("cost", { private: true })]),
    section("steps", [field("step-count", { type: "integer" }), field("step_done", { type: "boolean" })], {
      sticky: false,
    }),
    section("about", [field("motto"), field("places", { repeatable: true })], { repeatable: false }),
    section("nothing", [field("none")]),
  ]) {
    saved(await define(shop, global));
  }
  saved(await defineReferenceField(shop, { namespace, name: "features" }));
  saved(await setValue(shop, "notice", MARKUP));
  saved(await setValue(shop, "secret", "Hidden"));
  saved(await setRows(shop, "tips", [{ tips: "Dry" }, {}, { tips: "Cool" }]));
  const features = [
    { feature_title: "Organic", feature_description: "One\nTwo", cost: "Hidden" },
    { feature_title: "Vegan" },
    {},
  ];
  saved(await setRows(shop, "features", features));
  saved(
    await setRows(shop, "steps", [
      { "step-count": "0", step_done: false },
      { "step-count": "2", step_done: true },
    ]),
  );
  const about = {
    motto: [{ key: "a", values: { motto: "Onward" } }],
    places: ["Oslo", "Rome"].map((places) => ({ key: places, values: { places } })),
  };
  saved(
    await shop.act("save-values", { name: "about", version: (await openValues(shop, "about")).version, value: about }),
  );
  return { shop, key: `${namespace}.features`, type: syntax === "native" ? "json" : "json_string" };
}

/** What the resolver's answer reads as. */
function spell(value: unknown): string[] {
  if (value === null) return [];
  if (typeof value === "boolean") return [value ? "Yes" : "No"];
  if (typeof value !== "object") return String(value).split("\n");
  const inner = Array.isArray(value)
    ? value
    : "value" in value
      ? [value.value]
      : (value.rows ?? Object.values(value.values));
  return inner.flatMap(spell);
}

const ENTRIES = [
  ...["notice", "product", "unset", "secret", "tips", "feature_title", "cost", "motto", "places", "gone"].flatMap(
    (name) => [undefined, 0, 1, 2, 9].map((index) => ({ field: name, index })),
  ),
  { field: "features" },
  { section: "feature_title" },
  ...["features", "steps", "about", "nothing", "gone"].flatMap((name) => [
    ...[undefined, 0, 1, 2, 9, -1].map((index) => ({ section: name, index })),
    ...["row00000", "row00001", "deleted"].map((key) => ({ section: name, key })),
    { section: name, key: "row00001", index: 0 },
  ]),
];

describe.each(["native", "accentuate"])("in %s syntax", (syntax) => {
  test("each global's Liquid prints what the proxy serves, and nothing at all where that is empty", async () => {
    const { shop } = await shopIn(syntax);
    const { fields, sections } = await shop.proxy();
    expect(Object.keys({ ...fields, ...sections })).toHaveLength(8);
    for (const [name, value] of Object.entries({ ...fields, ...sections })) {
      const html = await shop.liquid((await codeForGlobal(shop, name)).liquid, "green-tea");
      expect([name, textsIn(withoutLabels(html))]).toEqual([name, spell(value)]);
      expect(html).not.toMatch(/<(\w+)[^>]*>\s*<\/\1>/);
      if (spell(value).length === 0) expect(html).toBe("");
    }
    expect(await codeForGlobal(shop, "secret")).toMatchObject({ isPrivate: true, script: "", block: null });
  });

  test("a reference field's Liquid agrees with the resolver on every form of entry, live or dead", async () => {
    const { shop, key, type } = await shopIn(syntax);
    const { liquid } = await codeForReferenceField(shop, key);
    const { rows, save } = await openValues(shop, "features");
    saved(await save(rows.toReversed()));
    expect(await shop.liquid(liquid, "green-tea")).toBe("");

    // A live entry after each, so that one entry's output can't pass for its neighbour's.
    const references = ENTRIES.flatMap((entry) => [entry, { field: "motto" }]);
    await shop.write(key, { references }, { type, product: "green-tea" });
    const resolved = (await shop.proxy("/references?product=green-tea")).product["green-tea"][key];
    expect(textsIn(withoutLabels(await shop.liquid(liquid, "green-tea")))).toEqual(spell(resolved));
    expect(spell(resolved)).toEqual(expect.arrayContaining(["Organic", "Rome", "0", "No", MARKUP]));

    await shop.write(key, { references: [{ section: "features", key: "deleted" }] }, { type, product: "plain-mug" });
    expect(await shop.liquid(liquid, "plain-mug")).toBe("");
  });
});

test("the access patterns of Accentuate themes work on what the app wrote", async () => {
  const { shop, key } = await shopIn("accentuate");
  const all = "product.metafields.accentuate.features.references";
  const [globals, fields] = ["shop.metafields.globals", "shop.metafields.acf_settings.global.fields"];
  const ofSection = `{% assign members = ${fields} | where: "section_name", ref.section %}`;
  const render = async (entries: object[], template: string) => {
    saved(await point(shop, "green-tea", { [key]: entries }));
    return shop.liquid(`{% assign ref = ${all} | first %}${template}`, "green-tea");
  };
  const row = (index: number) => ({ section: "features", index });

  expect(await render([{ field: "motto" }], `{{ ${globals}[ref.field] }}`)).toBe("Onward");
  expect(
    await render(
      [{ field: "motto" }, { field: "secret" }],
      `{% for each in ${all} %}{{ ${globals}[each.field] }};{% endfor %}`,
    ),
  ).toBe("Onward;Hidden;");
  expect(await render([{ field: "tips", index: 2 }], `{{ ${globals}[ref.field][ref.index] }}`)).toBe("Cool");
  expect(
    await render(
      [{ field: "feature_description" }],
      `{{ ${fields} | where: "name", ref.field | map: "type" | first }}`,
    ),
  ).toBe("multiline");
  expect(
    await render(
      [{ section: "about" }],
      `${ofSection}{% for member in members %}{{ member.label }}={{ ${globals}[member.name] }};{% endfor %}`,
    ),
  ).toBe("motto=Onward;places=OsloRome;");
  expect(
    await render(
      [row(1)],
      `${ofSection}{% for member in members %}{{ ${globals}[member.name][ref.index] }};{% endfor %}`,
    ),
  ).toBe("Vegan;;;");
  expect(
    await render([row(1), row(0)], `{% for each in ${all} %}{{ ${globals}.feature_title[each.index] }};{% endfor %}`),
  ).toBe("Vegan;Organic;");

  const { rows, save } = await openValues(shop, "features");
  saved(await save(rows.toReversed(), {}));
  const sticky = `{% assign position = ${globals}[ref.section] | where: "key", ref.key | map: "index" | first %}{{ position }} {{ ${globals}.feature_title[position] }}`;
  expect(await render([{ section: "features", key: "row00000" }], sticky)).toBe("2 Organic");
});

test("a metafield that kept a legacy type in a native shop is read without .value", async () => {
  const shop = await newShop("demo");
  await shop.write("globals.old_note", "From before", { type: "string" });
  saved(await define(shop, field("old_note"), {}));
  expect(textsIn(await shop.liquid((await codeForGlobal(shop, "old_note")).liquid))).toEqual(["From before"]);
  saved(await defineReferenceField(shop, { namespace: "accentuate" }));
  await shop.write(
    "accentuate.picks",
    { references: [{ field: "old_note" }] },
    { type: "json_string", product: "plain-mug" },
  );
  expect(
    textsIn(await shop.liquid((await codeForReferenceField(shop, "accentuate.picks")).liquid, "plain-mug")),
  ).toEqual(["From before"]);
});

test("the demo's snippets are short", async () => {
  const shop = await newShop("demo");
  const lengthOf = async (code) => (await code).liquid.split("\n").length;
  expect(await lengthOf(codeForReferenceField(shop, "custom.features"))).toBeLessThanOrEqual(93);
  expect(await lengthOf(codeForField(shop, "custom.garden"))).toBeLessThanOrEqual(8);
  const limits = { shipping_notice: 12, care_tips: 23, size_guide: 23, faq: 29, features: 38, brand_story: 40 };
  for (const [name, limit] of Object.entries(limits))
    expect(await lengthOf(codeForGlobal(shop, name)), name).toBeLessThanOrEqual(limit);
  saved(await defineReferenceField(shop, { targets: ["features"] }));
  expect(await lengthOf(codeForReferenceField(shop, "custom.picks"))).toBeLessThanOrEqual(51);
});

test("a bare value in a row has its label, money its two decimals, and a color its swatch", async () => {
  const shop = await newShop("empty");
  await setLanguages(shop, "en", "fr");
  const label = `${MARKUP} \\`;
  const fields = [
    field("title"),
    field("price", { type: "money", label }),
    field("shade", { type: "color", label: "Shade", default: "#112233" }),
  ];
  saved(await define(shop, section("offers", fields)));
  saved(await setRows(shop, "offers", [{ title: "Set", price: { amount: "1250.5", currency_code: "USD" } }, {}, {}]));
  const price = (amount, currency_code) => ({ amount, currency_code });
  await shop.write("globals.price", [
    ...(await shop.json("globals.price")).slice(0, 1),
    price(9.5, "EUR"),
    price("500", "JPY"),
  ]);
  await shop.write("globals.shade", ["#1a7f5a", null, "red;background:url(//example.com)"]);
  await translate(shop, "offers", [], { labels: { fields: { shade: "<Teinte>" } } });
  saved(await defineReferenceField(shop, {}));
  saved(await point(shop, "green-tea", { "custom.picks": [{ section: "offers" }] }));
  saved(await point(shop, "plain-mug", { "custom.picks": [{ field: "price", index: 0 }] }));

  const referenced = (await codeForReferenceField(shop, "custom.picks")).liquid;
  for (const liquid of [(await codeForGlobal(shop, "offers")).liquid, referenced]) {
    const html = await shop.liquid(liquid, "green-tea");
    const rows = ["1250.50 USD", "9.50 EUR", "500 JPY"].flatMap((amount) => [`${label}:`, amount, "Shade:"]);
    expect(textsIn(html)).toEqual(["Set", ...rows]);
    expect(html.match(/(?<=background-color: )[^"]*/g)).toEqual(["#1a7f5a", "#112233", "red;bac"]);
    expect(textsIn(await shop.liquid(liquid, "green-tea", { locale: "fr" }))).toContain("<Teinte>:");
  }
  expect(textsIn(await shop.liquid(referenced, "plain-mug"))).toEqual(["1250.50 USD"]);

  const minutes = { name: "minutes", label: "Time", type: "integer", translatedLabels: { fr: "Durée" } };
  await putField(shop, "custom.steps", { repeatable: true, fields: [minutes] });
  await putValues(shop, "green-tea", { "custom.steps": [{ values: { minutes: 3 } }] });
  const { liquid } = await codeForField(shop, "custom.steps");
  expect(textsIn(await shop.liquid(liquid, "green-tea"))).toEqual(["Time:", "3"]);
  expect(textsIn(await shop.liquid(liquid, "green-tea", { locale: "fr" }))).toEqual(["Durée:", "3"]);
});
