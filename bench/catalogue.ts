import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, Frame, Page } from "playwright-core";
import { BROWSER } from "../sandbox/installation.ts";
import { putMetafield } from "../sandbox/metafields/metafield-store.ts";
import { originOf, type Platform } from "../sandbox/platform.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { launchBrowser } from "../scripts/find-browser.ts";
import { paintTime, timeNextPaint } from "./in-page.ts";
import {
  addShop,
  ask,
  callsOf,
  defineText,
  followJob,
  residentMegabytes,
  SIZES,
  TEXT,
  untilQuiet,
  WARM_UP_SIZE,
  type JobAnswer,
} from "./many-products.ts";
import { median, percentile, reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";

const COLUMNS = 30;
const LOADS = 5;
const KEYSTROKES = 50;
const SEARCHES = 15;
const SAVED_ROWS = 200;
const FRAME_MS = 17;

const keysOf = (count: number): string[] => Array.from({ length: count }, (_unused, number) => `field${number}`);

/** A shop whose products have text fields. `valueFor` fills them in. */
async function shopWithFields(
  platform: Platform,
  size: number,
  keys: string[],
  valueFor?: (product: number, field: number) => string,
): Promise<Shop> {
  const shop = await addShop(platform, size);
  for (const key of keys) defineText(shop, key);
  for (const [number, product] of valueFor ? resourcesOf(shop, "Product").entries() : [])
    for (const [index, key] of keys.entries())
      putMetafield(shop, product, { ...TEXT, key, value: valueFor?.(number, index) ?? "" });
  return shop;
}

async function openGrid(
  browser: Browser,
  platform: Platform,
  shop: Shop,
): Promise<{ page: Page; frame: Frame; firstRowsMs: number }> {
  const page = await browser.newPage({ userAgent: BROWSER, viewport: { width: 1280, height: 900 } });
  const columns = keysOf(COLUMNS).map((key) => `product:custom.${key}`);
  await page.goto(
    `${originOf(platform, shop.name)}/admin/apps/global-fields/app/grid/product?columns=${columns.join()}`,
  );
  const frame = page.frame("app-iframe");
  if (!frame) throw new Error("The admin has no app frame.");
  const shown = await frame.waitForFunction(() => document.querySelector("[role=gridcell]") && performance.now());
  return { page, frame, firstRowsMs: Number(await shown.jsonValue()) };
}

async function timeKeys(page: Page, frame: Frame, key: string): Promise<number> {
  const times: number[] = [];
  for (let number = 0; number < KEYSTROKES; number += 1) {
    await sleep(100);
    await frame.evaluate(timeNextPaint, "keydown");
    await page.keyboard.press(key);
    times.push(await frame.evaluate(paintTime));
  }
  return percentile(times, 0.95);
}

export async function benchGrid(): Promise<void> {
  await withSandbox(async ({ platform }) => {
    const browser = await launchBrowser();
    const shops: Shop[] = [];
    for (const size of [100, SIZES[0]])
      shops.push(
        await shopWithFields(platform, size, keysOf(COLUMNS), (product, field) => `Value ${product}, ${field}`),
      );
    const times = shops.map((): number[] => []);
    for (let load = 0; load < LOADS; load += 1)
      for (const [index, shop] of shops.entries()) {
        const { page, firstRowsMs } = await openGrid(browser, platform, shop);
        times[index]?.push(firstRowsMs);
        await page.close();
        // A page of rows may still be on its way, and the store's rate limit recovers.
        await sleep(3000);
      }
    const [small = NaN, large = NaN] = times.map(median);
    console.table({ 100: { firstRowsMs: Math.round(small) }, [SIZES[0]]: { firstRowsMs: Math.round(large) } });
    reportGoal("First rows of 10,000 / of 100", large / small, { atMost: 1.5 });

    const shop = shops[1] as Shop;
    const start = performance.now();
    const { page, frame } = await openGrid(browser, platform, shop);
    await frame.locator("[role=grid]:not([aria-rowcount='-1'])").waitFor({ timeout: 300_000 });
    console.log(`All rows are loaded after ${Math.round((performance.now() - start) / 1000)} s`);
    await frame.getByRole("gridcell").first().click();
    reportGoal("A keystroke in ms, p95", await timeKeys(page, frame, "a"), { atMost: FRAME_MS });
    await page.keyboard.press("Enter");
    reportGoal("A move down in ms, p95", await timeKeys(page, frame, "ArrowDown"), { atMost: FRAME_MS });

    await page.keyboard.press("Control+Home");
    for (let row = 1; row < SAVED_ROWS; row += 1) await page.keyboard.press("Shift+ArrowDown");
    await page.keyboard.press("Control+d");
    await sleep(3000);
    const before = shop.stats.adminCalls;
    await page.getByRole("button", { name: "Save" }).click();
    await page.getByRole("region", { name: "Unsaved changes" }).waitFor({ state: "hidden" });
    const calls = shop.stats.adminCalls - before;
    const saved = resourcesOf(shop, "Product").filter(({ metafields }) =>
      metafields.some(({ value }) => value.startsWith("aaa")),
    );
    if (saved.length !== SAVED_ROWS) throw new Error(`${saved.length} products were saved.`);
    reportGoal(`Admin calls to save ${SAVED_ROWS} products, and to read them again`, calls, { atMost: 29 });
    await browser.close();
  });
}

async function measureImport(
  sandbox: Sandbox,
  size: number,
): Promise<Record<"seconds" | "grownMegabytes" | "adminCalls" | "editMs", number>> {
  const { platform } = sandbox;
  const keys = keysOf(5);
  const shop = await shopWithFields(platform, size, keys);
  const products = resourcesOf(shop, "Product");
  const lines = products.map(({ handle }) => [handle, ...keys.map((key) => `The ${key} of ${handle}`)]);
  const sheet = [["Handle", ...keys], ...lines].join("\n");
  const [before, callsBefore, start] = [residentMegabytes(sandbox), callsOf(shop), performance.now()];
  const started = JSON.parse(await ask(platform, shop, "/api/v1/imports?target=values:product", sheet)) as {
    job: JobAnswer;
  };
  const editStart = performance.now();
  await ask(platform, shop, "/api/v1/globals/shipping_notice", JSON.stringify({ value: "Edited meanwhile" }), "PUT");
  const editMs = Math.round(performance.now() - editStart);
  const { job, peak } = await followJob(sandbox, shop, started.job);
  const seconds = Number(((performance.now() - start) / 1000).toFixed(1));
  if (job.items.done !== products.length * keys.length) throw new Error(`${job.items.done} values were written.`);
  await untilQuiet(sandbox, shop);
  return { seconds, grownMegabytes: Math.round(peak - before), adminCalls: callsOf(shop) - callsBefore, editMs };
}

export async function benchValuesImport(): Promise<void> {
  await withSandbox(async (sandbox) => {
    await measureImport(sandbox, WARM_UP_SIZE);
    // The larger runs first, so that it can't reuse memory that the process holds from the other.
    const [large, small] = [await measureImport(sandbox, SIZES[1]), await measureImport(sandbox, SIZES[0])];
    console.table({ [SIZES[0]]: small, [SIZES[1]]: large });
    reportGoal("Time for ten times the products", large.seconds / small.seconds, { atMost: 12 });
    reportGoal("Memory growth in MB", Math.max(small.grownMegabytes, large.grownMegabytes), { atMost: 200 });
    reportGoal("Admin calls, without the polls of bulk operations", large.adminCalls, { atMost: 99 });
  });
}

/** What 50 products have, what one in 100 has, what all have, and what none has. */
const PHRASES = {
  rare: "returns within 30 days",
  common: "hand-picked",
  everywhere: "blend",
  nowhere: "lapsang souchong",
};

function describeProduct(product: number, field: number): string {
  if (field === 0) return `A blend of the harvest number ${product}${product % 100 === 0 ? ", hand-picked" : ""}`;
  return product < 50 ? "Free returns within 30 days" : `Keeps for ${product % 60} weeks in tin ${product * 7}`;
}

async function measureSearch(sandbox: Sandbox, size: number): Promise<Record<string, number>> {
  const { platform } = sandbox;
  const shop = await shopWithFields(platform, size, keysOf(2), describeProduct);
  const search = async (phrase: string): Promise<{ count: number; job?: JobAnswer }> =>
    JSON.parse(await ask(platform, shop, `/api/v1/search?q=${encodeURIComponent(phrase)}`)) as { count: number };
  const [before, start] = [residentMegabytes(sandbox), performance.now()];
  const { job } = await search(PHRASES.rare);
  const peak = job ? (await followJob(sandbox, shop, job)).peak : residentMegabytes(sandbox);
  const result = {
    buildSeconds: Math.round((performance.now() - start) / 1000),
    grownMegabytes: Math.round(peak - before),
  };
  if ((await search(PHRASES.rare)).count < 50) throw new Error("The search misses products.");
  for (const [name, phrase] of Object.entries(PHRASES)) {
    const times: number[] = [];
    for (let number = 0; number < SEARCHES; number += 1) {
      // Each reads a page of products, which the store's rate limit must allow.
      await sleep(200);
      const asked = performance.now();
      await search(phrase);
      times.push(performance.now() - asked);
    }
    Object.assign(result, { [name]: Math.round(median(times)) });
  }
  return result;
}

export async function benchSearch(): Promise<void> {
  await withSandbox(async (sandbox) => {
    await measureSearch(sandbox, WARM_UP_SIZE);
    const [small, large] = [await measureSearch(sandbox, SIZES[0]), await measureSearch(sandbox, SIZES[1])];
    console.table({ [SIZES[0]]: small, [SIZES[1]]: large });
    for (const name of Object.keys(PHRASES))
      reportGoal(
        `A search of ten times the products, for a phrase that is ${name}`,
        (large[name] ?? NaN) / (small[name] ?? NaN),
        { atMost: 3 },
      );
  });
}
