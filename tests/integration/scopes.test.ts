import { expect, test } from "vitest";
import { defineReferenceField, openOwner, ORGANIC, point, saved } from "../support/merchant";
import { newShop } from "../support/test-shop";
import { codeForReferenceField, textsIn } from "../support/theme-code";

const list = (shop, scope: string, query = "") =>
  shop.page(`/app/owners/${scope}?query=${query}`, "app.owners.$scope._index");
const PICKS = { "custom.picks": [ORGANIC] };

async function pickOn(shop, scope: string, query: string) {
  const [owner] = (await list(shop, scope, query)).owners;
  saved(await (await openOwner(shop, owner.id, scope)).save(PICKS));
  return owner;
}

test.each([
  ["variant", "100", "teapot", "PRODUCTVARIANT"],
  ["collection", "teas", "winter", "COLLECTION"],
  ["page", "about", "wholesale", "PAGE"],
  ["blog", "journal", undefined, "BLOG"],
  ["article", "brew", "harvest", "ARTICLE"],
])(
  "a %s has references in the admin, the proxy and Liquid, unless it is hidden",
  async (scope, query, hiddenQuery, ownerType) => {
    const shop = await newShop("demo");
    saved(await defineReferenceField(shop, { scope, targets: ["features"] }));
    expect(await shop.definitions(ownerType)).toEqual({ "custom.picks": "json" });
    const hidden = hiddenQuery ? (await pickOn(shop, scope, hiddenQuery)).handle : "gone";
    const { id, handle } = await pickOn(shop, scope, query);
    const ask = async () => (await shop.proxy(`/references?${scope}=${handle},${hidden},nope`))[scope];
    const expected = { [handle]: { "custom.picks": [expect.objectContaining(ORGANIC)] }, [hidden]: null, nope: null };
    expect(await ask()).toEqual(expected);
    // A new field outdates what is cached, so this time the answer comes from Shopify.
    saved(await defineReferenceField(shop, { scope, name: "others" }));
    expect(await ask()).toEqual(expected);

    const { liquid } = await codeForReferenceField(shop, "custom.picks", scope);
    expect(textsIn(await shop.liquid(liquid, scope === "variant" ? "green-tea" : undefined, { owner: id }))).toContain(
      "Organic",
    );
    const page = await shop.page(
      `/app/owners/${scope}/${id.split("/").at(-1)}/metafields`,
      "app.owners.$scope.$id_.metafields",
    );
    expect(page.metafields).toMatchObject([
      { key: "picks", type: "json", value: JSON.stringify({ references: [ORGANIC] }) },
    ]);
  },
);

test("an article is found without its blog too, and a save shows under both handles", async () => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, { scope: "article" }));
  const ask = async () =>
    Object.values((await shop.proxy("/references?article=how-to-brew,journal/how-to-brew,other/how-to-brew")).article);
  expect(await ask()).toEqual([{}, {}, null]);
  await pickOn(shop, "article", "brew");
  expect(await ask()).toMatchObject([PICKS, PICKS, null]);
});

test("a variant leaves the proxy with its product", async () => {
  const shop = await newShop("demo");
  const [{ handle }] = (await list(shop, "variant", "100")).owners;
  const ask = async () => (await shop.proxy(`/references?variant=${handle}`)).variant[handle];
  expect(await ask()).toEqual({});
  await shop.updateProduct("green-tea", { status: "DRAFT" });
  await expect.poll(ask).toBeNull();
});

test("the shop itself has references, which Liquid shows", async () => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, { scope: "shop" }));
  await pickOn(shop, "shop", "");
  expect(textsIn(await shop.liquid((await codeForReferenceField(shop, "custom.picks", "shop")).liquid))).toContain(
    "Organic",
  );
});

test.each(["customer", "order"])(
  "%ss need access first, are never served, and break nothing once it is revoked",
  async (scope) => {
    const shop = await newShop("demo");
    const access = [`write_${scope}s`];
    expect((await list(shop, scope)).accessScope).toBe(access[0]);
    expect(Object.keys((await defineReferenceField(shop, { scope })).errors)).toEqual(["scope"]);

    await shop.control("scopes", { grant: access });
    saved(await defineReferenceField(shop, { scope }));
    const { id } = await pickOn(shop, scope, "");
    expect(await shop.json("custom.picks", id)).toEqual({ references: [ORGANIC] });
    expect(await shop.proxy(`/references?product=plain-mug&${scope}=${id.split("/").at(-1)}`)).toEqual({
      product: { "plain-mug": {} },
    });
    expect((await shop.act("find-resources", { kind: scope, text: "" })).status).toBe("failed");

    await shop.control("scopes", { revoke: access });
    expect((await shop.page("/app", "app._index")).missingDefinitions).toEqual([]);
  },
);

test("an id of another kind finds nothing", async () => {
  const shop = await newShop("demo");
  const input = { scope: "page", id: await shop.idOf("green-tea"), version: "", targetsVersion: "", value: {} };
  expect((await shop.act("save-references", input)).message).toContain("doesn't exist");
});

test.each([
  ["productType", "tea"],
  ["vendor", "Leaf & Kettle"],
  ["tag", "Loose-leaf"],
  ["collection", undefined],
])("a rule by %s offers the field on tea and its variants, and not on mugs", async (by, value) => {
  const shop = await newShop("demo");
  const appliesTo = [
    { by: "tag", value: "unused" },
    { by, value: value ?? (await shop.firstId("collections", "handle:teas")) },
  ];
  for (const scope of ["product", "variant"]) saved(await defineReferenceField(shop, { scope, appliesTo }));
  const ruledOut = async (id: string, scope?: string) => (await openOwner(shop, id, scope)).ruledOut;
  expect([
    await ruledOut("green-tea"),
    await ruledOut(await shop.firstId("productVariants", "250"), "variant"),
  ]).toEqual([[], []]);
  expect([
    await ruledOut("plain-mug"),
    await ruledOut(await shop.firstId("productVariants", "mug"), "variant"),
  ]).toEqual([["custom.picks"], ["custom.picks"]]);
  expect((await point(shop, "plain-mug", PICKS)).errors["custom.picks"]).toContain("doesn't apply");
});

test("a page of owners costs the same few requests however many it lists", async () => {
  const shop = await newShop("demo", { extraProducts: 30 });
  const { adminCalls } = await shop.stats();
  expect([(await list(shop, "variant")).owners.length, (await list(shop, "product")).owners.length]).toEqual([25, 25]);
  // Two each, and a count of each.
  expect((await shop.stats()).adminCalls - adminCalls).toBe(6);
});
