import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startAndHoldMidway, untilHeld } from "../support/holds";
import { activity, checkNow, featureTitles, openValues, saved, setValue, VEGAN } from "../support/merchant";
import { ownStack } from "../support/own-stack";
import { lostTitles, raceEditors } from "../support/racing-editors";
import { answerTo, newShop, TestShop } from "../support/test-shop";
import { exportedRows, upload } from "../support/transfer";

const sheetFor = (count, cell) =>
  ["Handle,custom.features", ...Array.from({ length: count }, (_unused, number) => `blend-${number + 1},${cell}`)].join(
    "\n",
  );
const startImport = async (shop, count, cell) =>
  (await (await upload(shop, "references:product", sheetFor(count, cell))).json()).job;
/** How many of the blends don't have this cell. */
const lostCells = async (shop, cell) =>
  (await exportedRows(shop, "references:product")).filter((row) => row[1].startsWith("blend-") && row[3] !== cell)
    .length;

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

describe("with an app of its own", () => {
  let stack;
  beforeAll(async () => {
    stack = await ownStack();
  });
  afterAll(() => stack.stop());

  test("kill -9 in the middle of a save, a rename and an import loses nothing", async () => {
    const [saving, renaming, importing] = [
      await newShop("demo", stack),
      await newShop("demo", { ...stack, extraProducts: 120 }),
      await newShop("demo", { ...stack, extraProducts: 120 }),
    ];
    const acknowledged = await raceEditors([saving], 2);
    await renaming.finished(await startImport(renaming, 120, "Vegan"));
    await checkNow(renaming);
    const rename = { from: "features", to: "badges" };
    const answer = answerTo((await renaming.act("rename", rename)).question);
    const { rows, version } = await openValues(saving, "features");
    const edit = {
      name: "features",
      version,
      value: {
        features: [...rows, { key: "editor9", values: { feature_title: "Editor 9", feature_description: "Editor 9" } }],
      },
    };

    // Each is brought to where a write has landed and its reply is still on the way.
    const [renameJob, importJob] = await Promise.all([
      startAndHoldMidway(renaming, async () => (await renaming.post("rename", { ...rename, answer })).job),
      startAndHoldMidway(importing, () => startImport(importing, 120, "Fair trade")),
    ]);
    await saving.faults({ writeReplies: 0 });
    const save = saving.post("save-values", edit).catch(() => "cut off");
    await untilHeld(saving);
    for (const [shop, job] of [
      [renaming, renameJob],
      [importing, importJob],
    ])
      expect((await shop.api(`jobs/${job.id}`)).items.pending).toBeGreaterThan(0);
    await saving.control("restart-app", { signal: "SIGKILL" });
    for (const shop of [saving, renaming, importing]) await shop.faults({ admin: "ok" });

    expect(await save).toBe("cut off");
    saved(await saving.act("save-values", edit));
    expect(await lostTitles(saving, [...acknowledged, "Editor 9"])).toEqual([]);
    expect((await saving.proxy()).sections.features).toHaveLength(6);
    expect(await renaming.finished(renameJob)).toMatchObject({
      status: "done",
      items: { done: 122 },
      errors: [],
    });
    expect([await renaming.json("custom.features", "blend-120"), await lostCells(renaming, "Vegan")]).toEqual([
      { references: [{ ...VEGAN, section: "badges" }] },
      0,
    ]);
    expect(await importing.finished(importJob)).toMatchObject({
      status: "done",
      items: { done: 120 },
      errors: [],
    });
    expect(await lostCells(importing, "Fair trade")).toBe(0);
  });

  test("a stop lets a save finish, and an empty database is rebuilt from Shopify", async () => {
    const shop = new TestShop("demo", stack.port);
    const { rows, save } = await openValues(shop, "shipping_notice");
    await shop.faults({ delayMs: 400 });
    const calls = (await shop.stats()).adminCalls;
    const saving = save([{ ...rows[0], values: { shipping_notice: "Saved while stopping" } }]);
    await expect.poll(async () => (await shop.stats()).adminCalls, { interval: 10 }).toBeGreaterThan(calls);
    await stack.halt();
    saved(await saving);

    rmSync(join(stack.dataDir, "app"), { recursive: true, force: true });
    const rebuilt = await ownStack({ dataDir: stack.dataDir });
    onTestFinished(rebuilt.halt);
    const again = new TestShop("demo", rebuilt.port);
    expect([
      (await again.proxy()).fields.shipping_notice,
      await featureTitles(again),
      (await again.api("usage/features")).count,
    ]).toEqual(["Saved while stopping", ["Organic", "Vegan"], 2]);
    expect((await activity(again)).entries).toEqual([]);
    saved(await setValue(again, "shipping_notice", "And it saves"));
  });
});
