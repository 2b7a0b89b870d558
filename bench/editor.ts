import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Frame, Page } from "@playwright/test";
import { BROWSER } from "../sandbox/installation.ts";
import { originOf, type Platform } from "../sandbox/platform.ts";
import { findByHandle } from "../sandbox/shops/handles.ts";
import { numericId } from "../sandbox/shops/shop.ts";
import { launchBrowser } from "../scripts/find-browser.ts";
import { addShopWithRows } from "./editor-shop.ts";
import { paintTime, readVitals, timeNextPaint, type Vitals } from "./in-page.ts";
import { median, percentile, reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";

const LOADS = 3;
const KEYSTROKES = 100;
const [MOVES_DOWN, MOVES_UP] = [22, 18];
const SETTLE_MS = 150;

interface Opened {
  page: Page;
  frame: Frame;
  /** Until the form can be typed in. */
  loadMs: number;
}

/** With an empty cache. */
async function open(browser: Browser, url: string, cpuSlowdown = 1): Promise<Opened> {
  const page = await browser.newPage({ userAgent: BROWSER, viewport: { width: 1280, height: 900 } });
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: cpuSlowdown });
  await page.goto(url);
  const frame = page.frame("app-iframe");
  if (!frame) throw new Error("The admin has no app frame.");
  const ready = await frame.waitForFunction(
    () => document.querySelector("fieldset.page-controls:enabled") && performance.now(),
  );
  return { page, frame, loadMs: Number(await ready.jsonValue()) };
}

async function timePaints(
  { page, frame }: Opened,
  count: number,
  eventType: string,
  act: { prepare?: () => Promise<void>; go: () => Promise<void> },
): Promise<number> {
  const times: number[] = [];
  for (let number = 0; number < count; number += 1) {
    await act.prepare?.();
    await page.waitForTimeout(SETTLE_MS);
    await frame.evaluate(timeNextPaint, eventType);
    await act.go();
    times.push(await frame.evaluate(paintTime));
  }
  return percentile(times, 0.95);
}

async function timeInteractions(browser: Browser, url: string): Promise<{ keystroke: number; reorder: number }> {
  const opened = await open(browser, url);
  const { page, frame } = opened;
  await frame.locator(".disclosure").first().click();
  await frame.getByLabel("text", { exact: true }).click();
  const keystroke = await timePaints(opened, KEYSTROKES, "keydown", { go: () => page.keyboard.press("a") });
  await frame.locator(".disclosure").first().click();

  await frame.locator(".drag-handle").first().focus();
  let moves = 0;
  const pickUpAndMove = async (): Promise<void> => {
    for (const key of ["Space", moves++ < MOVES_DOWN ? "ArrowDown" : "ArrowUp"]) {
      await page.keyboard.press(key);
      await page.waitForTimeout(SETTLE_MS);
    }
  };
  const reorder = await timePaints(opened, MOVES_DOWN + MOVES_UP, "keydown", {
    prepare: pickUpAndMove,
    go: () => page.keyboard.press("Space"),
  });
  const moved = await frame.locator("[role=group]", { hasText: "aaaa" }).getAttribute("aria-label");
  if (!moved?.endsWith(`#${MOVES_DOWN - MOVES_UP + 1}`))
    throw new Error(`The edited row should have moved ${MOVES_DOWN - MOVES_UP} places, but is ${moved ?? ""}.`);
  await page.close();
  return { keystroke, reorder };
}

async function loadTimes(browser: Browser, url: string, cpuSlowdown: number): Promise<Vitals & { loadMs: number }> {
  const runs: (Vitals & { loadMs: number })[] = [];
  for (let run = 0; run < LOADS; run += 1) {
    const { page, frame, loadMs } = await open(browser, url, cpuSlowdown);
    await frame.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
    await page.waitForTimeout(SETTLE_MS);
    runs.push({ ...(await frame.evaluate(readVitals)), loadMs });
    await page.close();
  }
  const middle = (key: keyof (typeof runs)[number]): number =>
    Number(median(runs.map((run) => run[key])).toPrecision(3));
  return { lcp: middle("lcp"), cls: middle("cls"), loadMs: middle("loadMs") };
}

function demoPages(platform: Platform): Record<string, string> {
  const demo = platform.shops.get("demo");
  const product = numericId((demo && findByHandle(demo, "Product", "green-tea")?.id) ?? "");
  const paths = [
    "globals/features",
    "globals/brand_story",
    "globals/size_guide",
    "globals/features/definition",
    `owners/product/${product}`,
  ];
  return Object.fromEntries(
    paths.map((path) => [path, `${originOf(platform, "demo")}/admin/apps/global-fields/app/${path}`]),
  );
}

/** What a checkout's benchmarks start its own build with. */
interface Checkout {
  withSandbox: typeof withSandbox;
  addShopWithRows: typeof addShopWithRows;
}

interface Figures {
  keystroke: number;
  reorder: number;
  /** Of 500 rows, as a multiple of 50 rows'. */
  load: number;
  lcp: number;
  cls: number;
}

async function measure(checkout: Checkout): Promise<Figures> {
  let figures: Figures | undefined;
  await checkout.withSandbox(async ({ platform }) => {
    const [usual, large] = [
      await checkout.addShopWithRows(platform, 50),
      await checkout.addShopWithRows(platform, 500),
    ];
    // In one process with the admin's page, the app's frame is throttled from its first byte.
    const browser = await launchBrowser("--disable-site-isolation-trials");
    const interactions = await timeInteractions(browser, large);
    const [small, big] = [await loadTimes(browser, usual, 1), await loadTimes(browser, large, 1)];
    const vitals: Record<string, Vitals> = {};
    for (const [name, url] of Object.entries({ "500 rows": large, ...demoPages(platform) }))
      vitals[name] = await loadTimes(browser, url, 4);
    console.table(vitals);
    await browser.close();
    const worst = (key: keyof Vitals): number => Math.max(...Object.values(vitals).map((page) => page[key]));
    figures = { ...interactions, load: big.loadMs / small.loadMs, lcp: worst("lcp"), cls: worst("cls") };
  });
  if (!figures) throw new Error("The sandbox didn't start.");
  return figures;
}

async function checkoutAt(folder: string): Promise<Checkout> {
  const load = (file: string): Promise<object> =>
    import(pathToFileURL(resolve(folder, "bench", file)).href) as Promise<object>;
  return { ...(await load("with-sandbox.ts")), ...(await load("editor-shop.ts")) } as Checkout;
}

export async function benchEditor(): Promise<void> {
  const { keystroke, reorder, load, lcp, cls } = await measure({ withSandbox, addShopWithRows });
  reportGoal("500 rows, keystroke to paint, p95 in ms", keystroke, { atMost: 16 });
  reportGoal("500 rows, reorder to paint, p95 in ms", reorder, { atMost: 50 });
  reportGoal("Load of 500 rows / of 50 rows", load, { atMost: 10 });
  reportGoal("Worst LCP at 4× throttling, in ms", lcp, { atMost: 2000 });
  reportGoal("Worst CLS", cls, { atMost: 0.1 });

  const { COMPARE_WITH: folder } = process.env;
  if (!folder) return;
  console.log(`The build in ${folder}:`);
  const other = await measure(await checkoutAt(folder));
  reportGoal(`Keystroke / that build's (${other.keystroke.toFixed(1)} ms)`, keystroke / other.keystroke, { atMost: 1 });
  reportGoal(`Worst LCP / that build's (${other.lcp} ms)`, lcp / other.lcp, { atMost: 1 });
}
