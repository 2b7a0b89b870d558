import { expect, onTestFinished, test } from "vitest";
import { checkNow, featureTitles, saved, startAssigning, VEGAN } from "../support/merchant";
import { askProxy, ownStack } from "../support/own-stack";
import { newShop, TestShop } from "../support/test-shop";
import { dryRun, newKey } from "../support/transfer";

const proxyStatus = async (shop: TestShop) => (await askProxy(shop)).status;

test.each([
  ["app", "app/uninstalled"],
  ["app", "app/scopes_update"],
  ["compliance", "customers/data_request"],
  ["compliance", "customers/redact"],
  ["compliance", "shop/redact"],
  ["resources", "products/update"],
])("%s: %s refuses a bad signature and is safe to repeat", async (path, topic) => {
  const shop = await newShop("demo");
  const payload = { id: 1, current: ["write_products"] };
  expect((await shop.webhook(path, topic, payload, { secret: "guess" })).status).toBe(401);
  expect(await proxyStatus(shop)).toBe(200);
  for (const id of ["same", "same", "other"])
    expect((await shop.webhook(path, topic, payload, { id })).status).toBe(200);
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

test("shop/redact removes that shop's rows from every table, and no other's", async () => {
  const stack = await ownStack();
  onTestFinished(stack.stop);
  const [redacted, kept] = [new TestShop("demo", stack.port), await newShop("demo", { port: stack.port })];
  for (const shop of [redacted, kept]) {
    await shop.finished(saved(await startAssigning(shop, { entries: [VEGAN] })));
    await checkNow(shop);
    await dryRun(shop, "globals", "Name,Value\nshipping_notice,New");
    await newKey(shop);
    await featureTitles(shop);
    // With Shopify down, the note of a changed product stays unread.
    await shop.faults({ admin: "down" });
    await shop.webhook("resources", "products/update", { id: 1 });
    await shop.webhook("app", "app/scopes_update", { current: ["read_products"] });
  }
  await redacted.webhook("compliance", "shop/redact", {});
  await stack.halt();

  const shopsByTable = `SELECT tablename AS name, query_to_xml(format('SELECT DISTINCT shop FROM %I', tablename), false, true, '')::text AS shops
    FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'schema_version'`;
  const tables = await stack.query(shopsByTable);
  expect(tables.length).toBeGreaterThanOrEqual(14);
  for (const { name, shops } of tables)
    expect([name, shops.includes(`>${redacted.domain}`), shops.includes(kept.domain)]).toEqual([name, false, true]);
  const sessions = await stack.query(
    `SELECT scope, "refreshToken", expires > now() AT TIME ZONE 'UTC' AS live,
    expires < now() AT TIME ZONE 'UTC' + interval '1 hour' AS expiring FROM "Session" WHERE shop = $1`,
    [kept.domain],
  );
  expect(sessions).toEqual([{ scope: "read_products", refreshToken: expect.any(String), live: true, expiring: true }]);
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
