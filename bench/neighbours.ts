import { setTimeout as sleep } from "node:timers/promises";
import { issueSessionToken } from "../sandbox/auth/session-token.ts";
import { BROWSER } from "../sandbox/installation.ts";
import { appOrigin } from "../sandbox/platform.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { domainOf, resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import {
  sheetOf,
  shopWithLargeAnswers,
  shopWithMarkdown,
  shopWithSection,
  textOf,
  times,
  type TextType,
} from "./heavy-shops.ts";
import { addShop, ask, followJob, residentMegabytes, type JobAnswer } from "./many-products.ts";
import { proxyLatencies } from "./proxy-latencies.ts";
import { median, percentile, reportGoal } from "./report.ts";
import { signedPath } from "./signed-path.ts";
import { withSandbox } from "./with-sandbox.ts";

/** Sets a shop up, and gives the work that is measured. */
type Case = (sandbox: Sandbox) => Promise<() => Promise<unknown>>;

// So short that the neighbour's own snapshot runs out during most cases.
const TTL_SECONDS = 2;
const PAGE_PAUSE_MS = 100;
const WEBHOOKS_MS = 15_000;
const SAVES = 15;
const TEN_MB = { rows: 2000, length: 5000 };
const OVERSIZED = "Preview of 10 MB of Markdown";

async function importSheet(sandbox: Sandbox, shop: Shop, query: string, sheet: string): Promise<JobAnswer> {
  const started = JSON.parse(await ask(sandbox.platform, shop, `/api/v1/imports?${query}`, sheet)) as {
    job: JobAnswer;
  };
  const { job } = await followJob(sandbox, shop, started.job);
  if (job.status !== "done") throw new Error(`The import ended as ${job.status}.`);
  return job;
}

function sectionSheet(type: TextType, size: Parameters<typeof sheetOf>[1], query = "&dry_run=1&async=1"): Case {
  return async (sandbox) => {
    const shop = await shopWithSection(sandbox.platform, type, size.columns);
    const sheet = sheetOf(type, size);
    return () => importSheet(sandbox, shop, `target=section:notes${query}`, sheet);
  };
}

async function askProxy({ platform }: Sandbox, shop: Shop, endpoint: string, query = {}): Promise<void> {
  const response = await fetch(appOrigin(platform) + signedPath(endpoint, { shop: domainOf(shop), ...query }));
  if (!response.ok) throw new Error(`The proxy answered ${response.status}.`);
  await response.body?.pipeTo(new WritableStream());
}

/** How long each took. */
async function saveOneField({ platform }: Sandbox, shop: Shop): Promise<number[]> {
  const durations = [];
  for (let save = 0; save < SAVES; save += 1) {
    shop.bucket.spend(-2000);
    const body = JSON.stringify({ value: { markdown: textOf("markdown", String(Math.random()), 5000) } });
    const start = performance.now();
    await ask(platform, shop, "/api/v1/globals/page_0", body, "PUT");
    durations.push(performance.now() - start);
  }
  return durations;
}

const CASES: Record<string, Case> = {
  Idle: () => Promise.resolve(() => sleep(5000)),
  [OVERSIZED]: sectionSheet("markdown", TEN_MB),
  "The same in rich text": sectionSheet("rich_text", TEN_MB),
  "The same in plain prose": sectionSheet("multiline", TEN_MB),
  "Import of 24 full Markdown columns": sectionSheet("markdown", { rows: 100, columns: 24, length: 400 }, ""),
  "PUT of 1,700 Markdown rows": async ({ platform }) => {
    const shop = await shopWithSection(platform, "markdown");
    const value = times(1700, (row) => ({ values: { body_0: { markdown: textOf("markdown", String(row), 5000) } } }));
    const body = JSON.stringify({ value });
    return () =>
      ask(platform, shop, "/api/v1/globals/notes", body, "PUT").catch((error: unknown) => {
        if (!String(error).includes("400")) throw error;
      });
  },
  "250 Markdown fields: first render, saves": async (sandbox) => {
    const shop = await shopWithMarkdown(sandbox.platform, 250);
    return () => saveOneField(sandbox, shop);
  },
  "250 Markdown fields: refreshes": async (sandbox) => {
    const shop = await shopWithMarkdown(sandbox.platform, 250);
    await askProxy(sandbox, shop, "config");
    return async () => {
      for (let second = 0; second < TTL_SECONDS * 4; second += 1)
        await sleep(1000).then(() => askProxy(sandbox, shop, "config"));
    };
  },
  "Five answers of 24 MB": async (sandbox) => {
    const shop = await shopWithLargeAnswers(sandbox.platform);
    const handles = resourcesOf(shop, "Product").map(({ handle }) => handle);
    return async () => {
      for (let skipped = 0; skipped < 5; skipped += 1)
        await askProxy(sandbox, shop, "references", { product: handles.toSpliced(skipped, 1).slice(-50).join() });
    };
  },
  "Import for 100,000 products": async (sandbox) => {
    const shop = await addShop(sandbox.platform, 100_000);
    const lines = resourcesOf(shop, "Product").map(({ handle }) => `${handle},Organic`);
    const sheet = ["Handle,custom.features", ...lines].join("\n");
    return async () => {
      await importSheet(sandbox, shop, "target=references:product", sheet);
      // Its webhooks go on for minutes, at the rate that the app takes them.
      await sleep(WEBHOOKS_MS);
      shop.faults.dropWebhooks = true;
    };
  },
};

/** A whole page, rendered on the server. */
async function timePage({ platform }: Sandbox, shop: Shop): Promise<number> {
  shop.bucket.spend(-2000);
  const query = new URLSearchParams({
    embedded: "1",
    shop: domainOf(shop),
    host: btoa(`admin.shopify.com/store/${shop.name}`),
    id_token: await issueSessionToken(shop),
  });
  const start = performance.now();
  const response = await fetch(`${appOrigin(platform)}/app/globals/features?${query}`, {
    headers: { "User-Agent": BROWSER },
    redirect: "manual",
  });
  if (!(await response.text()).includes("Fair trade")) throw new Error(`The page answered ${response.status}.`);
  return performance.now() - start;
}

type Result = Record<"seconds" | "grownMB" | "proxyP99" | "proxyWorst" | "pageMedian" | "pageWorst", number>;

async function measure(sandbox: Sandbox, neighbour: Shop, work: () => Promise<unknown>): Promise<Result> {
  const pages: number[] = [];
  const sizes = [residentMegabytes(sandbox)];
  let seconds = 0;
  const waits = await proxyLatencies(sandbox.platform, neighbour, async () => {
    const start = performance.now();
    const browse = async (): Promise<void> => {
      while (seconds === 0) {
        pages.push(await timePage(sandbox, neighbour));
        sizes.push(residentMegabytes(sandbox));
        await sleep(PAGE_PAUSE_MS);
      }
    };
    await Promise.all([work().finally(() => (seconds = (performance.now() - start) / 1000)), browse()]);
  });
  return {
    seconds: Number(seconds.toFixed(1)),
    grownMB: Math.round(Math.max(...sizes) - (sizes[0] ?? 0)),
    proxyP99: Number(percentile(waits, 0.99).toFixed(1)),
    proxyWorst: Math.round(percentile(waits, 1)),
    pageMedian: Math.round(median(pages)),
    pageWorst: Math.round(percentile(pages, 1)),
  };
}

async function compareSaves(sandbox: Sandbox): Promise<void> {
  const few = median(await saveOneField(sandbox, await shopWithMarkdown(sandbox.platform, 25)));
  const many = median(await saveOneField(sandbox, await shopWithMarkdown(sandbox.platform, 250)));
  console.log(`Saving one field, median: ${few.toFixed(0)} ms among 25, ${many.toFixed(0)} ms among 250`);
  console.log(`Ten times the content makes a save ${(many / few).toFixed(1)} times as slow`);
}

export async function benchNeighbours(): Promise<void> {
  await withSandbox(
    async (sandbox) => {
      const neighbour = await addShop(sandbox.platform, 0);
      // An app that has just started is still compiling itself.
      await measure(sandbox, neighbour, await sectionSheet("markdown", { rows: 50, length: 500 })(sandbox));
      await compareSaves(sandbox);
      const results: Record<string, Result> = {};
      for (const [name, prepare] of Object.entries(CASES).filter(([name]) => name.match(process.env.CASE ?? "")))
        results[name] = await measure(sandbox, neighbour, await prepare(sandbox));
      console.table(results);
      const worst = (key: keyof Result): number => Math.max(...Object.values(results).map((result) => result[key]));
      reportGoal("The neighbour's storefront, worst p99 in ms", worst("proxyP99"), { atMost: 20 });
      reportGoal("Its longest wait in ms", worst("proxyWorst"), { atMost: 100 });
      reportGoal("Its slowest admin page in ms", worst("pageWorst"), { atMost: 1000 });
      reportGoal("Refusing 10 MB of Markdown, in seconds", results[OVERSIZED]?.seconds ?? NaN, { atMost: 2 });
      reportGoal("Memory growth meanwhile in MB", results[OVERSIZED]?.grownMB ?? NaN, { atMost: 100 });
    },
    { ttlSeconds: TTL_SECONDS },
  );
}
