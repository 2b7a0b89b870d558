import { expect, test } from "vitest";
import { untilHeld } from "../support/holds";
import {
  activity,
  checkNow,
  defineReferenceField,
  FAIR_TRADE,
  faq,
  featureTitles,
  openOwner,
  openValues,
  ORGANIC,
  point,
  saved,
  setValue,
  storedReferences,
  undoChange,
  undoLatest,
  VEGAN,
} from "../support/merchant";
import { deleteRule, putRule, sendRule, VEGAN_RULE } from "../support/rules";
import { newShop } from "../support/test-shop";
import { dryRun, exported, imported, NO_CHANGES, previewed, undone } from "../support/transfer";

const EVERY = { conditions: [] };
const onMug = (shop) => expect.poll(() => featureTitles(shop, "plain-mug"));
const retag = (shop, handle, ...tags) => shop.updateProduct(handle, { tags });

/** Webhooks are dealt with in order, so once this one has had its effect, the earlier ones have too. */
async function untilSettled(shop) {
  const isTagged = (await featureTitles(shop, "earl-grey")).includes("Vegan");
  await retag(shop, "earl-grey", ...(isTagged ? [] : ["vegan"]));
  await expect.poll(async () => (await featureTitles(shop, "earl-grey")).includes("Vegan")).toBe(!isTagged);
}

test("a product gets and loses a rule's row with its tag, a pick stays, and a webhook that changes nothing writes nothing", async () => {
  const shop = await newShop("demo");
  await putRule(shop, "vegan");
  for (const handle of ["green-tea", "plain-mug"]) await retag(shop, handle, "VEGAN ");
  await onMug(shop).toEqual(["Vegan"]);
  expect([await storedReferences(shop, "plain-mug"), await storedReferences(shop, "green-tea")]).toEqual([
    [{ ...VEGAN, rule: "vegan" }],
    [ORGANIC, VEGAN],
  ]);

  const { adminWrites } = await shop.stats();
  await shop.updateProduct("plain-mug", { title: "Mug" });
  await untilSettled(shop);
  expect((await shop.stats()).adminWrites).toBe(adminWrites + 1);

  for (const handle of ["green-tea", "plain-mug"]) await retag(shop, handle);
  await expect.poll(() => storedReferences(shop, "plain-mug")).toBeUndefined();
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
});

test("the API counts by every kind of condition, and refuses what is wrong or outdated", async () => {
  const shop = await newShop("demo");
  await shop.updateProduct("plain-mug", { category: "gid://shopify/TaxonomyCategory/hg-11" });
  const count = async (match, ...conditions) =>
    (await (await sendRule(shop, "try?dry_run=1", { match, conditions })).json()).count;
  expect([
    await count("all"),
    await count("all", { by: "productType", is: "tea" }),
    await count("all", { by: "vendor", isNot: "harbour pottery" }, { by: "tag", is: "Loose-Leaf" }),
    await count("any", { by: "category", is: "kitchen & dining" }, { by: "collection", is: "teas" }),
    await count("all", { by: "collection", isNot: "teas" }, { by: "category", isNot: "hg-11" }),
    await count("all", { by: "tag", isNot: "sample, LOOSE-LEAF" }),
  ]).toEqual([5, 3, 3, 4, 1, 2]);
  expect((await sendRule(shop, "try?dry_run=1", { conditions: [{ by: "tag", isNot: " , " }] })).status).toBe(400);

  const wrong = [
    { field: "custom.nope" },
    { entries: [] },
    { entries: [{ section: "features", key: "gone" }] },
    ...[{ by: "tag" }, { by: "tag", is: " " }, { by: "collection", is: "nope" }].map((condition) => ({
      conditions: [condition],
    })),
  ];
  for (const details of wrong)
    expect([details, (await sendRule(shop, "vegan", details)).status]).toEqual([details, 400]);
  await putRule(shop, "vegan");
  const { version, ...rule } = await shop.api("rules/vegan");
  expect([rule, (await shop.api("rules")).rules.length]).toEqual([
    { ...VEGAN_RULE, name: "vegan", enabled: true, match: "all" },
    1,
  ]);
  const statuses = [{}, { "If-Match": '"old"' }, { "If-Match": `"${version}"` }].map(
    async (headers) => (await sendRule(shop, "vegan", {}, headers)).status,
  );
  expect([...(await Promise.all(statuses)), (await shop.request("rules/nope")).status]).toEqual([428, 412, 200, 404]);
});

test("no row is listed twice, and in a field that takes one a pick wins, and then the first rule", async () => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, { name: "one", multiple: false }));
  await putRule(shop, "early", { ...EVERY, entries: [VEGAN, faq(1)] });
  await putRule(shop, "late", { ...EVERY, entries: [FAIR_TRADE, { section: "features", index: 1 }] });
  expect((await storedReferences(shop, "plain-mug")).map(({ rule }) => rule)).toEqual(["early", "early", "late"]);
  await deleteRule(shop, "early");
  expect(await featureTitles(shop, "plain-mug")).toEqual(["Fair trade", "Vegan"]);

  const one = async () => (await shop.json("custom.one", "plain-mug")).references;
  await putRule(shop, "aaa", { ...EVERY, field: "custom.one" });
  await putRule(shop, "bbb", { ...EVERY, field: "custom.one", entries: [ORGANIC] });
  expect(await one()).toEqual([{ ...VEGAN, rule: "aaa" }]);
  saved(await point(shop, "plain-mug", { "custom.one": [FAIR_TRADE] }));
  await putRule(shop, "aaa", { ...EVERY, field: "custom.one", entries: [ORGANIC] });
  expect(await one()).toEqual([FAIR_TRADE]);
});

test("reading and writing back changes nothing, and removing a rule's row makes an exception that lasts until it is undone", async () => {
  const shop = await newShop("demo");
  await retag(shop, "plain-mug", "vegan");
  await putRule(shop, "vegan");
  const stored = await shop.metafields("plain-mug");
  const { references } = await shop.api("references/product/plain-mug");
  await shop.request("references/product/plain-mug", {
    method: "PUT",
    headers: { "If-Match": "*" },
    body: JSON.stringify({ references }),
  });
  expect(await dryRun(shop, "references:product", await exported(shop, "references:product"))).toMatchObject(
    NO_CHANGES,
  );
  expect(await shop.metafields("plain-mug")).toEqual(stored);
  expect((await dryRun(shop, "references:product", "Handle,Features\nplain-mug,Organic")).changes).toMatchObject([
    { note: "A rule gives Vegan, so this becomes an exception to it." },
  ]);
  const block = saved(await shop.act("product-block", { id: await shop.idOf("plain-mug") }));
  expect(block.fields[0].picks).toMatchObject([{ rule: "Vegan badge" }]);

  saved(await (await openOwner(shop, "plain-mug")).save({ "custom.features": [] }));
  await putRule(shop, "other", { entries: [VEGAN] });
  await untilSettled(shop);
  const [rule] = saved(await shop.act("read-rules", { name: "features" }));
  expect([await featureTitles(shop, "plain-mug"), rule.exceptions]).toMatchObject([[], [{ title: "Plain mug" }]]);

  await undoLatest(shop, "kind=references");
  await expect.poll(() => shop.metafields("plain-mug")).toEqual(stored);
});

test("the check catches a lost webhook and a change of collection, and writes nothing where nothing differs", async () => {
  const shop = await newShop("demo");
  await putRule(shop, "teas", { conditions: [{ by: "collection", is: "teas" }] });
  const change = (mutation, product) =>
    shop.graphql(
      `mutation ($id: ID!, $product: ID!) { ${mutation}(id: $id, productIds: [$product]) { userErrors { message } } }`,
      { id, product },
    );
  const [id, mug] = [await shop.firstId("collections", "handle:teas"), await shop.idOf("plain-mug")];
  await change("collectionAddProducts", mug);
  await onMug(shop).toEqual(["Vegan"]);
  const { adminWrites } = await shop.stats();
  await putRule(shop, "teas", { label: "Only its label", conditions: [{ by: "collection", is: "teas" }] });
  expect((await shop.stats()).adminWrites).toBe(adminWrites + 1);

  await shop.faults({ dropWebhooks: true });
  await change("collectionRemoveProducts", mug);
  await checkNow(shop);
  await onMug(shop).toEqual([]);
});

test("a rule follows a reorder and a rename, and is part of deleting its row and of undoing that", async () => {
  const shop = await newShop("demo");
  await putRule(shop, "vegan", { entries: [FAIR_TRADE, faq(0)] });
  const entries = async () => (await shop.api("rules/vegan")).entries;
  const questions = await openValues(shop, "faq");
  saved(await questions.save(questions.rows.toReversed(), {}));
  saved(await shop.act("rename", { from: "features", to: "badges" }, {}));
  const renamed = [{ ...FAIR_TRADE, section: "badges" }, faq(1)];
  expect(await entries()).toEqual(renamed);

  const { rows, save } = await openValues(shop, "badges");
  expect((await save(rows.slice(0, 2))).question.decisions[0].detail).toBe("Used by the rule “Vegan badge”");
  saved(await save(rows.slice(0, 2), { "badges/2": "Move them to Organic" }));
  expect(await entries()).toEqual([{ ...ORGANIC, section: "badges" }, faq(1)]);
  await undoLatest(shop);
  expect(await entries()).toEqual(renamed);
});

test("rules travel in a set-up with their collections, and are found again after a reinstall", async () => {
  const [source, shop] = [await newShop("demo"), await newShop("empty")];
  await putRule(source, "sale", {
    conditions: [{ by: "collection", is: await source.firstId("collections", "handle:winter-sale") }],
  });
  const setup = await exported(source, "setup", "json");
  expect(await dryRun(source, "setup", setup)).toMatchObject(NO_CHANGES);
  const job = await imported(shop, "setup", setup);
  await onMug(shop).toEqual(["Vegan"]);

  await shop.control("installation", { installed: false });
  await shop.erase("custom.features", "plain-mug");
  await shop.control("installation", { installed: true });
  await onMug(shop).toEqual(["Vegan"]);
  await undone(shop, job);
  expect((await shop.api("rules")).rules).toEqual([]);
});

test("while a rule is applied to many products, content can be saved", async () => {
  const shop = await newShop("demo", { extraProducts: 300 });
  await shop.faults({ holdBulk: "MUTATION" });
  const { job } = await (await sendRule(shop, "all", EVERY)).json();
  await untilHeld(shop);
  saved(await setValue(shop, "shipping_notice", "Meanwhile"));
  await shop.faults({ holdBulk: null });
  expect([(await shop.finished(job)).status, await featureTitles(shop, "blend-300")]).toEqual(["done", ["Vegan"]]);
});

test.each([
  ["the editor", "features", VEGAN, "Organic"],
  ["an import", "features", VEGAN, "Organic"],
  ["the editor", "faq", faq(1), ""],
])(
  "where %s moves a rule to another row of %s, its products and exceptions go along, and back with Undo",
  async (way, name, entry, title) => {
    const shop = await newShop("demo");
    for (const handle of ["plain-mug", "earl-grey"]) await retag(shop, handle, "vegan");
    await putRule(shop, "vegan", { entries: [entry] });
    saved(await (await openOwner(shop, "plain-mug")).save({ "custom.features": [] }));
    const outcome = async (check) => {
      // Saving any rule checks every product.
      await putRule(shop, check, { conditions: [{ by: "tag", is: "none" }], entries: [FAIR_TRADE] });
      const counts = ["earl-grey", "plain-mug"].map(async (handle) => (await featureTitles(shop, handle)).length);
      return [(await shop.api("rules/vegan")).entries, ...(await Promise.all(counts))];
    };

    const { rows, save } = await openValues(shop, name);
    const choose = { [`${name}/1`]: `Move them to ${title}` };
    if (way === "the editor") saved(await save(rows.toSpliced(1, 1), choose));
    else {
      const sheet = String(await exported(shop, `section:${name}`)).replace(/^p7m2c8zd.*\r?\n/m, "");
      expect(JSON.stringify((await dryRun(shop, `section:${name}`, sheet, "mode=replace")).errors)).toContain(
        "the rule “Vegan badge”",
      );
      await (await previewed(shop, `section:${name}`, sheet, "mode=replace")).run(choose);
    }
    const { changeId } = (await activity(shop, "kind=values")).entries[0];
    expect(await outcome("moved")).toEqual([[name === "faq" ? faq(0) : ORGANIC], 1, 0]);
    await undoChange(shop, changeId);
    expect(await outcome("back")).toEqual([[entry], 1, 0]);
  },
);

test("a rule, its counts and the list's filter compare text alike, also in a store that must be searched", async () => {
  const shop = await newShop("demo", { extraProducts: 250 });
  for (const [handle, tag] of Object.entries({
    "plain-mug": "Women's",
    "earl-grey": "İndirim",
    "draft-teapot": "Caf\u00e9",
  }))
    await retag(shop, handle, tag);
  const is = "women’s, indirim,Cafe\u0301";
  const conditions = [{ by: "tag", is }];
  const list = (search) => shop.page(`/app/owners/product?${new URLSearchParams(search)}`, "app.owners.$scope._index");
  expect(saved(await shop.act("count-matches", { conditions }))).toBe(
    "Matches 3 products: Draft teapot, Earl Grey, Plain mug.",
  );
  expect((await list({ value: is })).total).toBe(3);

  expect((await putRule(shop, "vegan", { conditions })).items.done).toBe(3);
  await checkNow(shop);
  expect((await shop.page("/app/rules", "app.rules")).rules).toMatchObject([
    {
      sentence: "Show Vegan on products whose tag is one of “women’s”, “indirim”, “Cafe\u0301”.",
      matchCount: 3,
      givenCount: 3,
    },
  ]);
  expect((await list({ has: "@vegan" })).total).toBe(3);
});
