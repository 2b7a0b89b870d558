import { afterAll, beforeAll, expect, test } from "vitest";
import { featureTitles, storedReferences } from "../support/merchant";
import { ownStack } from "../support/own-stack";
import { putRule } from "../support/rules";
import type { Stack } from "../support/stack";
import { newShop, type TestShop } from "../support/test-shop";

let stack: Stack;
beforeAll(async () => {
  stack = await ownStack();
});
afterAll(() => stack.stop());

const DEFINE = `mutation { metafieldDefinitionCreate(definition: { ownerType: PRODUCT, namespace: "custom", key: "diet", name: "Diet",
  type: "single_line_text_field", capabilities: { smartCollectionCondition: { enabled: true } } }) { createdDefinition { id } } }`;
const CREATE = "mutation ($input: CollectionInput!) { collectionCreate(input: $input) { collection { id } } }";
const UPDATE = "mutation ($input: CollectionInput!) { collectionUpdate(input: $input) { collection { id } } }";

// On a slow machine the first recheck may come too early, and the last comes after minutes.
const onMug = (shop: TestShop) => expect.poll(() => featureTitles(shop, "plain-mug"), { timeout: 300_000 });
const setDiet = (shop: TestShop, diet: string) =>
  shop.write("custom.diet", diet, { type: "single_line_text_field", product: "plain-mug" });

/** A collection of the products whose diet is vegan, and a rule that goes by it. Only with `isHeard` does the set-up send webhooks. */
async function shopWithCollection(mugDiet: string, { isHeard = false } = {}) {
  const shop = await newShop("demo", { port: stack.port });
  await shop.faults({ dropWebhooks: true, holdCollections: isHeard });
  const conditionObjectId = (await shop.graphql(DEFINE)).metafieldDefinitionCreate.createdDefinition.id;
  const ruleSetFor = (condition: string) => ({
    appliedDisjunctively: false,
    rules: [{ column: "PRODUCT_METAFIELD_DEFINITION", relation: "EQUALS", condition, conditionObjectId }],
  });
  await setDiet(shop, mugDiet);
  await shop.faults({ dropWebhooks: !isHeard });
  const input = { title: "Vegan", ruleSet: ruleSetFor("vegan") };
  const { id } = (await shop.graphql(CREATE, { input })).collectionCreate.collection;
  if (!isHeard) {
    const search = `{ productsCount(query: "collection_id:${id.split("/").at(-1)}") { count } }`;
    await expect.poll(async () => (await shop.graphql(search)).productsCount.count).toBe(mugDiet === "vegan" ? 1 : 0);
  }
  const conditions = [
    { by: "collection", is: id },
    { by: "tag", is: "marker" },
  ];
  await putRule(shop, "vegan", { match: "any", conditions });
  await shop.faults({ dropWebhooks: false, holdCollections: true });
  return { shop, collect: (diet: string) => shop.graphql(UPDATE, { input: { id, ruleSet: ruleSetFor(diet) } }) };
}

/** Webhooks are dealt with in order, so once this one has had its effect, the app has had its first look. */
async function untilLookedAt(shop: TestShop) {
  await shop.updateProduct("earl-grey", { tags: ["marker"] });
  await expect.poll(() => featureTitles(shop, "earl-grey")).toContain("Vegan");
}

async function fillLate(shop: TestShop, before: string[], after: string[]) {
  await untilLookedAt(shop);
  expect(await featureTitles(shop, "plain-mug")).toEqual(before);
  await shop.faults({ holdCollections: false });
  await onMug(shop).toEqual(after);
}

test.each([
  ["joins", "plain", "vegan", [], ["Vegan"]],
  ["leaves", "vegan", "plain", ["Vegan"], []],
])(
  "a rule follows a product that %s a collection some time after its own change",
  async (_way, from, to, before, after) => {
    const { shop } = await shopWithCollection(from);
    await setDiet(shop, to);
    await fillLate(shop, before, after);
  },
);

test("a rule follows a collection that fills some time after its conditions change", async () => {
  const { shop, collect } = await shopWithCollection("plain");
  await collect("plain");
  await fillLate(shop, [], ["Vegan"]);
});

test("a rule follows a collection that was still filling when the rule was made", async () => {
  const { shop } = await shopWithCollection("vegan", { isHeard: true });
  await fillLate(shop, [], ["Vegan"]);
});

// The hourly check rightly finds the change too. It can fall within only one of two tries.
test("a shop whose rules name no collection isn't looked at again", { retry: 1 }, async () => {
  const { shop } = await shopWithCollection("plain");
  const byTag = await newShop("demo", { port: stack.port });
  await putRule(byTag, "vegan", { conditions: [{ by: "tag", is: "marker" }] });
  await byTag.faults({ dropWebhooks: true });
  const tell = async (topic: string, id: string) => byTag.webhook("resources", topic, { id: id.split("/").at(-1) });
  await tell("collections/update", await byTag.firstId("collections"));
  await byTag.updateProduct("earl-grey", { tags: ["marker"] });
  await tell("products/update", await byTag.idOf("earl-grey"));
  await expect.poll(() => featureTitles(byTag, "earl-grey")).toContain("Vegan");
  // No webhook tells of this, so only another look would find it.
  await byTag.updateProduct("earl-grey", { tags: [] });

  // This shop's recheck is due no sooner than the other's would be.
  await setDiet(shop, "vegan");
  await fillLate(shop, [], ["Vegan"]);
  expect(await storedReferences(byTag, "earl-grey")).toContainEqual(expect.objectContaining({ rule: "vegan" }));
});

test("a recheck outlives a crash", async () => {
  const { shop } = await shopWithCollection("plain");
  await setDiet(shop, "vegan");
  await untilLookedAt(shop);
  // Or the webhook of the marker's write, delivered again after the restart, would wake the shop.
  await shop.faults({ dropWebhooks: true });
  await shop.control("restart-app", { signal: "SIGKILL" });
  await shop.faults({ holdCollections: false });
  await onMug(shop).toEqual(["Vegan"]);
});
