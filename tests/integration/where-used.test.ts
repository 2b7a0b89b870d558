import { expect, test } from "vitest";
import {
  checkNow,
  defineReferenceField,
  FAIR_TRADE,
  faq,
  openValues,
  ORGANIC,
  point,
  saved,
  store,
  storedReferences,
  VEGAN,
} from "../support/merchant";
import { newShop } from "../support/test-shop";

const handles = async (shop, path) => (await shop.api(path)).owners.map(({ handle }) => handle).sort();
const health = (shop) => shop.page("/app/health", "app.health._index");

test("the index is built on first use, and follows the app's writes and webhooks in any order", async () => {
  const shop = await newShop("demo");
  expect(await shop.api("usage/features")).toMatchObject({ count: 2, next: null });
  saved(await point(shop, "plain-mug", { "custom.features": [VEGAN, { field: "shipping_notice" }] }));
  expect(await handles(shop, `usage/features?row=${VEGAN.key}`)).toEqual(["green-tea", "plain-mug"]);

  await store(shop, "green-tea", { field: "feature_title", index: 1 }, VEGAN);
  await shop.deleteProduct("draft-teapot");
  const id = Number((await shop.idOf("plain-mug")).split("/").at(-1));
  for (const topic of ["products/delete", "products/update", "products/delete"])
    await shop.webhook("resources", topic, { id });
  await expect
    .poll(async () => saved(await shop.act("read-usage", { name: "features" })).users)
    .toMatchObject({
      features: "2 products",
      feature_title: "1 product",
      shipping_notice: "1 product",
      faq: "",
      [`features/${ORGANIC.key}`]: "",
      [`features/${VEGAN.key}`]: "2 products",
    });
});

test("a check finds what sent no webhook, by polling the bulk operation", async () => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, { scope: "page" }));
  saved(await defineReferenceField(shop, { scope: "shop" }));
  await checkNow(shop);
  await shop.faults({ dropWebhooks: true });
  await shop.write(
    "custom.picks",
    { references: [ORGANIC], note: "\u2028\u0000" },
    { product: await shop.firstId("pages") },
  );
  await shop.write("custom.picks", { references: [ORGANIC] });
  await shop.deleteProduct("draft-teapot");
  expect(await handles(shop, "usage/features")).toEqual(["green-tea", null]);
  expect((await checkNow(shop)).status).toBe("done");
  expect(saved(await shop.act("read-usage", {})).users.features).toBe("1 product, 1 page, and your store");
});

test("the API pages, names faults, and keeps to the token's shop", async () => {
  const [shop, other] = [await newShop("demo"), await newShop("demo")];
  const first = await shop.api("usage/features?limit=1");
  const second = await shop.api(`usage/features?limit=1&after=${first.next}`);
  expect([first.count, first.owners[0].handle, second.owners[0].handle, second.next]).toEqual([
    2,
    "green-tea",
    "draft-teapot",
    null,
  ]);
  expect((await shop.api("usage/features?limit=0")).error).toMatchObject({ code: "invalid", place: "limit" });
  expect((await shop.api("usage/nope")).error.code).toBe("not_found");
  expect((await other.api(`jobs/${(await checkNow(shop)).id}`)).error.code).toBe("not_found");
  const refused = await shop.app("/api/v1/broken-references", { headers: { Authorization: "Bearer guess" } });
  expect([refused.status, (await refused.json()).error.code]).toEqual([401, "unauthorized"]);
});

test("the health page lists what is broken, unused and malformed, and each has a fix", async () => {
  const shop = await newShop("demo");
  const gone = { section: "features", key: "gone" };
  await store(shop, "plain-mug", gone, faq(9), { what: 1 }, VEGAN);
  await shop.write("custom.features", { nonsense: true }, { product: "earl-grey" });
  expect(await handles(shop, "broken-references")).toEqual(["plain-mug"]);
  const before = await health(shop);
  expect(before).toMatchObject({ brokenCount: 3, malformedUsers: "1 product" });
  expect(before.unused[0].rows.map(({ label }) => label)).toEqual(["Features #3 · Fair trade"]);

  const fix = async (input, choose = {}) => shop.finished(saved(await shop.act("fix-references", input, choose)));
  await fix({ token: JSON.stringify(gone) }, { references: /Organic/ });
  await fix({});
  const clearing = await fix({ token: "malformed" });
  expect([await storedReferences(shop, "plain-mug"), await storedReferences(shop, "earl-grey")]).toEqual([
    [ORGANIC, VEGAN],
    undefined,
  ]);
  const { rows, save } = await openValues(shop, "features");
  saved(await save(rows.filter(({ key }) => key !== FAIR_TRADE.key)));
  expect(await health(shop)).toMatchObject({ broken: [], malformedUsers: "", unused: [] });

  await shop.finished(saved(await shop.act("undo-job", { id: clearing.id }, {})));
  expect(await shop.json("custom.features", "earl-grey")).toEqual({ nonsense: true });
});

test("customers/redact takes the customer out of the index and the history", async () => {
  const shop = await newShop("demo");
  await shop.control("scopes", { grant: ["write_customers"] });
  saved(await defineReferenceField(shop, { scope: "customer" }));
  await checkNow(shop);
  const id = await shop.firstId("customers");
  await shop.write("custom.picks", { references: [faq(0)] }, { product: id });
  await checkNow(shop);
  const traces = async () => [
    (await shop.api("usage/faq")).count,
    (await shop.page(`/app/activity?subject=${id}`, "app.activity")).entries.length,
  ];
  expect(await traces()).toEqual([1, 1]);
  await shop.webhook("compliance", "customers/redact", { customer: { id: Number(id.split("/").at(-1)) } });
  expect(await traces()).toEqual([0, 0]);
});
