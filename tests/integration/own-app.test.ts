import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { proxySignature } from "../../sandbox/app-proxy.ts";
import { checkNow, featureTitles, saved, setValue, startAssigning, VEGAN } from "../support/merchant";
import { askProxy, ownStack } from "../support/own-stack";
import { answerTo, newShop, SECRET, TestShop } from "../support/test-shop";
import { searched } from "../support/catalogue";
import { sendWebhook } from "../support/events";
import { putField } from "../support/fields";
import { dryRun, imported, newKey } from "../support/transfer";
import { MIRROR_SCOPES, share } from "../support/mirror";
import { rateAsAnotherApp, ratingsAtRest } from "../support/reviews";
import { putRule } from "../support/rules";
import { HOUR, inSeconds, putSchedule, sendSchedule } from "../support/schedules";

// These need an app to themselves: a flood would stall the shared one, and the last two read its log and its tables.
let stack;
beforeAll(async () => {
  stack = await ownStack();
});
afterAll(() => stack.stop());

/** Without `fetch`, which would undo the encoding. */
function rawConfig(shop: TestShop, headers: object) {
  const target = {
    host: "127.0.0.1",
    port: shop.port,
    path: "/apps/global-fields/config",
    headers: { Host: `${shop.name}.localhost`, ...headers },
  };
  return new Promise((resolve, reject) => {
    get(
      target,
      (response) =>
        void buffer(response).then((body) => resolve({ body, status: response.statusCode, ...response.headers })),
    ).on("error", reject);
  });
}

test("1,000 simultaneous cold requests share their fetches of the content, its images and the product", async () => {
  const shop = await newShop("demo", stack);
  await shop.faults({ delayMs: 1000 });
  const { adminCalls } = await shop.stats();
  // Straight to the app, or Shopify's replies would queue behind the flood in the sandbox.
  const ask = async () => (await askProxy(shop, "references", { product: "green-tea" })).text();
  const answers = new Set(await Promise.all(Array.from({ length: 1000 }, ask)));
  expect([...answers]).toEqual([expect.stringMatching(/"Organic".*"Vegan"/)]);
  // On a busy machine the flood can outlast a fetch's deadline, and each has one retry.
  expect((await shop.stats()).adminCalls - adminCalls).toBeOneOf([3, 4, 5, 6]);
});

test("warm answers are the cold ones byte for byte, in each encoding, with no Admin call", async () => {
  const shop = await newShop("demo", stack);
  const cold = await rawConfig(shop, {});
  const { adminCalls } = await shop.stats();
  const [plain, gzip, brotli] = await Promise.all(
    ["br;q=0", "gzip", "gzip, br"].map((accepted) => rawConfig(shop, { "Accept-Encoding": accepted })),
  );
  expect({ ...plain, date: "" }).toEqual({ ...cold, date: "" });
  expect([gunzipSync(gzip.body), brotliDecompressSync(brotli.body)]).toEqual([cold.body, cold.body]);
  expect([gzip["content-encoding"], brotli["content-encoding"], brotli.vary]).toEqual([
    "gzip",
    "br",
    "Accept-Encoding",
  ]);
  expect(await rawConfig(shop, { "If-None-Match": `"other", ${brotli.etag}` })).toMatchObject({
    status: 304,
    etag: cold.etag,
  });
  expect((await shop.stats()).adminCalls).toBe(adminCalls);
});

test("where handles are too many to list, a flood stays within its share and the admin isn't throttled", async () => {
  const shop = await newShop("demo", { ...stack, extraProducts: 10_050 });
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
  const [start, before] = [Date.now(), await shop.stats()];
  const statuses = new Set();
  const flood = Array.from({ length: 20 }, async (_, worker) => {
    for (let round = 0; round < 15; round += 1) {
      const handles = [`made-up-${worker}-${round}`, `blend-${worker * 100 + round + 1}`];
      statuses.add((await shop.sandbox(`/apps/global-fields/references?product=${handles}`)).status);
    }
  });
  await Promise.all(flood);
  const { pointsSpent, throttled } = await shop.stats();
  const [burst, perSecond, lastRequests] = [500, 25, 100];
  expect(pointsSpent - before.pointsSpent).toBeGreaterThan(burst);
  expect(pointsSpent - before.pointsSpent).toBeLessThan(
    burst + (perSecond * (Date.now() - start)) / 1000 + lastRequests,
  );
  expect([...statuses].filter((status) => status !== 200 && status !== 429)).toEqual([]);
  saved(await setValue(shop, "shipping_notice", "Still editable"));
  expect([throttled, await featureTitles(shop)]).toEqual([0, ["Organic", "Vegan"]]);
});

test("a refused signature logs its likely cause once, and no secret", async () => {
  const [port, log] = [stack.port + 1, stack.log];
  const signatures = [];
  const ask = async (secret: string, ageSeconds = 0) => {
    const timestamp = String(Math.floor(Date.now() / 1000) - ageSeconds);
    const params = new URLSearchParams({ shop: "a.myshopify.com", timestamp });
    signatures.push(proxySignature(params, secret));
    const response = await fetch(`http://127.0.0.1:${port}/proxy/config?${params}&signature=${signatures.at(-1)}`);
    expect(response.status).toBe(400);
  };
  const warnings = () => log().match(/^.*Refused a proxy request.*$/gm) ?? [];
  await fetch(`http://127.0.0.1:${port}/proxy/config?shop=unsigned.myshopify.com`);
  for (let count = 0; count < 5; count += 1) await ask("another");
  await ask(SECRET, 600);
  await expect.poll(() => warnings().at(-1), { timeout: 15_000 }).toMatch(/clock/);
  expect(warnings()).toEqual([expect.stringMatching(/"a\.myshopify\.com.*SHOPIFY_API_SECRET/), expect.anything()]);
  for (const secret of [SECRET, ...signatures]) expect(log()).not.toContain(secret);
});

// It stops the app.
test("shop/redact removes that shop's rows from every table, and no other's", async () => {
  const [redacted, kept] = [new TestShop("demo", stack.port), await newShop("demo", { port: stack.port })];
  for (const shop of [redacted, kept]) {
    saved(await setValue(shop, "shipping_notice", "Large enough to be stored in parts. ".repeat(1700)));
    saved(await setValue(shop, "supplier_note", "Large enough to be stored in parts. ".repeat(1700)));
    await shop.finished(saved(await startAssigning(shop, { entries: [VEGAN] })));
    await checkNow(shop);
    await dryRun(shop, "globals", "Name,Value\nshipping_notice,New");
    await newKey(shop);
    await sendWebhook(shop, "site", "https://hooks.localhost/");
    saved(await shop.act("test-webhook", { name: "site" }));
    saved(await shop.act("finish-guide", {}));
    saved(await shop.act("dismiss-fields", { ids: ["product/reviews.badge"], isDismissed: true }));
    await shop.control("scopes", { grant: MIRROR_SCOPES });
    await share(shop);
    await rateAsAnotherApp(shop, "green-tea", 4.8, 120);
    await imported(shop, "reviews", "Product,Rating,Status,Date\ngreen-tea,5,Active,2026-03-01");
    await ratingsAtRest(shop);
    await putRule(shop, "vegan");
    await putSchedule(shop, "later", [], { startsAt: inSeconds(HOUR) });
    await shop.control("flow-actions", { handle: "set-global-field", properties: { field: "care_tips", value: "" } });
    await featureTitles(shop);
    // While a job holds a field, an owner that a schedule names stays due.
    await putField(shop, "custom.width");
    await putField(shop, "custom.depth");
    await shop.write("custom.width", "L", { type: "single_line_text_field", product: "green-tea" });
    await searched(shop, "L");
    saved(await shop.act("save-view", { source: "product", name: "All", query: "" }));
    await shop.faults({ holdBulk: "QUERY" });
    const names = { scope: "product", key: "custom.depth", from: "depth", to: "height" };
    await shop.post("rename-field", { ...names, answer: answerTo((await shop.post("rename-field", names)).question) });
    const changes = [{ scope: "product", owner: "plain-mug", field: "custom.width", value: "M" }];
    await sendSchedule(shop, "now", { changes, startsAt: inSeconds(-1), endsAt: inSeconds(HOUR) });
    // With Shopify down, the note of a changed product stays unread.
    await shop.faults({ admin: "down" });
    await shop.webhook("resources", "products/update", { id: 1 });
    await shop.webhook("resources", "collections/update", { id: 1 });
    // The repeat of an older change must not undo the newer.
    for (const [id, scope] of [
      ["older", "write_products"],
      ["newer", "read_products"],
      ["older", "write_products"],
    ])
      await shop.webhook("app", "app/scopes_update", { current: [scope] }, { id });
  }
  await redacted.webhook("compliance", "shop/redact", {});
  await stack.halt();

  // A row of the backlog goes by itself within a second, and a wake, which holds only the shop's name, once it is due.
  const shopsByTable = `SELECT tablename AS name, query_to_xml(format('SELECT DISTINCT shop FROM %I', tablename), false, true, '')::text AS shops
    FROM pg_tables WHERE schemaname = 'public' AND tablename NOT IN ('schema_version', 'WebhookBacklog', 'Wake')`;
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
