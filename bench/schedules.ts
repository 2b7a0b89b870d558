import { setTimeout as sleep } from "node:timers/promises";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { install } from "../sandbox/installation.ts";
import { ask } from "./many-products.ts";
import { reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";

const SHOPS = 1000;
const IDLE_SECONDS = 70;
const DUE_TOGETHER = 20;
const LEAD_MS = 20_000;

function schedule({ platform }: Sandbox, shop: Shop, startsAt: number): Promise<string> {
  const body = {
    startsAt: new Date(startsAt).toISOString(),
    endsAt: new Date(startsAt + LEAD_MS / 2).toISOString(),
    changes: [{ global: "shipping_notice", value: "Order by the 18th" }],
  };
  return ask(platform, shop, "/api/v1/schedules/holidays", JSON.stringify(body), "PUT");
}

/** How long after `time` the last of the shops has the status. */
async function lateness(shops: Shop[], status: string, time: number): Promise<number> {
  const has = (shop: Shop): boolean =>
    (shop.resources.get(shop.id)?.metafields ?? []).some(({ value }) => value.includes(`"status":"${status}"`));
  while (!shops.every(has)) await sleep(10);
  return Date.now() - time;
}

export async function benchSchedules(): Promise<void> {
  await withSandbox(async (sandbox) => {
    const { platform } = sandbox;
    console.log(`Making a schedule in each of ${SHOPS} shops…`);
    const shops: Shop[] = [];
    for (let index = 0; index < SHOPS; index += 1) {
      const shop = platform.shops.add(
        seedShop({ name: `shop-${index}`, seed: "demo" }, { port: platform.port, ordinal: platform.shops.size }),
      );
      await install(platform, shop);
      await schedule(sandbox, shop, Date.now() + 86_400_000);
      shops.push(shop);
    }
    const calls = (): number => shops.reduce((sum, { stats }) => sum + stats.adminCalls, 0);
    await sleep(5000);
    const before = calls();
    await sleep(IDLE_SECONDS * 1000);
    reportGoal(`Admin calls in ${IDLE_SECONDS} idle seconds`, calls() - before, { atMost: 0 });

    const due = shops.slice(0, DUE_TOGETHER);
    const startsAt = Date.now() + LEAD_MS;
    for (const shop of due) await schedule(sandbox, shop, startsAt);
    const start = await lateness(due, "live", startsAt);
    const end = await lateness(due, "ended", startsAt + LEAD_MS / 2);
    reportGoal(`The latest of ${DUE_TOGETHER} starts at one moment, in ms`, start, { atMost: 5000 });
    reportGoal("The latest of their ends, in ms", end, { atMost: 5000 });
  });
}
