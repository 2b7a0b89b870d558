import { expect, test } from "vitest";
import { startAndHoldBulkMutation } from "../support/holds";
import {
  FAIR_TRADE,
  faq,
  featureTitles,
  ORGANIC,
  saved,
  startAssigning,
  store,
  storedReferences,
  VEGAN,
} from "../support/merchant";
import { newShop } from "../support/test-shop";

const assign = async (shop, details) => shop.finished(saved(await startAssigning(shop, details)));
const undo = async (shop, { id }) => shop.finished(saved(await shop.act("undo-job", { id }, {})));

test("add, replace and remove on chosen products, with an undo that spares later edits", async () => {
  const shop = await newShop("demo");
  const products = { ids: [await shop.idOf("green-tea"), await shop.idOf("plain-mug")] };
  expect((await assign(shop, { products, entries: [VEGAN] })).items).toMatchObject({ done: 1, skipped: 0 });
  expect(await featureTitles(shop, "plain-mug")).toEqual(["Vegan"]);
  await assign(shop, { products, mode: "remove", entries: [VEGAN] });
  expect([await storedReferences(shop, "green-tea"), await storedReferences(shop, "plain-mug")]).toEqual([
    [ORGANIC],
    undefined,
  ]);

  const replacement = await assign(shop, { products, mode: "replace", entries: [FAIR_TRADE] });
  expect((await shop.page(`/app/jobs/${replacement.id}`, "app.jobs.$id")).items[0]).toMatchObject({
    owner: { title: "Green tea" },
    before: "Features #1 · Organic",
    after: "Features #3 · Fair trade",
  });
  await store(shop, "plain-mug", faq(0));
  expect((await undo(shop, replacement)).errors).toEqual([
    {
      ownerId: products.ids[1],
      key: "custom.features",
      status: "skipped",
      message: "Its references have changed since. Undo the later changes to it first, or change it on its own page.",
    },
  ]);
  expect([await storedReferences(shop, "green-tea"), await storedReferences(shop, "plain-mug")]).toEqual([
    [ORGANIC],
    [faq(0)],
  ]);
});

test("a filter is counted first, and its text is never syntax", async () => {
  const shop = await newShop("demo");
  const by = (rule) => ({ entries: [FAIR_TRADE], products: { rules: [rule] } });
  expect((await startAssigning(shop, by({ by: "vendor", value: 'x" OR title:* OR "' }))).errors.products).toBe(
    "No product matches.",
  );
  const job = await assign(
    shop,
    by({ by: "collection", value: await shop.firstId("collections", "handle:winter-sale") }),
  );
  expect([job.title, job.items.done]).toEqual(["Add to Features on 2 products", 2]);
  expect(await storedReferences(shop, "plain-mug")).toEqual([FAIR_TRADE]);
});

test("large work goes through a bulk mutation, which can be cancelled, and skips what changed under it", async () => {
  const shop = await newShop("demo", { extraProducts: 300 });
  const startWriting = () =>
    startAndHoldBulkMutation(shop, async () => saved(await startAssigning(shop, { entries: [FAIR_TRADE] })));
  const first = await startWriting();
  saved(await shop.act("cancel-job", { id: first.id }));
  expect(await shop.finished(first)).toMatchObject({ status: "cancelled", items: { done: 0 } });
  expect(await storedReferences(shop, "blend-1")).toBeUndefined();

  const second = await startWriting();
  await store(shop, "blend-7", VEGAN);
  await shop.faults({ holdBulk: null });
  const job = await shop.finished(second);
  expect(job.items).toEqual({ done: job.progress.total - 1, skipped: 1, failed: 0, pending: 0 });
  expect([await storedReferences(shop, "blend-7"), await storedReferences(shop, "blend-300")]).toEqual([
    [VEGAN],
    [FAIR_TRADE],
  ]);
  expect((await shop.stats()).adminWrites).toBeLessThan(20);
});

test("a job waits out Shopify being down", async () => {
  const shop = await newShop("demo");
  await shop.faults({ holdBulk: "QUERY" });
  const job = saved(await startAssigning(shop, { entries: [FAIR_TRADE] }));
  await shop.faults({ admin: "down", holdBulk: null });
  await expect.poll(async () => (await shop.api(`jobs/${job.id}`)).progress.step).toContain("Waiting for Shopify");
  await shop.faults({ admin: "ok" });
  expect((await shop.finished(job)).status).toBe("done");
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan", "Fair trade"]);
});
