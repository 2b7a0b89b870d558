import { expect, test } from "vitest";
import { defineMetafield, defineMetaobject, storedEntry, upsertEntry } from "../support/custom-data";
import {
  checkNow,
  define,
  FAIR_TRADE,
  featureTitles,
  field,
  openValues,
  ORGANIC,
  point,
  saved,
  startAssigning,
  storedReferences,
} from "../support/merchant";
import { newShop } from "../support/test-shop";
import { dryRun, imported, undone } from "../support/transfer";

async function laggingShop(options = {}) {
  const shop = await newShop("demo", options);
  await shop.faults({ lagLists: true });
  return shop;
}

async function createProduct(shop, handle, details = {}) {
  const mutation = "mutation ($product: ProductCreateInput!) { productCreate(product: $product) { product { id } } }";
  return (await shop.graphql(mutation, { product: { title: handle, handle, ...details } })).productCreate.product.id;
}

const numbered = (count, row) => Array.from({ length: count }, (_unused, index) => row(index + 1));

test("the sandbox's lists, searches and counts lag, while a read by handle doesn't", async () => {
  const shop = await laggingShop();
  await createProduct(shop, "oolong");
  const read = () =>
    shop.graphql(`{ products(first: 5, query: "handle:oolong") { nodes { handle } }
      productsCount(query: "handle:oolong") { count } productByIdentifier(identifier: { handle: "oolong" }) { handle } }`);
  const productByIdentifier = { handle: "oolong" };
  expect(await read()).toEqual({ products: { nodes: [] }, productsCount: { count: 0 }, productByIdentifier });
  await shop.faults({ lagLists: false });
  expect(await read()).toMatchObject({ products: { nodes: [productByIdentifier] }, productsCount: { count: 1 } });
});

test("Undo of a large import gives an unlisted entry its old values, and deletes the unlisted ones that it made", async () => {
  const shop = await laggingShop();
  await upsertEntry(shop, "garden", "new-leaf", { name: "New Leaf" });
  const before = await storedEntry(shop, "garden", "new-leaf");
  const sheet = ["Handle,Name", "new-leaf,Renamed", ...numbered(260, (number) => `plot-${number},Plot`)].join("\n");
  const job = await imported(shop, "metaobject:garden", sheet);
  expect(job.items).toMatchObject({ done: 261, skipped: 0 });
  expect((await undone(shop, job)).items).toMatchObject({ done: 261, skipped: 0 });
  expect(await storedEntry(shop, "garden", "new-leaf")).toEqual(before);
  expect(await storedEntry(shop, "garden", "plot-1")).toBeFalsy();
});

test("the proxy serves a product under a handle that search doesn't know yet, also during a flood", async () => {
  const shop = await laggingShop();
  await shop.updateProduct("green-tea", { handle: "sencha" });
  expect(await featureTitles(shop, "sencha")).toEqual(["Organic", "Vegan"]);
  expect(await featureTitles(shop, "green-tea")).toBeNull();

  await shop.updateProduct("plain-mug", { handle: "mug" });
  for (let round = 0; round < 10; round += 1)
    await shop.proxy(`/references?product=${numbered(50, (number) => `made-up-${round}-${number}`)}`);
  expect([await featureTitles(shop, "sencha"), await featureTitles(shop, "mug")]).toEqual([["Organic", "Vegan"], []]);
});

test.each([0, 260])("a sheet with %i other rows reaches an unlisted product", async (others) => {
  const shop = await laggingShop({ extraProducts: others });
  await createProduct(shop, "oolong");
  const rows = ["oolong,Organic", ...numbered(others, (number) => `blend-${number},Fair trade`)];
  const job = await imported(shop, "references:product", ["Handle,custom.features", ...rows].join("\n"));
  expect([job.errors, await storedReferences(shop, "oolong")]).toEqual([[], [ORGANIC]]);
});

test("a sheet names an unlisted product, variant, entry and metaobject definition", async () => {
  const shop = await laggingShop();
  await createProduct(shop, "oolong");
  await defineMetaobject(shop, "teapot", [{ key: "name", type: "single_line_text_field" }]);
  await upsertEntry(shop, "teapot", "iron", { name: "Iron" });
  saved(await define(shop, field("pick", { type: "product" })));
  saved(await define(shop, field("pack", { type: "variant" })));
  saved(await define(shop, field("pot", { type: "metaobject", rules: { metaobjectType: "teapot" } })));
  const sheet = "Name,Value\npick,oolong\npack,oolong/Default Title\npot,iron";
  const preview = await dryRun(shop, "globals", sheet);
  expect([preview.errors, preview.changes.length]).toEqual([[], 3]);
  expect((await imported(shop, "metaobject:teapot", "Handle,Name\niron,Cast iron")).items.done).toBe(1);
});

test("a scan keeps an unlisted product's references, and deleting their row reaches it", async () => {
  const shop = await laggingShop();
  await createProduct(shop, "oolong");
  saved(await point(shop, "oolong", { "custom.features": [FAIR_TRADE, ORGANIC] }));
  await checkNow(shop);
  const { rows, save } = await openValues(shop, "features");
  saved(
    await save(
      rows.filter(({ key }) => key !== FAIR_TRADE.key),
      {},
    ),
  );
  expect(await storedReferences(shop, "oolong")).toEqual([ORGANIC]);
});

test("a field that applies to a tag takes a product that was just tagged, by hand-picking and by sheet", async () => {
  const shop = await laggingShop();
  const value = { scope: "product", namespace: "custom", name: "picks", label: "Picks", multiple: true };
  const appliesTo = [{ by: "tag", value: "rare" }];
  saved(await shop.act("save-reference-field", { value: { ...value, appliesTo }, version: null }));
  const ids = [await createProduct(shop, "oolong", { tags: ["Rare"] }), await createProduct(shop, "common")];
  const assigning = await startAssigning(shop, { key: "custom.picks", entries: [ORGANIC], products: { ids } });
  expect(await shop.finished(saved(assigning))).toMatchObject({
    title: "Add to Picks on 1 product",
    items: { done: 1 },
  });
  const job = await imported(shop, "references:product", "Handle,custom.picks\noolong,Vegan\ncommon,Vegan");
  expect([job.items.done, job.errors.map(({ row }) => row)]).toEqual([1, [3]]);
});

test("an unlisted metafield definition is neither called missing nor overlooked", async () => {
  const shop = await laggingShop();
  saved(await define(shop, field("motto")));
  expect((await shop.page("/app", "app._index")).missingDefinitions).toEqual([]);
  await defineMetafield(shop, "globals.stock", "number_integer", { ownerType: "SHOP" });
  expect((await define(shop, field("stock"))).errors).toEqual({ name: expect.stringMatching(/already defined/) });
});
