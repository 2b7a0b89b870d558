import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { CLIENT_SECRET } from "../sandbox/app-config.ts";
import { proxySignature } from "../sandbox/app-proxy.ts";
import { issueSessionToken } from "../sandbox/auth/session-token.ts";
import { BROWSER, install } from "../sandbox/installation.ts";
import { putMetafield } from "../sandbox/metafields/metafield-store.ts";
import { appOrigin, type Platform } from "../sandbox/platform.ts";
import { SECTIONS } from "../sandbox/seeds/demo-content.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { domainOf, resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";

export const SIZES = [10_000, 100_000] as const;
export const WARM_UP_SIZE = 1000;
export const POLL_MS = 250;

export interface JobAnswer {
  id: string;
  status: string;
  items: { done: number };
}

/** Every product points at two of three rows. */
export async function addShop(platform: Platform, extraProducts: number): Promise<Shop> {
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

export function signedConfigPath(shop: Shop): string {
  const params = new URLSearchParams({ shop: domainOf(shop), timestamp: String(Math.floor(Date.now() / 1000)) });
  return `/proxy/config?${params}&signature=${proxySignature(params, CLIENT_SECRET)}`;
}

export function residentMegabytes({ app }: Sandbox): number {
  return Number(execFileSync("ps", ["-o", "rss=", "-p", String(app.pid)])) / 1024;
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
