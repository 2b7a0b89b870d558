import { expect, test } from "vitest";
import { deleteField, inShopify, PLUS, putField, putValues, renameField, undoLast } from "../support/fields";
import {
  adoptAsPublic,
  featureTitles,
  openOwner,
  openValues,
  redefine,
  saved,
  undoLatest,
  withCell,
} from "../support/merchant";
import { putRule, sendRule } from "../support/rules";
import { endNow, goLive } from "../support/schedules";
import { newShop, type TestShop } from "../support/test-shop";
import { exported, imported } from "../support/transfer";

const SOON = { timeout: 15_000, interval: 200 };
const [LEAF, HARBOUR] = ["Leaf & Kettle", "Harbour Pottery"];

/** For green tea and the mug, the first cell of each row that it shows. */
async function shown(shop: TestShop) {
  const { product } = await shop.proxy("/references?product=green-tea,plain-mug");
  return Object.values(product).map((lists) =>
    Object.values(lists)
      .flat()
      .map(({ values }) => Object.values(values)[0])
      .join(),
  );
}

async function withBrands(seed = "empty") {
  const shop = await newShop(seed, PLUS);
  saved(await shop.act("apply-template", { name: "brands" }));
  await expect.poll(() => shown(shop), SOON).toEqual([LEAF, HARBOUR]);
  return shop;
}

const gapsOf = async (shop: TestShop) => saved(await shop.act("read-rules", { name: "brands" }))[0].gaps;

test("a template makes a row for each vendor and one rule, and products follow the rows and their own vendor", async () => {
  const shop = await withBrands();
  expect((await shop.api("rules")).rules).toMatchObject([
    { conditions: [], entries: [{ section: "brands", match: { field: "brand_name", by: "vendor" } }] },
  ]);
  expect(await gapsOf(shop)).toMatchObject({ lacking: [], unmatched: [] });

  await shop.updateProduct("green-tea", { vendor: "O’Neill" });
  await expect.poll(() => shown(shop), SOON).toEqual(["", HARBOUR]);
  const { rows, save } = await openValues(shop, "brands");
  const mugs = rows.findIndex(({ values }) => values.brand_name === HARBOUR);
  saved(await save(withCell(rows, mugs, { brand_name: "o'neill " })));
  await expect.poll(() => shown(shop), SOON).toEqual(["o'neill ", ""]);
  await shop.updateProduct("green-tea", { vendor: LEAF });
  expect(await gapsOf(shop)).toMatchObject({ lacking: [HARBOUR], unmatched: ["o'neill"] });

  saved(await shop.act("add-missing-rows", { rule: "brands" }));
  saved(await shop.act("add-missing-rows", { rule: "brands" }));
  await expect.poll(() => shown(shop), SOON).toEqual([LEAF, HARBOUR]);
  expect((await openValues(shop, "brands")).rows).toHaveLength(3);
  await undoLatest(shop, "kind=values");
  await expect.poll(() => shown(shop), SOON).toEqual([LEAF, ""]);

  const again = await openValues(shop, "brands");
  saved(await again.save(withCell(again.rows, mugs, { brand_name: LEAF })));
  expect(await gapsOf(shop)).toMatchObject({ repeated: [LEAF], bareCount: 2 });
  await expect.poll(() => shown(shop), SOON).toEqual([`${LEAF},${LEAF}`, ""]);
});

test("the template for product types works in an adopted store, and its Undo takes the rows off again", async () => {
  const shop = await adoptAsPublic(await newShop("legacy", PLUS));
  const care = async () =>
    (await shop.proxy("/references?product=plain-mug")).product["plain-mug"]["accentuate.type_care"]?.[0]?.values;
  saved(await shop.act("apply-template", { name: "type_care" }));
  await expect.poll(care, SOON).toMatchObject({ type_care_product_type: "Teaware" });
  await undoLatest(shop, "kind=definition");
  await expect.poll(async () => (await shop.metafields("plain-mug"))["accentuate.type_care"], SOON).toBeUndefined();
  expect((await shop.api("rules")).rules).toEqual([]);
});

test("the rule follows renames, exceptions, a schedule and a set-up's copy, and ends with its column", async () => {
  const shop = await withBrands();
  saved(await shop.act("rename", { from: "brand_name", to: "maker" }, {}));
  saved(await shop.act("rename", { from: "brands", to: "makers" }, {}));
  const entries = async (own = shop) => (await own.api("rules/brands")).entries;
  expect(await entries()).toEqual([{ section: "makers", match: { field: "maker", by: "vendor" } }]);
  const { rows } = await openValues(shop, "makers");
  const swapped = rows.map(({ key }, index) => ({ key, values: rows[1 - index].values }));
  await goLive(shop, "swap", [{ global: "makers", value: swapped }]);
  await expect
    .poll(async () => (await shop.json("custom.brands", "plain-mug")).references[0].key, SOON)
    .toBe(swapped.find(({ values }) => values.maker === HARBOUR).key);
  await endNow(shop, "swap");
  await expect
    .poll(async () => (await shop.json("custom.brands", "plain-mug")).references[0].key, SOON)
    .toBe(rows.find(({ values }) => values.maker === HARBOUR).key);

  const copy = await newShop("empty", PLUS);
  await imported(copy, "setup", await exported(shop, "setup", "json"));
  await expect.poll(() => shown(copy), SOON).toEqual([LEAF, HARBOUR]);

  saved(await (await openOwner(shop, "green-tea")).save({ "custom.brands": [] }));
  await putRule(shop, "brands", { ...(await shop.api("rules/brands")), label: "Makers" });
  expect(await shown(shop)).toEqual(["", HARBOUR]);

  const without = ({ fields }) => ({ fields: fields.slice(1) });
  expect(JSON.stringify((await redefine(shop, "makers", without)).question)).toContain("Makers");
  saved(await redefine(shop, "makers", without, {}));
  await expect.poll(async () => (await shop.metafields("plain-mug"))["custom.brands"], SOON).toBeUndefined();
  await undoLatest(shop, "kind=definition");
  await expect.poll(() => shown(shop), SOON).toEqual(["", HARBOUR]);
});

test("rows go by tags too, a dry run counts the products that have one, and a bad match is refused", async () => {
  const shop = await newShop("demo", PLUS);
  await shop.updateProduct("earl-grey", { tags: ["VEGAN", "organic"] });
  const entries = (match, more = {}) => ({ conditions: [], entries: [{ section: "features", match, ...more }] });
  const byTag = { field: "feature_title", by: "tag" };
  expect((await (await sendRule(shop, "tags?dry_run=1", entries(byTag))).json()).count).toBe(1);
  await putRule(shop, "tags", entries(byTag));
  expect(await featureTitles(shop, "earl-grey")).toEqual(["Organic", "Vegan"]);
  for (const bad of [
    entries({ ...byTag, by: "colour" }),
    entries({ ...byTag, field: "faq_question" }),
    entries(byTag, { index: 0 }),
    entries(null),
  ])
    expect((await (await sendRule(shop, "bad", bad)).json()).error).toMatchObject({ place: "entries" });
});

test("a rule tests a product's own field, follows its values and its name, and keeps it from being deleted", async () => {
  const shop = await newShop("demo", PLUS);
  await putField(shop, "custom.materials", { type: "tags", label: "Materials" });
  await inShopify(shop, "Create", "custom.grams", { name: "Grams", type: "number_decimal" });
  await putValues(shop, "earl-grey", { "custom.materials": ["Wool", "Silk"] });
  await shop.write("custom.grams", "12.50", { type: "number_decimal", product: "earl-grey-decaf" });
  const conditions = [
    { by: "field", key: "custom.materials", is: "wool" },
    { by: "field", key: "custom.grams", is: "12.5" },
  ];
  await putRule(shop, "wool", { label: "Woolly", match: "any", conditions });
  const both = () => Promise.all(["earl-grey", "earl-grey-decaf"].map((handle) => featureTitles(shop, handle)));
  expect([await both(), (await shop.api("rules/wool")).conditions]).toEqual([[["Vegan"], ["Vegan"]], conditions]);
  expect((await shop.page("/app/rules", "app.rules")).rules[0]).toMatchObject({
    matchCount: 2,
    sentence: expect.stringContaining("whose Materials is “wool” or Grams is “12.5”"),
  });

  await renameField(shop, "custom.materials", { to: "fibres" });
  expect((await shop.api("rules/wool")).conditions[0].key).toBe("custom.fibres");
  await undoLast(shop);
  expect((await shop.api("rules/wool")).conditions).toEqual(conditions);
  await shop.faults({ dropWebhooks: true });
  await putValues(shop, "earl-grey", { "custom.materials": ["Silk"] });
  await expect.poll(both, SOON).toEqual([[], ["Vegan"]]);
  expect((await deleteField(shop, "custom.materials")).error.message).toContain("The rule “Woolly” tests Materials");
  const unknown = await sendRule(shop, "other", { conditions: [{ by: "field", key: "custom.features", is: "a" }] });
  expect((await unknown.json()).error.message).toContain("no field custom.features");
});
