import { expect, test } from "vitest";
import {
  defineReferenceField,
  FAIR_TRADE,
  openOwner,
  openValues,
  ORGANIC,
  point,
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
  [[{ field: "shipping_notice" }], "only at features"],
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
