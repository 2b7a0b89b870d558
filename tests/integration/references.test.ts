import { expect, test } from "vitest";
import {
  checkNow,
  defineReferenceField,
  FAIR_TRADE,
  openDefinition,
  openOwner,
  openValues,
  ORGANIC,
  point,
  undoChange,
  saved,
  VEGAN,
} from "../support/merchant";
import { newShop } from "../support/test-shop";

const list = (shop, search: object) =>
  shop.page(`/app/owners/product?${new URLSearchParams(search)}`, "app.owners.$scope._index");
const handlesOf = ({ owners }) => owners.map(({ handle }) => handle);

test("references are stored in order, and none means no metafield", async () => {
  const shop = await newShop("demo");
  saved(await point(shop, "plain-mug", { "custom.features": [VEGAN, ORGANIC] }));
  expect(await shop.json("custom.features", "plain-mug")).toEqual({ references: [VEGAN, ORGANIC] });
  saved(await point(shop, "plain-mug", { "custom.features": [] }));
  expect(await shop.metafields("plain-mug")).toEqual({});
});

test.each([
  [[ORGANIC, VEGAN], "one reference"],
  [[{ field: "shipping_notice" }], "only at Features"],
  [[{ section: "features", key: "gone" }], "no longer exists"],
])("%j is refused by a single reference to features", async (entries, message) => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, { multiple: false, targets: ["features"] }));
  expect((await point(shop, "plain-mug", { "custom.picks": entries })).errors).toEqual({
    "custom.picks": expect.stringContaining(message),
  });
  expect(await shop.metafields("plain-mug")).toEqual({});
});

test.each([
  [{ namespace: "ab" }, "namespace"],
  [{ namespace: "acf_settings" }, "namespace"],
  [{ name: "features" }, "name"],
  [{ targets: ["nope"] }, "targets"],
  [{ scope: "planet" }, "scope"],
])("the reference field %j is refused at %s", async (details, path) => {
  expect(Object.keys((await defineReferenceField(await newShop("demo"), details)).errors)).toEqual([path]);
});

test("dead entries and others' properties are counted, kept, and block nothing", async () => {
  const shop = await newShop("demo");
  const dead = { section: "features", key: "gone" };
  await shop.write("custom.features", { theirs: 1, references: [dead] }, { product: "plain-mug" });
  expect((await list(shop, { query: "mug" })).owners).toMatchObject([{ referenceCount: 1, deadCount: 1 }]);
  saved(await point(shop, "plain-mug", { "custom.features": [dead, VEGAN] }));
  expect(await shop.json("custom.features", "plain-mug")).toEqual({ theirs: 1, references: [dead, VEGAN] });
});

test("a change made elsewhere is a conflict", async () => {
  const shop = await newShop("demo");
  const editor = await openOwner(shop, "green-tea");
  await shop.write("custom.features", { references: [FAIR_TRADE] }, { product: "green-tea" });
  expect(await editor.save({ "custom.features": [] })).toMatchObject({
    status: "conflict",
    current: { value: { "custom.features": [FAIR_TRADE] } },
  });
});

test("a position picked before the rows moved is not saved unseen", async () => {
  const shop = await newShop("demo");
  const [owner, faq] = [await openOwner(shop, "plain-mug"), await openValues(shop, "faq")];
  saved(await faq.save(faq.rows.toReversed()));
  expect((await owner.save({ "custom.features": [{ section: "faq", index: 0 }] })).errors["custom.features"]).toContain(
    "rows may have moved",
  );
});

test("products page both ways, and are found by word or handle whatever is typed", async () => {
  const shop = await newShop("demo", { extraProducts: 30 });
  const first = await list(shop, {});
  const second = await list(shop, { after: first.pageInfo.endCursor });
  expect(new Set([...handlesOf(first), ...handlesOf(second)]).size).toBe(35);
  expect(handlesOf(await list(shop, { before: second.pageInfo.startCursor }))).toEqual(handlesOf(first));
  expect(handlesOf(await list(shop, { query: "Earl gr" }))).toEqual(["earl-grey", "earl-grey-decaf"]);
  expect(handlesOf(await list(shop, { query: "earl-grey-decaf" }))).toEqual(["earl-grey-decaf"]);
  for (const query of ['" OR status:draft', "\\", "(((", "*"])
    expect(handlesOf(await list(shop, { query }))).toEqual([]);
});

test("deleting a reference field stops serving it and keeps what was picked", async () => {
  const shop = await newShop("demo");
  const { field } = await shop.page(
    "/app/reference-fields/product/custom.features",
    "app.reference-fields.$scope.($key)",
  );
  expect((await shop.proxy("/references?product=green-tea")).product["green-tea"]).toHaveProperty(["custom.features"]);
  saved(await shop.act("delete-reference-field", { scope: "product", key: "custom.features", version: field.version }));
  expect((await shop.proxy("/references?product=green-tea")).product["green-tea"]).toEqual({});
  expect(await shop.json("custom.features", "green-tea")).toEqual({ references: [ORGANIC, VEGAN] });
});

test("“Select all” reaches every product that matches, on any page, but those that were unticked", async () => {
  const shop = await newShop("demo", { extraProducts: 30 });
  await checkNow(shop);
  const filter = { lacks: `features/${ORGANIC.key}` };
  expect(await list(shop, filter)).toMatchObject({ total: 33, maySelectAll: true });
  const products = { filter, except: [await shop.idOf("plain-mug")] };
  const job = saved(await shop.act("add-to-products", { name: "features", rows: [ORGANIC.key], products }));
  expect(await shop.finished(job)).toMatchObject({ title: "Add Organic to 32 products", items: { done: 32 } });
  expect(handlesOf(await list(shop, filter))).toEqual(["plain-mug"]);

  const earlGreys = { filter: { query: "earl", has: filter.lacks } };
  await shop.finished(
    saved(await shop.act("remove-from-products", { name: "features", rows: null, products: earlGreys })),
  );
  expect(handlesOf(await list(shop, filter)).sort()).toEqual(["earl-grey", "earl-grey-decaf", "plain-mug"]);
});

test("a variant or a page gets content in one step, and a product's page shows its variants and today's labels", async () => {
  const shop = await newShop("demo");
  const ownersOf = async (scope, query) =>
    (await shop.page(`/app/owners/${scope}?query=${query}`, "app.owners.$scope._index")).owners;
  const add = (scope, id) =>
    shop.act("add-to-products", { name: "features", rows: [VEGAN.key], scope, products: { ids: [id] } });
  for (const [scope, query] of Object.entries({ variant: "100", page: "about" })) {
    const [{ id }] = await ownersOf(scope, query);
    expect((await add("collection", id)).errors).toEqual({ products: "Select only collections." });
    expect((await shop.finished(saved(await add(scope, id)))).title).toBe(`Add Vegan to 1 ${scope}`);
    expect((await ownersOf(scope, query))[0].shows).toEqual(["Features: Vegan"]);
  }

  const { value, version } = await openDefinition(shop, "features");
  saved(await shop.act("save-definition", { value: { ...value, label: "Promises" }, version }));
  const { fields, variants } = await openOwner(shop, "green-tea");
  expect({ fields, variants }).toMatchObject({
    fields: [{ label: "Promises" }],
    variants: [
      { title: "100 g", shows: ["Promises: Vegan"] },
      { title: "250 g", shows: [] },
    ],
  });
  expect((await openOwner(shop, `gid://shopify/ProductVariant/${variants[0].id}`, "variant")).parent.shows).toEqual([
    "Promises: Organic, Vegan",
  ]);
});

test("where-used says what the theme's blocks show, once the app may read the theme", async () => {
  const shop = await newShop("demo");
  await checkNow(shop);
  const theme = async () => saved(await shop.act("read-usage", {})).theme;
  expect(await theme()).toBeNull();
  await shop.control("scopes", { grant: ["read_themes"] });
  expect(await theme()).toEqual({
    shipping_notice: "In the announcement bar",
    faq: "In a block on product pages",
    size_guide: "In a block on collection pages",
    brand_story: "In a block on the home page",
    features: "In a block on the home page",
  });
});

test("undoing the first addition of some content leaves it where it was added since", async () => {
  const shop = await newShop("demo");
  const add = async (handle) =>
    shop.finished(
      saved(
        await shop.act("add-to-products", { name: "faq", rows: null, products: { ids: [await shop.idOf(handle)] } }),
      ),
    );
  const first = await add("green-tea");
  await add("plain-mug");
  await undoChange(shop, first.id);
  const { product } = await shop.proxy("/references?product=green-tea,plain-mug");
  expect(["green-tea", "plain-mug"].map((handle) => "custom.faq" in product[handle])).toEqual([false, true]);
});
