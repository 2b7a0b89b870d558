import { expect, test } from "vitest";
import {
  checkNow,
  define,
  defineReferenceField,
  FAIR_TRADE,
  faq,
  featureTitles,
  field,
  openDefinition,
  openValues,
  ORGANIC,
  redefine,
  saved,
  section,
  setValue,
  store,
  storedReferences,
  VEGAN,
  withCell,
} from "../support/merchant";
import { answerTo, newShop } from "../support/test-shop";

async function shown(shop, handle = "plain-mug") {
  const resolved = (await shop.proxy(`/references?product=${handle}`)).product[handle]["custom.features"] ?? [];
  return resolved.map(({ value, values, rows }) => value ?? Object.values(values ?? rows[0].values)[0]);
}

test("deleting a used row asks first, then removes or moves its references", async () => {
  const shop = await newShop("demo");
  const { rows, save } = await openValues(shop, "features");
  const { question } = await save(rows.slice(2));
  expect(question.decisions.map(({ label, detail }) => [label, detail])).toEqual([
    ["Deleted: Features #1 · Organic", expect.stringMatching(/^Used by 2 products \(Green tea, /)],
    ["Deleted: Features #2 · Vegan", "Used by 1 product (Green tea)"],
  ]);
  expect((await shop.json("globals.feature_title")).length).toBe(3);
  saved(await save(rows.slice(2), { "features/1": /Fair trade/ }));
  expect([await storedReferences(shop, "green-tea"), await storedReferences(shop, "draft-teapot")]).toEqual([
    [FAIR_TRADE],
    undefined,
  ]);
  expect(await featureTitles(shop)).toEqual(["Fair trade"]);
});

test("references by position follow their rows, in a section and in a repeatable field", async () => {
  const shop = await newShop("demo");
  await store(
    shop,
    "plain-mug",
    { ...faq(0), theirs: 1 },
    { field: "faq_answer", index: 1 },
    { field: "care_tips", index: 1 },
  );
  const before = await shown(shop);
  for (const [name, change] of [
    ["faq", (rows) => rows.toReversed()],
    ["care_tips", (rows) => rows.slice(1)],
  ]) {
    const { rows, save } = await openValues(shop, name);
    expect((await save(change(rows))).question.notes[0]).toContain("1 product (Plain mug)");
    saved(await save(change(rows), {}));
    expect(await shown(shop)).toEqual(before);
  }
  expect(await storedReferences(shop, "plain-mug")).toEqual([
    { ...faq(1), theirs: 1 },
    { field: "faq_answer", index: 0 },
    { field: "care_tips", index: 0 },
  ]);
});

test("a reference that no webhook reported is remapped too", async () => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, { scope: "page" }));
  await store(shop, "plain-mug", faq(0));
  await checkNow(shop);
  const page = await shop.firstId("pages");
  await shop.write("custom.picks", { references: [faq(1)] }, { product: page });
  const { rows, save } = await openValues(shop, "faq");
  saved(await save(rows.toReversed(), {}));
  expect(await shop.json("custom.picks", page)).toEqual({ references: [{ ...faq(0), pin: `${rows[1].key}@0` }] });
});

test.each(["while reordering", "in the definition"])(
  "making a section sticky %s converts its references, even without a row table",
  async (way) => {
    const shop = await newShop("demo");
    await shop.erase("globals.faq");
    await store(shop, "plain-mug", faq(1));
    const { rows, save } = await openValues(shop, "faq");
    saved(
      await (way === "while reordering"
        ? save(rows.toReversed(), { positions: /sticky/ })
        : redefine(shop, "faq", () => ({ sticky: true }), {})),
    );
    expect((await openDefinition(shop, "faq")).value.sticky).toBe(true);
    expect(await storedReferences(shop, "plain-mug")).toEqual([
      { ...faq(way === "while reordering" ? 0 : 1), key: expect.any(String) },
    ]);
    const again = await openValues(shop, "faq");
    saved(await again.save(again.rows.toReversed(), {}));
    expect(await shown(shop)).toEqual(["Can I return an order?"]);
  },
);

test("a change that loses a race or is cancelled while it reads leaves everything as it was", async () => {
  const shop = await newShop("demo");
  await store(shop, "plain-mug", faq(0));
  const { rows, version, save } = await openValues(shop, "faq");
  const answer = answerTo((await save(rows.toReversed())).question);
  const start = async () =>
    (await shop.post("save-values", { name: "faq", version, value: { faq: rows.toReversed() }, answer })).job;
  await shop.faults({ holdBulk: "QUERY" });
  const cancelled = await start();
  saved(await shop.act("cancel-job", { id: cancelled.id }));
  expect((await shop.finished(cancelled)).status).toBe("cancelled");
  const beaten = await start();
  await shop.write("globals.faq_answer", ["Today", "No"]);
  await shop.faults({ holdBulk: null });
  expect(await shop.finished(beaten)).toMatchObject({
    status: "failed",
    error: expect.stringContaining("somewhere else"),
  });
  expect([await storedReferences(shop, "plain-mug"), (await shop.json("globals.faq_question"))[0]]).toEqual([
    [faq(0)],
    "How fast do you ship?",
  ]);
});

test("deleting a definition asks about its references and its values", async () => {
  const shop = await newShop("demo");
  const remove = async (name, choose) =>
    shop.act("delete-definition", { name, version: (await openDefinition(shop, name)).version }, choose);
  expect((await remove("features")).question.decisions.map(({ id }) => id)).toEqual(["references", "values"]);
  saved(await remove("features", { references: /Shipping notice/, values: /Keep/ }));
  expect(await storedReferences(shop, "green-tea")).toEqual([{ field: "shipping_notice" }]);
  saved(await remove("shipping_notice", {}));
  expect(await storedReferences(shop, "green-tea")).toBeUndefined();
  expect(Object.keys(await shop.metafields()).filter((key) => /feature_title|shipping/.test(key))).toEqual([
    "globals.feature_title",
  ]);
});

test("removing a section's field removes the references to it", async () => {
  const shop = await newShop("demo");
  await store(shop, "plain-mug", { field: "faq_answer", index: 0 }, faq(0));
  saved(await redefine(shop, "faq", ({ fields }) => ({ fields: fields.slice(0, 1) }), {}));
  expect(await storedReferences(shop, "plain-mug")).toEqual([faq(0)]);
  expect(await shop.metafields()).not.toHaveProperty(["globals.faq_answer"]);
});

test("through a rename, the proxy and Liquid that follows references are right at every moment", async () => {
  const shop = await newShop("demo");
  expect((await shop.act("rename", { from: "features", to: "faq" })).errors.to).toContain("already");
  expect((await shop.act("rename", { from: "features", to: "badges" })).question.notes.join()).toMatch(
    /2 products.*Liquid.*“features”/,
  );
  const template =
    "{% for r in product.metafields.custom.features.value.references %}{% assign i = shop.metafields.globals[r.section].value | where: 'key', r.key | map: 'index' | first %}{{ i }}{% endfor %}";
  await shop.faults({ delayMs: 100 });
  let isDone = false;
  const renaming = shop.act("rename", { from: "features", to: "badges" }, {}).finally(() => (isDone = true));
  const seen = [];
  while (!isDone) seen.push(`${await featureTitles(shop)} ${await shop.liquid(template, "green-tea")}`);
  saved(await renaming);
  expect(seen.length).toBeGreaterThan(5);
  expect([...new Set(seen)]).toEqual(["Organic,Vegan 01"]);
  expect(await storedReferences(shop, "green-tea")).toEqual(
    [ORGANIC, VEGAN].map((entry) => ({ ...entry, section: "badges" })),
  );
  expect(await shop.metafields()).not.toHaveProperty(["globals.features"]);
  expect(Object.keys(await shop.definitions("SHOP")).filter((key) => /badges|features$/.test(key))).toEqual([
    "globals.badges",
  ]);
});

test("a former name leads to the renamed field until something else takes it", async () => {
  const shop = await newShop("demo");
  saved(await shop.act("rename", { from: "shipping_notice", to: "delivery" }, {}));
  await store(shop, "plain-mug", { field: "shipping_notice" });
  await expect.poll(() => shown(shop)).toEqual(["Free shipping over $50"]);
  saved(await define(shop, field("shipping_notice", { private: true })));
  expect(await shown(shop)).toEqual([]);
});

test("a change of type previews every value, and names each loss", async () => {
  const shop = await newShop("demo");
  const { rows, save } = await openValues(shop, "care_tips");
  saved(await save(withCell(rows, 0, { care_tips: "12" })));
  expect((await redefine(shop, "care_tips", () => ({ type: "integer" }))).question.conversions).toEqual([
    { label: "Care tips #1", before: "12", after: "12" },
    { label: "Care tips #2", before: "Keep cool", after: "", loss: expect.stringContaining("dropped") },
  ]);
  saved(await redefine(shop, "care_tips", () => ({ type: "integer" }), {}));
  expect(await shop.json("globals.care_tips")).toEqual([12, null]);

  expect((await redefine(shop, "brand_story", () => ({ type: "text" }))).question.conversions[0].loss).toBe(
    "Only its text is kept.",
  );
  const { html } = (await shop.proxy()).fields.brand_story;
  for (const [type, stored] of Object.entries({ html: "multi_line_text_field", rich_text: "rich_text_field" })) {
    saved(await redefine(shop, "brand_story", () => ({ type }), {}));
    expect([
      (await shop.proxy()).fields.brand_story.html,
      (await shop.definitions("SHOP"))["globals.brand_story"],
    ]).toEqual([html, stored]);
  }
});

test("becoming a list and ceasing to be one keeps values and references in step", async () => {
  const shop = await newShop("demo");
  const product = await shop.idOf("green-tea");
  saved(await define(shop, field("pick", { type: "product" })));
  saved(await setValue(shop, "pick", [{ id: product }]));
  for (const name of ["shipping_notice", "pick"]) saved(await redefine(shop, name, () => ({ repeatable: true }), {}));
  expect((await shop.proxy()).fields).toMatchObject({
    shipping_notice: ["Free shipping over $50"],
    pick: [{ handle: "green-tea" }],
  });

  await store(shop, "plain-mug", { field: "care_tips", index: 0 }, { field: "care_tips", index: 1 }, faq(1), faq(0));
  for (const name of ["care_tips", "faq"]) saved(await redefine(shop, name, () => ({ repeatable: false }), {}));
  expect(await shown(shop)).toEqual(["Keep dry", "How fast do you ship?"]);
  expect(await shop.metafields()).not.toHaveProperty(["globals.faq"]);
  saved(await redefine(shop, "faq", () => ({ repeatable: true }), {}));
  expect(await shop.json("globals.faq_question")).toEqual(["How fast do you ship?"]);
});

test("converting a section keeps a value that Shopify deletes with its definition", async () => {
  const shop = await newShop("empty");
  saved(
    await define(shop, section("promo", [field("line"), field("pick", { type: "product" })], { repeatable: false })),
  );
  const { version, value } = await openValues(shop, "promo");
  const filled = {
    line: withCell(value.line, 0, { line: "New" }),
    pick: withCell(value.pick, 0, { pick: [{ id: await shop.idOf("green-tea") }] }),
  };
  saved(await shop.act("save-values", { name: "promo", version, value: filled }));
  saved(await redefine(shop, "promo", () => ({ repeatable: true }), {}));
  expect((await shop.proxy()).sections.promo).toMatchObject([
    { values: { line: "New", pick: { handle: "green-tea" } } },
  ]);
});

test("references by position into a sticky section are found before any scan has run", async () => {
  const shop = await newShop("demo");
  await store(shop, "plain-mug", { section: "features", index: 0 });
  const { rows, save } = await openValues(shop, "features");
  saved(await save(rows.toReversed(), {}));
  expect(await storedReferences(shop, "plain-mug")).toEqual([{ section: "features", index: 2 }]);
});

test("a job that rewrites references blocks edits meanwhile", async () => {
  const shop = await newShop("demo");
  const rename = { from: "features", to: "badges" };
  const answer = answerTo((await shop.act("rename", rename)).question);
  await shop.faults({ holdBulk: "QUERY" });
  const { job } = await shop.post("rename", { ...rename, answer });
  expect((await setValue(shop, "shipping_notice", "Soon")).errors[""]).toContain("is still running");
  await shop.faults({ holdBulk: null });
  await shop.finished(job);
});

test("a change is refused while some of its references can't be read", async () => {
  const shop = await newShop("demo");
  await shop.control("scopes", { grant: ["write_orders"] });
  saved(await defineReferenceField(shop, { scope: "order" }));
  await shop.control("scopes", { revoke: ["write_orders"] });
  const { rows, save } = await openValues(shop, "faq");
  expect((await save(rows.toReversed())).errors[""]).toContain("can't see which orders");
});
