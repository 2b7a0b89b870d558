import { setTimeout as sleep } from "node:timers/promises";
import { SECTIONS } from "../sandbox/seeds/demo-content.ts";
import { webhookFor } from "../sandbox/shops/resource-webhooks.ts";
import { resourcesOf, type Product } from "../sandbox/shops/shop.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { sendWebhook } from "../sandbox/webhooks.ts";
import { METRICS_PORT, timeUntilRest } from "./at-rest.ts";
import { times } from "./heavy-shops.ts";
import { addShop, ask, callsOf, followJob, SIZES, untilQuiet, type JobAnswer } from "./many-products.ts";
import { reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";

const BURST = 1000;
const MANY_RULES = 200;
const VENDOR_PRODUCTS = 5000;

type Result = Record<"seconds" | "acceptedAfter" | "atRestAfter" | "calls" | "checkWrites" | "burstCalls", number>;

async function putRule(sandbox: Sandbox, shop: Shop, name: string, entry: object, tag?: string): Promise<void> {
  shop.bucket.spend(-2000);
  const rule = {
    field: "custom.features",
    conditions: tag ? [{ by: "tag", is: tag }] : [],
    entries: [entry],
    label: name,
  };
  const started = JSON.parse(
    await ask(sandbox.platform, shop, `/api/v1/rules/${name}`, JSON.stringify(rule), "PUT"),
  ) as { job: JobAnswer };
  const { job } = await followJob(sandbox, shop, started.job);
  if (job.status !== "done") throw new Error(`The rule's job ended as ${job.status}.`);
}

const holders = (products: Product[], rule: string): number =>
  products.filter(({ metafields }) => metafields.some(({ value }) => value.includes(`"rule":"${rule}"`))).length;

/** Until everything is at rest again, the webhooks of the app's own writes included. */
async function callsFor(sandbox: Sandbox, shop: Shop, work: () => Promise<unknown>): Promise<number> {
  const before = shop.stats.adminCalls;
  await work();
  await untilQuiet(sandbox, shop);
  return shop.stats.adminCalls - before;
}

async function tagAll(sandbox: Sandbox, shop: Shop, products: Product[], tag: string): Promise<number> {
  const calls = await callsFor(sandbox, shop, () =>
    Promise.all(
      products.flatMap((product) => {
        const webhook = webhookFor(Object.assign(product, { tags: [tag] }), "update");
        return webhook ? sendWebhook(sandbox.platform, shop, webhook) : [];
      }),
    ),
  );
  if (holders(products, tag) !== products.length) throw new Error(`Not every product tagged ${tag} got its row.`);
  return calls;
}

async function measure(sandbox: Sandbox, size: number): Promise<Result> {
  const shop = await addShop(sandbox.platform, size);
  const products = resourcesOf(shop, "Product");
  const [start, callsBefore] = [performance.now(), shop.stats.adminCalls];
  await putRule(sandbox, shop, "all", { field: "shipping_notice" });
  const seconds = Number(((performance.now() - start) / 1000).toFixed(1));
  const afterwards = await timeUntilRest(shop);
  const calls = shop.stats.adminCalls - callsBefore;
  if (holders(products, "all") !== products.length) throw new Error("The rule didn't reach every product.");
  // Saving a rule that nothing matches is a check of every product.
  const before = products.map(({ metafields }) => JSON.stringify(metafields));
  await putRule(sandbox, shop, "burst", { field: "care_tips" }, "burst");
  const checkWrites = products.filter(({ metafields }, index) => JSON.stringify(metafields) !== before[index]).length;
  const burstCalls = await tagAll(sandbox, shop, products.slice(-BURST), "burst");
  return { seconds, ...afterwards, calls, checkWrites, burstCalls };
}

async function compareRuleCounts(sandbox: Sandbox): Promise<void> {
  const shop = await addShop(sandbox.platform, 2);
  const products = resourcesOf(shop, "Product");
  const entry = { section: SECTIONS[1]?.name };
  await putRule(sandbox, shop, "tag-0", entry, "tag-0");
  const withOne = await tagAll(sandbox, shop, products.slice(-1), "tag-0");
  for (const tag of times(MANY_RULES - 1, (index) => `tag-${index + 1}`)) await putRule(sandbox, shop, tag, entry, tag);
  await sleep(1000);
  const withMany = await tagAll(sandbox, shop, products.slice(-2, -1), "tag-199");
  reportGoal(`Calls for a webhook with ${MANY_RULES} rules`, withMany, { atMost: withOne });
}

async function measureRules(sandbox: Sandbox): Promise<void> {
  await compareRuleCounts(sandbox);
  const small = await measure(sandbox, SIZES[0]);
  console.table({ [SIZES[0]]: small });
  const large = await measure(sandbox, SIZES[1]);
  console.table({ [SIZES[1]]: large });
  reportGoal("Time for ten times the products", large.seconds / small.seconds, { atMost: 12 });
  reportGoal("Time to take in the webhooks, against the writes", large.atRestAfter / large.seconds, { atMost: 1 });
  reportGoal("Admin calls for a rule that matches all", Math.max(small.calls, large.calls), { atMost: 99 });
  reportGoal("Products written by a check", small.checkWrites + large.checkWrites, { atMost: 0 });
  reportGoal(`Admin calls for ${BURST} updates`, Math.max(small.burstCalls, large.burstCalls), { atMost: 99 });
}

export function benchRules(): Promise<void> {
  return withSandbox(measureRules, { metricsPort: METRICS_PORT });
}

async function callsForVendors(sandbox: Sandbox, vendors: number): Promise<number> {
  const shop = await addShop(sandbox.platform, VENDOR_PRODUCTS, `vendors-${vendors}`);
  const products = resourcesOf(shop, "Product");
  for (const [number, product] of products.entries()) product.vendor = `Vendor ${number % vendors}`;
  const before = callsOf(shop);
  await callsFor(sandbox, shop, () => ask(sandbox.platform, shop, "/actions/apply-template", '{"name":"brands"}'));
  if (holders(products, "brands") !== products.length) throw new Error("Not every product got its vendor's row.");
  return callsOf(shop) - before;
}

export async function benchVendors(): Promise<void> {
  await withSandbox(async (sandbox) => {
    const [few, many] = [await callsForVendors(sandbox, 10), await callsForVendors(sandbox, 1000)];
    reportGoal("Admin calls besides polls with 1,000 vendors, against 10", many, { atMost: few });
  });
}
