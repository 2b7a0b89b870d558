import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { issueSessionToken } from "../sandbox/auth/session-token.ts";
import { BROWSER, install } from "../sandbox/installation.ts";
import { putMetafield } from "../sandbox/metafields/metafield-store.ts";
import { appOrigin, type Platform } from "../sandbox/platform.ts";
import { SECTIONS } from "../sandbox/seeds/demo-content.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { median, reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";

const SIZES = [10_000, 100_000] as const;
const WARM_UP_SIZE = 1000;
const PAGE_LOADS = 30;
const POLL_MS = 250;

interface Result {
  buildSeconds: number;
  grownMegabytes: number;
  pageMs: number;
}

/** Every product points at two of three rows. */
async function addShop(platform: Platform, extraProducts: number): Promise<Shop> {
  const shop = platform.shops.add(
    seedShop(
      { name: `products-${extraProducts}`, seed: "demo", extraProducts },
      { port: platform.port, ordinal: platform.shops.size },
    ),
  );
  const entries = (SECTIONS[0]?.keys ?? []).map((key) => ({ section: "features", key }));
  resourcesOf(shop, "Product").forEach((product, number) => {
    const value = JSON.stringify({ references: entries.toSpliced(number % entries.length, 1) });
    putMetafield(shop, product, { namespace: "custom", key: "features", type: "json", value });
  });
  await install(platform, shop);
  return shop;
}

async function ask(platform: Platform, shop: Shop, path: string, method = "GET"): Promise<string> {
  const headers = { Authorization: `Bearer ${await issueSessionToken(shop)}`, "User-Agent": BROWSER };
  const response = await fetch(appOrigin(platform) + path, {
    method,
    headers,
    body: method === "GET" ? undefined : "{}",
  });
  if (!response.ok) throw new Error(`${path} answered ${response.status}.`);
  return response.text();
}

function residentMegabytes({ app }: Sandbox): number {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", String(app.pid)])) / 1024;
}

async function measure(sandbox: Sandbox, size: number): Promise<Result> {
  const { platform } = sandbox;
  const shop = await addShop(platform, size);
  const [start, before] = [performance.now(), residentMegabytes(sandbox)];
  let job = (
    JSON.parse(await ask(platform, shop, "/actions/check-references", "POST")) as {
      result: { id: string; status: string };
    }
  ).result;
  let peak = before;
  while (["queued", "running"].includes(job.status)) {
    await sleep(POLL_MS);
    job = JSON.parse(await ask(platform, shop, `/api/v1/jobs/${job.id}`)) as typeof job;
    peak = Math.max(peak, residentMegabytes(sandbox));
  }
  const buildSeconds = Number(((performance.now() - start) / 1000).toFixed(1));

  const products = resourcesOf(shop, "Product");
  const times: number[] = [];
  for (let load = 0; load < PAGE_LOADS; load += 1) {
    const after = products[Math.floor((load * products.length) / PAGE_LOADS)]?.id ?? "";
    await sleep(POLL_MS);
    const askedAt = performance.now();
    const page = await ask(platform, shop, `/app/usage/features?after=${after}&_data=routes/app.usage.$name`);
    times.push(performance.now() - askedAt);
    if (!page.includes(`"count":${products.length},`))
      throw new Error(`The index is incomplete: ${page.slice(0, 300)}`);
  }
  return { buildSeconds, grownMegabytes: Math.round(peak - before), pageMs: Math.round(median(times)) };
}

export async function benchWhereUsed(): Promise<void> {
  await withSandbox(async (sandbox) => {
    await measure(sandbox, WARM_UP_SIZE);
    const [small, large] = [await measure(sandbox, SIZES[0]), await measure(sandbox, SIZES[1])];
    console.table({ [SIZES[0]]: small, [SIZES[1]]: large });
    reportGoal("Build time for ten times the products", large.buildSeconds / small.buildSeconds, { atMost: 12 });
    reportGoal("Memory growth in MB", Math.max(small.grownMegabytes, large.grownMegabytes), { atMost: 200 });
    reportGoal("Where-used page, median in ms", Math.max(small.pageMs, large.pageMs), { atMost: 100 });
  });
}
