// What blocks show, as Shopify's server prints them and as the proxy gives it to the script.
import { JSDOM } from "jsdom";
import { expect, test } from "vitest";
import { settingFor } from "~/model/content/public/find-named";
import { printedBlocks, shownText } from "../support/blocks";
import { PLUS, putField, putValues, undoLast } from "../support/fields";
import {
  define,
  defineReferenceField,
  FAIR_TRADE,
  field,
  openDefinition,
  openValues,
  ORGANIC,
  redefine,
  saved,
  section,
  setRows,
  store,
  VEGAN,
  withCell,
} from "../support/merchant";
import { asParsed, done, renderedFields } from "../support/own-fields";
import { newShop } from "../support/test-shop";
import { exported, imported } from "../support/transfer";

const pageAt = async (shop, path) => JSDOM.fragment(await (await shop.sandbox(path)).text());
const textsAt = async (shop, path?) => (await printedBlocks(shop, path)).map(shownText);
const NOTES = [
  { note: "US", where: { only: ["US"] } },
  { note: "Abroad", where: { except: ["US"] } },
  { note: "All" },
  { note: "Canada", where: { only: ["CA"] } },
];
const NOTE_FIELDS = [field("note"), field("where", { type: "countries" })];

test("a row shows only in its countries, however it is reached, and a reader without a country gets every row", async () => {
  const shop = await newShop("demo");
  saved(await define(shop, section("notes", NOTE_FIELDS, { layout: "table" })));
  saved(await setRows(shop, "notes", NOTES));
  const forms = {
    whole: [{ section: "notes" }],
    keys: NOTES.map((_note, index) => ({ section: "notes", key: `row0000${index}` })),
    pins: NOTES.map((_note, index) => ({ section: "notes", index: 9, pin: `row0000${index}@9` })),
    cells: NOTES.map((_note, index) => ({ field: "note", index })),
    column: [{ field: "note" }],
  };
  await shop.addBlock("product", "references", { layout: "plain" });
  for (const [form, references] of Object.entries(forms)) {
    await store(shop, "plain-mug", ...references);
    for (const [country, expected] of Object.entries({ US: "USAll", CA: "AbroadAllCanada", FR: "AbroadAll" })) {
      expect([form, (await textsAt(shop, `/products/plain-mug?country=${country}`)).at(-1)]).toEqual([form, expected]);
      await expect
        .poll(async () => {
          const { product } = await shop.proxy(`/references?product=plain-mug&country=${country.toLowerCase()}`);
          const notesIn = (found) => found.rows?.flatMap(notesIn) ?? found.values?.note ?? found.value;
          return product["plain-mug"]["custom.features"].flatMap(notesIn).join("");
        })
        .toBe(expected);
    }
  }
  const indexes = async (query) => (await shop.proxy(`/config${query}`)).sections.notes.map(({ index }) => index);
  expect([await indexes(""), await indexes("?country=CA")]).toEqual([
    [0, 1, 2, 3],
    [1, 2, 3],
  ]);
  expect((await shop.proxy("/config?country=Canada")).error.code).toBe("bad_request");

  // The copy of a column follows a change to another one.
  const { rows, save } = await openValues(shop, "notes");
  saved(await save(withCell(rows, 0, { where: null })));
  expect((await textsAt(shop, "/products/plain-mug?country=FR")).at(-1)).toBe("USAbroadAll");
});

test.each(["native", "accentuate"])(
  "in %s syntax, a product's own rows and their fallback go by country",
  async (syntax) => {
    const shop = await newShop("empty", PLUS);
    saved(await shop.act("set-syntax", { value: syntax }));
    saved(await define(shop, section("notes", NOTE_FIELDS)));
    saved(await setRows(shop, "notes", NOTES));
    const fields = (name) => [
      { name, label: "Note", type: "text" },
      { name: `${name}_where`, label: "Where", type: "countries" },
    ];
    done(
      await putField(shop, "custom.mine", {
        repeatable: true,
        fields: fields("own"),
        fallback: "notes",
        layout: "table",
      }),
    );
    done(await putField(shop, "custom.duty", { fields: fields("tax") }));
    done(
      await putValues(shop, "green-tea", {
        "custom.mine": [{ values: { own: "Tea", own_where: { only: ["US"] } } }],
        "custom.duty": { tax: "Paid", tax_where: { except: ["US"] } },
      }),
    );
    await shop.addBlock("product", "references");
    const expected = {
      "green-tea?country=US": "mineNoteTea",
      "green-tea?country=CA": "dutyNotePaid",
      "plain-mug?country=CA": "mineNoteAbroadAllCanada",
    };
    for (const [path, text] of Object.entries(expected)) {
      const [block] = await printedBlocks(shop, `/products/${path}`);
      const [handle, country] = path.split("?country=");
      expect([path, block.textContent]).toEqual([path, text]);
      expect(asParsed(block.innerHTML)).toBe(await renderedFields(shop, `product=${handle}`, { country }));
    }
  },
);

test("each card shows its own product's badges, in collections, search and recommendations", async () => {
  const shop = await newShop("demo");
  await store(shop, "earl-grey", { section: "faq" }, FAIR_TRADE, { section: "features" });
  const connected = { _card: "1", product: "{{ closest.product }}" };
  await shop.addBlock("collection", "card", { ...connected, limit: "2" });
  await shop.addBlock("search", "card", { ...connected, reference_field: "FAQ" });
  // A block from before there was a setting for the product.
  await shop.addBlock("product", "references", { _card: "1", reference_field: "feature_title" });
  const cards = async (path) =>
    [...(await pageAt(shop, path)).querySelectorAll(".product-grid > li")].map((card) =>
      [...card.querySelectorAll(".gf-badges > li")].map(shownText).join(),
    );
  expect(await cards("/collections/teas")).toEqual(["Organic,Vegan", "Fair trade,Organic", ""]);
  expect(await cards("/search?q=earl")).toEqual(["How fast do you ship?,Can I return an order?", ""]);
  expect((await cards("/products/green-tea")).map((text) => text.slice(0, 10))).toEqual(["", "Fair trade", ""]);
  const page = await pageAt(shop, "/collections/teas");
  expect(page.querySelector(".product-grid :is(script, [tabindex], .gf-body, global-fields-block)")).toBeNull();

  await shop.addBlock("collection", "card");
  expect((await pageAt(shop, "/collections/teas?design_mode")).textContent).toContain(
    "Move this block into a product card",
  );
});

test.each([
  ["page", "pages", "/pages/about", "about"],
  ["blog", "blogs", "/blogs/journal", "journal"],
  ["article", "articles", "/blogs/journal/how-to-brew", "how-to-brew"],
])("each %s shows its own fields and its content", async (scope, list, path, handle) => {
  const shop = await newShop("demo", PLUS);
  saved(await defineReferenceField(shop, { scope }));
  done(await putField(shop, "custom.minutes", { label: "Minutes", type: "integer" }, scope));
  done(await putValues(shop, `${scope}/${handle}`, { "custom.minutes": 4 }));
  await shop.write("custom.picks", { references: [VEGAN] }, { product: await shop.firstId(list, `handle:${handle}`) });
  await shop.addBlock(scope, "references");
  const [block] = await printedBlocks(shop, path);
  expect(shownText(block)).toBe("Minutes4FeaturesVegan");
  const { [scope]: asked } = JSON.parse(block.dataset.owner);
  expect((await shop.proxy(`/values?${scope}=${asked}`))[scope][asked]).toEqual({ "custom.minutes": 4 });
});

test("a variant's size guide takes its product's place, unless it is gone", async () => {
  const shop = await newShop("demo");
  saved(await shop.act("apply-template", { name: "size_guides" }));
  saved(await defineReferenceField(shop, { scope: "variant", name: "extras" }));
  const { rows, save } = await openValues(shop, "size_guides");
  saved(
    await save([
      { key: "small", values: { size_guide_title: "Small" } },
      { key: "large", values: { size_guide_title: "Large" } },
      ...rows,
    ]),
  );
  const guide = (key) => ({ section: "size_guides", key });
  await store(shop, "green-tea", guide("small"), ORGANIC);
  await shop.addBlock("product", "references");
  const variant = await shop.firstId("productVariants", "250");
  const shown = async (...references) => {
    await shop.write("custom.extras", { references }, { product: variant });
    return (await textsAt(shop, `/products/green-tea?variant=${variant.split("/").at(-1)}`)).at(-1);
  };
  expect(await shown(guide("large"), VEGAN)).toBe("FeaturesOrganicVeganSize guidesLarge");
  expect(await shown(guide("gone"))).toBe("Size guidesSmallFeaturesOrganic");
});

test("a block keeps its content through a new label, a rename and a translation of its setting", async () => {
  const shop = await newShop("demo", PLUS);
  done(await putField(shop, "custom.leaf", { label: "Leaf", default: "Whole" }));
  saved(await defineReferenceField(shop, { label: "Top picks" }));
  await shop.write("custom.picks", { references: [VEGAN] }, { product: "plain-mug" });
  const translated = (name) => settingFor({ name, label: "Autre chose" }).replace("#", "n° # ");
  const before = (await printedBlocks(shop, "/products/plain-mug")).length;
  for (const global_name of ["Shipping notice", translated("shipping_notice")])
    await shop.addBlock("product", "global", { global_name, in_html: "true" });
  const settings = ["Top picks", translated("custom.picks"), "Leaf", translated("custom.leaf")];
  for (const reference_field of settings) await shop.addBlock("product", "references", { reference_field });

  saved(await redefine(shop, "shipping_notice", () => ({ label: "Delivery" })));
  saved(await shop.act("rename", { from: "shipping_notice", to: "delivery" }, {}));
  done(await putField(shop, "custom.leaf", { label: "Grade", default: "Whole" }));
  const picks = await shop.page("/app/reference-fields/product/custom.picks", "app.reference-fields.$scope.($key)");
  saved(await shop.act("save-reference-field", { ...picks.field, value: { ...picks.field.value, label: "Best" } }));
  const texts = ["Free shipping over $50", "Vegan", "GradeWhole"];
  expect((await textsAt(shop, "/products/plain-mug")).slice(before)).toEqual(texts.flatMap((text) => [text, text]));
  for (const [index, show] of settings.entries()) {
    const { product } = await shop.proxy(
      `/${index < 2 ? "references" : "values"}?product=plain-mug&show=${encodeURIComponent(show)}`,
    );
    expect(Object.keys(product["plain-mug"])).toEqual([index < 2 ? "custom.picks" : "custom.leaf"]);
  }

  // Whatever has that label now is meant, and a label that was private is never served.
  saved(await define(shop, field("other", { label: "Shipping notice", default: "New" })));
  saved(await redefine(shop, "supplier_note", () => ({ label: "Note", private: false }), {}));
  expect((await textsAt(shop, "/products/plain-mug")).slice(before, before + 2)).toEqual(["New", texts[0]]);
  expect(JSON.stringify(await shop.proxy("/config?include=definitions"))).not.toContain("Supplier note");
});

test("a change to its fields doesn't change a layout that shoppers see, in this store or in a copy of it", async () => {
  const shop = await newShop("demo");
  const guess = async (store, name) => (await store.proxy("/config?include=definitions")).definitions[name].guess;
  const before = await openDefinition(shop, "faq");
  saved(await shop.act("add-field", { name: "faq", label: "Icon", type: "media" }));
  expect(await guess(shop, "faq")).toBe("accordion");
  const other = await newShop("empty");
  await imported(other, "setup", await exported(shop, "setup", "json"));
  expect(await guess(other, "faq")).toBe("accordion");
  expect((await undoLast(shop)).status).toBeLessThan(300);
  expect(await openDefinition(shop, "faq")).toEqual(before);

  // One that has no rows yet is still being made.
  saved(await define(shop, section("steps", [field("step")])));
  saved(await shop.act("add-field", { name: "steps", label: "Text", type: "multiline" }));
  expect(await guess(shop, "steps")).toBe("accordion");
});

test("a block without a setting shows what the app has put on its kind of page, in order and headed", async () => {
  const shop = await newShop("demo");
  await shop.addBlock("page", "global", { in_html: "true" });
  const put = async (name, shownOn) => saved(await shop.act("set-layout", { name, shownOn }));
  await put("shipping_notice", { page: true });
  expect(await textsAt(shop, "/pages/about")).toEqual(["Free shipping over $50"]);
  await put("care_tips", { page: true, bar: true });
  await put("faq", { index: true });
  expect(await textsAt(shop, "/pages/about")).toEqual([
    "Shipping noticeFree shipping over $50Care tipsKeep dryKeep cool",
  ]);
  await put("care_tips", { page: false });
  expect((await openDefinition(shop, "care_tips")).value.shownOn).toEqual(["bar"]);
  await undoLast(shop);
  expect((await textsAt(shop, "/pages/about"))[0]).toContain("Keep dry");
});

test("a save says so when Shopify refuses the page's copy", async () => {
  const shop = await newShop("demo");
  expect((await shop.act("set-layout", { name: "faq", layout: "tabs" })).warning).toBeUndefined();
  await shop.faults({ refuseAppData: true });
  expect(await shop.act("set-layout", { name: "faq", layout: "cards" })).toMatchObject({
    status: "saved",
    warning: expect.stringContaining("your store's pages"),
  });
});

test("with access to the theme, the app knows what each block on product pages leaves out", async () => {
  const shop = await newShop("empty");
  for (const name of ["features", "faq", "care"]) saved(await shop.act("apply-template", { name }));
  await shop.control("scopes", { grant: ["read_themes"] });
  const leftOut = async () =>
    saved(await shop.act("read-usage", {})).blocks?.leftOut.filter((name) => !name.includes("_"));
  await shop.addBlock("product", "references", { reference_field: settingFor({ name: "faq", label: "FAQ" }) });
  await shop.addBlock("collection", "references");
  await expect.poll(leftOut).toEqual(["features", "care"]);
  await shop.addBlock("product", "global", { global_name: "care" });
  expect(await leftOut()).toEqual(["features"]);
  await shop.addBlock("product", "references");
  expect(await leftOut()).toEqual([]);
});

test("and through a rename and its Undo, where the layout went by the name", async () => {
  const shop = await newShop("empty");
  saved(await shop.act("apply-template", { name: "features" }));
  saved(await shop.act("rename", { from: "features", to: "usp" }, {}));
  expect((await undoLast(shop)).status).toBeLessThan(300);
  expect((await shop.proxy("/config?include=definitions")).definitions.features.guess).toBe("badges");
});

test("a section keeps its layout through being private", async () => {
  const shop = await newShop("demo");
  const title =
    (isPrivate) =>
    ({ fields }) => ({ fields: fields.with(0, { ...fields[0], private: isPrivate }) });
  for (const change of [title(true), () => ({ private: true }), () => ({ private: false }), title(false)])
    saved(await redefine(shop, "features", change, {}));
  expect((await shop.proxy("/config?include=definitions")).definitions.features.guess).toBe("badges");
});
