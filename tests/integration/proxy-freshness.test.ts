import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { untilHeld } from "../support/holds";
import { FAIR_TRADE, featureTitles, openValues, saved, setValue } from "../support/merchant";
import { ownStack } from "../support/own-stack";
import type { Stack } from "../support/stack";
import { newShop } from "../support/test-shop";

let stack: Stack;
beforeAll(async () => {
  stack = await ownStack({ env: { SNAPSHOT_TTL_SECONDS: "1" } });
});
afterAll(() => stack.stop());

const outliveTtl = () => sleep(1100);
const noticeOf = async (shop) => (await shop.proxy()).fields.shipping_notice;

async function warmShop() {
  const shop = await newShop("demo", { port: stack.port });
  await featureTitles(shop);
  return shop;
}

test("a stale snapshot is served while one refresh picks up a deletion made elsewhere", async () => {
  const shop = await warmShop();
  await shop.erase("globals.shipping_notice");
  await outliveTtl();
  await shop.faults({ holdReads: 20 });
  const { adminCalls } = await shop.stats();
  const notices = await Promise.all(Array.from({ length: 20 }, () => noticeOf(shop)));
  expect(new Set(notices)).toEqual(new Set(["Free shipping over $50"]));
  await untilHeld(shop);
  // One refresh, which may be tried again if this machine is slow.
  expect((await shop.stats()).adminCalls - adminCalls).toBeOneOf([1, 2]);
  await shop.faults({ holdReads: null });
  await expect.poll(() => noticeOf(shop)).toBeNull();
  expect((await openValues(shop, "shipping_notice")).rows[0].values).toEqual({ shipping_notice: null });
});

test("a slow refresh doesn't undo a save that overtook it", async () => {
  const shop = await warmShop();
  await outliveTtl();
  await shop.faults({ holdReads: 1 });
  await noticeOf(shop);
  await untilHeld(shop);
  saved(await setValue(shop, "shipping_notice", "Newer"));
  await shop.faults({ admin: "down", holdReads: null });
  // For the refresh to end, after its look for the images has failed.
  await sleep(1700);
  expect(await noticeOf(shop)).toBe("Newer");
});

test("references catch up without a webhook", async () => {
  const shop = await warmShop();
  await shop.faults({ dropWebhooks: true });
  await shop.write("custom.features", { references: [FAIR_TRADE] }, { product: "green-tea" });
  await expect.poll(() => featureTitles(shop)).toEqual(["Fair trade"]);
});

test("the last good answers outlast a damaged schema, an outage and a kill -9 during it", async () => {
  const shop = await warmShop();
  await shop.write("global_fields.schema", [], { type: "json" });
  await outliveTtl();
  await noticeOf(shop);
  await outliveTtl();
  expect(await noticeOf(shop)).toBe("Free shipping over $50");

  await shop.faults({ admin: "down" });
  await shop.updateProduct("green-tea", { title: "Renamed" });
  await shop.control("restart-app", { signal: "SIGKILL" });
  expect(await noticeOf(shop)).toBe("Free shipping over $50");
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
  expect((await shop.sandbox("/apps/global-fields/references?product=plain-mug")).status).toBe(503);
});
