import { expect, test } from "vitest";
import { lostCells, startImport } from "../support/blends";
import { startAndHoldMidway } from "../support/holds";
import { activity, featureTitles, saved, setValue } from "../support/merchant";
import { lostTitles, raceEditors } from "../support/racing-editors";
import { newShop } from "../support/test-shop";

test("20 editors race on one section, and every acknowledged edit is there at the end", async () => {
  const shop = await newShop("demo");
  const acknowledged = await raceEditors([shop], 20);
  expect([
    acknowledged.length,
    await lostTitles(shop, acknowledged),
    (await shop.proxy()).sections.features.length,
  ]).toEqual([20, [], 23]);
});

test.each([
  ["down", { admin: "down" }],
  ["slow", { delayMs: 250 }],
  ["throttled", { throttleAfter: 0 }],
  ["dropping replies", { loseReplies: 3 }],
])("with the Admin API %s in the middle of an import, no row is lost or written twice", async (_state, faults) => {
  const shop = await newShop("demo", { extraProducts: 80 });
  await shop.faults({ dropWebhooks: true });
  const job = await startAndHoldMidway(shop, () => startImport(shop, 80, "Vegan"));
  await shop.faults({ ...faults, writeReplies: null });
  if (faults.admin) {
    await expect
      .poll(async () => (await shop.api(`jobs/${job.id}`)).progress.step)
      .toBe("Waiting for Shopify to answer");
    expect((await setValue(shop, "shipping_notice", "x").catch((error) => error)).message).toContain("503");
    await shop.faults({ admin: "ok" });
  }
  expect(await shop.finished(job)).toMatchObject({ status: "done", items: { done: 80 }, errors: [] });
  // 80 rows are four writes. Only one whose reply was lost is sent again, and its digest makes that harmless.
  const { adminWrites, throttled } = await shop.stats();
  expect(adminWrites - 4 - (faults.loseReplies ?? 0)).toBeOneOf(
    Array.from({ length: throttled + 1 }, (_unused, count) => count),
  );
  await shop.faults({ admin: "ok" });
  expect(await lostCells(shop, "Vegan")).toBe(0);
});

test("a job that meets an expired refresh token waits, and goes on once the merchant has opened the app", async () => {
  const shop = await newShop("demo", { extraProducts: 80 });
  await shop.faults({ dropWebhooks: true });
  const { id } = await startAndHoldMidway(shop, () => startImport(shop, 80, "Vegan"));
  await shop.faults({ expireAccessTokens: true, expireRefreshTokens: true, writeReplies: null });
  await expect.poll(async () => (await shop.stats()).tokenRefreshes).toBe(1);
  expect([(await shop.finished({ id })).items.done, await lostCells(shop, "Vegan")]).toEqual([80, 0]);
});

test("an uninstall and a reinstall lose no content and no history", async () => {
  const shop = await newShop("demo");
  saved(await setValue(shop, "shipping_notice", "Before the uninstall"));
  const everything = async () => [
    await shop.metafields(),
    await shop.proxy(),
    await featureTitles(shop),
    (await activity(shop)).entries,
    (await shop.api("usage/features")).count,
  ];
  const before = await everything();
  for (const installed of [false, true]) await shop.control("installation", { installed });
  expect(await everything()).toEqual(before);
});
