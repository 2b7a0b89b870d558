import { setTimeout as sleep } from "node:timers/promises";
import { resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import {
  addShop,
  ask,
  followJob,
  POLL_MS,
  residentMegabytes,
  SIZES,
  WARM_UP_SIZE,
  type JobAnswer,
} from "./many-products.ts";
import { median, reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";
import { SECTIONS } from "../sandbox/seeds/demo-content.ts";

const PAGE_LOADS = 30;
const LIST_LOADS = 11;

interface Result {
  buildSeconds: number;
  grownMegabytes: number;
  pageMs: number;
  /** The product list, by its filter. */
  allMs: number;
  hasMs: number;
  lacksMs: number;
}

async function measure(sandbox: Sandbox, size: number): Promise<Result> {
  const { platform } = sandbox;
  const shop = await addShop(platform, size);
  const [start, before] = [performance.now(), residentMegabytes(sandbox)];
  const { result } = JSON.parse(await ask(platform, shop, "/actions/check-references", "{}")) as { result: JobAnswer };
  const { peak } = await followJob(sandbox, shop, result);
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
  const timeList = async (filter: string): Promise<number> => {
    const durations = [];
    for (let load = 0; load < LIST_LOADS; load += 1) {
      shop.bucket.spend(-2000);
      const askedAt = performance.now();
      const page = await ask(platform, shop, `/app/owners/product?${filter}&_data=routes/app.owners.$scope._index`);
      durations.push(performance.now() - askedAt);
      if ((JSON.parse(page) as { owners: unknown[] }).owners.length !== 25)
        throw new Error(`The list for "${filter}" isn't full.`);
    }
    return Math.round(median(durations));
  };
  const row = `features/${SECTIONS[0]?.keys[0] ?? ""}`;
  return {
    buildSeconds,
    grownMegabytes: Math.round(peak - before),
    pageMs: Math.round(median(times)),
    allMs: await timeList(""),
    hasMs: await timeList(`has=${row}`),
    lacksMs: await timeList(`lacks=${row}`),
  };
}

export async function benchWhereUsed(): Promise<void> {
  await withSandbox(async (sandbox) => {
    await measure(sandbox, WARM_UP_SIZE);
    const [small, large] = [await measure(sandbox, SIZES[0]), await measure(sandbox, SIZES[1])];
    console.table({ [SIZES[0]]: small, [SIZES[1]]: large });
    reportGoal("Build time for ten times the products", large.buildSeconds / small.buildSeconds, { atMost: 12 });
    reportGoal("Memory growth in MB", Math.max(small.grownMegabytes, large.grownMegabytes), { atMost: 200 });
    reportGoal("Where-used page, median in ms", Math.max(small.pageMs, large.pageMs), { atMost: 100 });
    reportGoal("Product list, slowest median in ms", Math.max(large.allMs, large.hasMs, large.lacksMs), {
      atMost: 300,
    });
  });
}
