import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { featureTitles, saved, setValue } from "../support/merchant";
import { askProxy, ownStack } from "../support/own-stack";
import { newShop, type TestShop } from "../support/test-shop";

// A flood would stall the shared app under other tests.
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
