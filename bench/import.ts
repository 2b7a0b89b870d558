import { resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import {
  addShop,
  ask,
  followJob,
  untilQuiet,
  residentMegabytes,
  SIZES,
  WARM_UP_SIZE,
  type JobAnswer,
} from "./many-products.ts";
import { reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";

// 25 metafields a call, 10 points a call, 100 points a second, and a full bucket of 2,000 to start with.
const floorSeconds = (rows: number): number => Math.max(0, ((rows / 25) * 10 - 2000) / 100);

interface Result {
  seconds: number;
  floorSeconds: number;
  grownMegabytes: number;
  adminCalls: number;
  /** With those that the import's own webhooks cause afterwards. */
  callsUntilQuiet: number;
  againSeconds: number;
  writtenAgain: number;
}

async function measure(sandbox: Sandbox, size: number): Promise<Result> {
  const shop = await addShop(sandbox.platform, size);
  const products = resourcesOf(shop, "Product");
  const cells = ["Organic", "Vegan", "Fair trade | Organic | Vegan"];
  const sheet = [
    "Handle,custom.features",
    ...products.map(({ handle }, row) => `${handle},${cells[row % 3] ?? ""}`),
  ].join("\n");
  const run = async (): Promise<{ written: number; seconds: number; peak: number }> => {
    const start = performance.now();
    const started = JSON.parse(
      await ask(sandbox.platform, shop, "/api/v1/imports?target=references:product", sheet),
    ) as { job: JobAnswer };
    const { job, peak } = await followJob(sandbox, shop, started.job);
    return { written: job.items.done, seconds: Number(((performance.now() - start) / 1000).toFixed(1)), peak };
  };

  const [before, callsBefore] = [residentMegabytes(sandbox), shop.stats.adminCalls];
  const { written, seconds, peak } = await run();
  if (written !== products.length) throw new Error(`${written} of ${products.length} rows were written.`);
  const adminCalls = shop.stats.adminCalls - callsBefore;
  await untilQuiet(sandbox, shop);
  const callsUntilQuiet = shop.stats.adminCalls - callsBefore;
  const again = await run();
  return {
    seconds,
    floorSeconds: floorSeconds(size),
    grownMegabytes: Math.round(peak - before),
    adminCalls,
    callsUntilQuiet,
    againSeconds: again.seconds,
    writtenAgain: again.written,
  };
}

export async function benchImport(): Promise<void> {
  await withSandbox(async (sandbox) => {
    await measure(sandbox, WARM_UP_SIZE);
    const [small, large] = [await measure(sandbox, SIZES[0]), await measure(sandbox, SIZES[1])];
    console.table({ [SIZES[0]]: small, [SIZES[1]]: large });
    reportGoal("Time for ten times the products", large.seconds / small.seconds, { atMost: 12 });
    reportGoal("Memory growth in MB", Math.max(small.grownMegabytes, large.grownMegabytes), { atMost: 200 });
    reportGoal("Admin calls", Math.max(small.callsUntilQuiet, large.callsUntilQuiet), { atMost: 99 });
    reportGoal("Rows written by the same import again", small.writtenAgain + large.writtenAgain, { atMost: 0 });
  });
}
