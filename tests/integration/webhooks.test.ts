import { expect, test } from "vitest";
import { activity, checkNow, featureTitles, saved, setValue, store, VEGAN } from "../support/merchant";
import { askProxy } from "../support/own-stack";
import { newShop, TestShop } from "../support/test-shop";
import { newKey } from "../support/transfer";

const proxyStatus = async (shop: TestShop) => (await askProxy(shop)).status;

test.each([
  ["app", "app/uninstalled", { served: 404, entries: 1 }],
  ["app", "app/scopes_update", { served: 200, entries: 1 }],
  ["compliance", "customers/data_request", { served: 200, entries: 1 }],
  ["compliance", "customers/redact", { served: 200, entries: 1 }],
  ["compliance", "shop/redact", { served: 404, entries: 0 }],
  ["resources", "products/update", { served: 200, entries: 1 }],
])("%s: %s refuses a bad signature, and a repeat does no more than the first", async (path, topic, effect) => {
  const shop = await newShop("demo");
  saved(await setValue(shop, "shipping_notice", "Kept"));
  const stored = await shop.metafields();
  const payload = { id: 1, current: ["write_products"], customer: { id: 1 } };
  expect((await shop.webhook(path, topic, payload, { secret: "guess" })).status).toBe(401);
  expect(await proxyStatus(shop)).toBe(200);
  for (const id of ["same", "same", "other"]) {
    expect((await shop.webhook(path, topic, payload, { id })).status).toBe(200);
    expect(await proxyStatus(shop)).toBe(effect.served);
  }
  expect([(await activity(shop)).entries.length, await shop.metafields()]).toEqual([effect.entries, stored]);
});

test("a product's webhook, delivered three times, is served and recorded once", async () => {
  const shop = await newShop("demo");
  await checkNow(shop);
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
  await shop.faults({ dropWebhooks: true });
  await store(shop, "green-tea", VEGAN);
  const payload = { id: (await shop.idOf("green-tea")).split("/").at(-1), handle: "green-tea" };
  for (const id of ["same", "same", "other"]) {
    await shop.webhook("resources", "products/update", payload, { id });
    expect(await featureTitles(shop)).toEqual(["Vegan"]);
  }
  await checkNow(shop);
  expect((await activity(shop)).entries).toMatchObject([{ kind: "references", who: "Outside this app" }]);
});

test("an uninstall stops the proxy and keeps the content, and a repeat of it spares the reinstall", async () => {
  const shop = await newShop("demo");
  const before = await shop.proxy();
  await shop.webhook("app", "app/uninstalled", {}, { id: "first" });
  await shop.control("installation", { installed: false });
  expect(await proxyStatus(shop)).toBe(404);
  await shop.control("installation", { installed: true });
  await shop.webhook("app", "app/uninstalled", {}, { id: "first" });
  expect(await shop.proxy()).toEqual(before);
});

test("an uninstall that is delivered late counts only if the app hasn't been installed again", async () => {
  const shop = await newShop("demo");
  const [key, late] = [await newKey(shop), { triggeredAt: new Date(Date.now() - 3_600_000) }];
  await shop.webhook("app", "app/uninstalled", {}, late);
  expect((await shop.request("globals", { key })).status).toBe(200);
  await shop.faults({ dropWebhooks: true });
  await shop.control("installation", { installed: false });
  await shop.webhook("app", "app/uninstalled", {}, late);
  expect(await proxyStatus(shop)).toBe(404);
});
