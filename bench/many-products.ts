import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { issueSessionToken } from "../sandbox/auth/session-token.ts";
import { BROWSER, install } from "../sandbox/installation.ts";
import { putMetafield } from "../sandbox/metafields/metafield-store.ts";
import { appOrigin, type Platform } from "../sandbox/platform.ts";
import { SECTIONS } from "../sandbox/seeds/demo-content.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { nextId, resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { undeliveredWebhooks } from "../sandbox/webhooks.ts";

const MOST_PRODUCTS = Number(process.env.PRODUCTS || 100_000);
export const SIZES = [Math.round(MOST_PRODUCTS / 10), MOST_PRODUCTS] as const;
export const WARM_UP_SIZE = 1000;
export const POLL_MS = 250;
export const QUIET_MS = 6000;

export interface JobAnswer {
  id: string;
  status: string;
  items: { done: number };
}

/** Every product points at two of three rows. */
export async function addShop(
  platform: Platform,
  extraProducts: number,
  name = `products-${extraProducts}`,
): Promise<Shop> {
  const shop = platform.shops.add(
    seedShop({ name, seed: "demo", extraProducts }, { port: platform.port, ordinal: platform.shops.size }),
  );
  const entries = (SECTIONS[0]?.keys ?? []).map((key) => ({ section: "features", key }));
  resourcesOf(shop, "Product").forEach((product, number) => {
    const value = JSON.stringify({ references: entries.toSpliced(number % entries.length, 1) });
    putMetafield(shop, product, { namespace: "custom", key: "features", type: "json", value });
  });
  await install(platform, shop);
  return shop;
}

export async function ask(
  platform: Platform,
  shop: Shop,
  path: string,
  body?: string,
  method = "POST",
): Promise<string> {
  const headers = { Authorization: `Bearer ${await issueSessionToken(shop)}`, "User-Agent": BROWSER, "If-Match": "*" };
  const response = await fetch(appOrigin(platform) + path, {
    method: body === undefined ? "GET" : method,
    headers,
    body,
  });
  if (!response.ok) throw new Error(`${path} answered ${response.status}.`);
  return response.text();
}

export function residentMegabytes({ app }: Sandbox): number {
  // Starting `ps` from a process as large as this one pauses all its threads, and so looks like a wait.
  const status = `/proc/${app.pid ?? ""}/status`;
  const kilobytes = existsSync(status)
    ? /VmRSS:\s*(\d+)/.exec(readFileSync(status, "utf8"))?.[1]
    : execFileSync("ps", ["-o", "rss=", "-p", String(app.pid)]);
  return Number(kilobytes) / 1024;
}

/** Gives the job as it ends, and the app's peak resident size on the way. */
export async function followJob(
  sandbox: Sandbox,
  shop: Shop,
  started: JobAnswer,
): Promise<{ job: JobAnswer; peak: number }> {
  let [job, peak] = [started, residentMegabytes(sandbox)];
  while (["queued", "running"].includes(job.status)) {
    await sleep(POLL_MS);
    job = JSON.parse(await ask(sandbox.platform, shop, `/api/v1/jobs/${job.id}`)) as JobAnswer;
    peak = Math.max(peak, residentMegabytes(sandbox));
  }
  return { job, peak };
}

/** Until the webhooks that a job caused have been dealt with. */
export async function untilQuiet(sandbox: Sandbox, shop: Shop): Promise<void> {
  for (let calls = -1; calls !== shop.stats.adminCalls || undeliveredWebhooks() > 0;) {
    calls = shop.stats.adminCalls;
    await sleep(QUIET_MS);
  }
  // A scan that is still going on is waited for, and none is started.
  const { jobs } = JSON.parse(await ask(sandbox.platform, shop, "/app/activity?_data=routes/app.activity")) as {
    jobs: JobAnswer[];
  };
  for (const job of jobs) await followJob(sandbox, shop, job);
}

export const TEXT = { namespace: "custom", type: "single_line_text_field" };

/** Gives the shop's products a text field. */
export function defineText(shop: Shop, key: string): void {
  const id = nextId(shop);
  shop.definitions.push({ ...TEXT, key, id, ownerType: "PRODUCT", name: key, description: null, validations: [] });
}

/** The Admin calls so far, without the polls of bulk operations, whose number depends on the machine's speed. */
export const callsOf = ({ stats }: Shop): number => stats.adminCalls - stats.bulkPolls;
