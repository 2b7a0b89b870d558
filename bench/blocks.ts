import type { Browser, Page } from "@playwright/test";
import { BROWSER } from "../sandbox/installation.ts";
import { originOf } from "../sandbox/platform.ts";
import { launchBrowser } from "../scripts/find-browser.ts";
import { readVitals } from "./in-page.ts";
import { median, reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";

const LOADS = 5;
const SETTLE_MS = 1000;
// Lighthouse's slow 4G.
const SLOW_NETWORK = { offline: false, latency: 150, downloadThroughput: 200_000, uploadThroughput: 94_000 };

type Result = Record<"contentMs" | "cls", number>;

/** Runs in the page. Frames come only once it can be painted. */
function watchForContent(): void {
  const check = (): void => {
    if (document.querySelector(".gf-cards li")) Object.assign(window, { contentMs: performance.now() });
    else requestAnimationFrame(check);
  };
  requestAnimationFrame(check);
}

export async function slowPage(browser: Browser): Promise<Page> {
  const page = await browser.newPage({ userAgent: BROWSER, viewport: { width: 1280, height: 900 } });
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", SLOW_NETWORK);
  return page;
}

async function load(browser: Browser, url: string): Promise<Result> {
  const page = await slowPage(browser);
  await page.addInitScript(watchForContent);
  await page.goto(url);
  const shown = await page.waitForFunction(() => (window as unknown as Partial<Result>).contentMs);
  await page.waitForTimeout(SETTLE_MS);
  const result = { contentMs: Number(await shown.jsonValue()), cls: (await page.evaluate(readVitals)).cls };
  await page.close();
  return result;
}

export async function benchBlocks(): Promise<void> {
  await withSandbox(async ({ platform }) => {
    const shop = platform.shops.get("demo");
    if (!shop) throw new Error("The sandbox has no demo shop.");
    const browser = await launchBrowser();
    const measure = async (isPrinted: boolean): Promise<Result> => {
      shop.themeBlocks = [
        { id: 1, handle: "references", template: "product", settings: { layout: "cards", in_html: isPrinted } },
      ];
      const runs = [];
      for (let run = 0; run <= LOADS; run += 1)
        runs.push(await load(browser, `${originOf(platform, "demo")}/products/green-tea`));
      // The first warms the proxy.
      const warm = runs.slice(1);
      return {
        contentMs: Math.round(median(warm.map(({ contentMs }) => contentMs))),
        cls: Number(median(warm.map(({ cls }) => cls)).toFixed(4)),
      };
    };
    const printed = await measure(true);
    const scripted = await measure(false);
    await browser.close();
    console.table({ "In the HTML": printed, "By the script": scripted });
    reportGoal("Time to content, in the HTML / by the script", printed.contentMs / scripted.contentMs, { atMost: 1 });
    reportGoal("Layout shift in the HTML", printed.cls, { atMost: 0.001 });
  });
}
