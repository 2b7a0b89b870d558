import { setTimeout as sleep } from "node:timers/promises";
import { AppProcess } from "../sandbox/app-process.ts";
import { appOrigin } from "../sandbox/platform.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { startPostgres } from "../scripts/postgres.ts";
import { addShop, ask, residentMegabytes } from "./many-products.ts";
import { median, reportGoal } from "./report.ts";
import { BENCH_PORT, withSandbox } from "./with-sandbox.ts";
import { domainOf } from "../sandbox/shops/shop.ts";
import { signedPath } from "./signed-path.ts";

const SAVES = 100;
const GIVE_UP_MS = 10_000;

async function measureLag(sandbox: Sandbox): Promise<void> {
  const { platform } = sandbox;
  const second = { ...platform, appPort: BENCH_PORT + 2 };
  const reader = new AppProcess(second, { dataDir: "", args: ["server/main.ts"], onExit: () => process.exit(1) });
  await reader.start();
  const shop = await addShop(platform, 0);
  const served = async (): Promise<string> =>
    (await fetch(appOrigin(second) + signedPath("config", { shop: domainOf(shop) }))).text();
  const lags: number[] = [];
  for (let save = 0; save < SAVES; save += 1) {
    shop.bucket.spend(-2000);
    await served();
    const value = `Notice ${save}.`;
    await ask(platform, shop, "/api/v1/globals/shipping_notice", JSON.stringify({ value }), "PUT");
    const start = performance.now();
    while (!(await served()).includes(value) && performance.now() - start < GIVE_UP_MS) await sleep(1);
    lags.push(performance.now() - start);
  }
  await reader.stop();
  console.log(`From a save's answer until another instance serves it, median: ${median(lags).toFixed(1)} ms`);
  reportGoal(`The same, worst of ${SAVES}, in ms`, Math.max(...lags), { atMost: 1000 });
  console.log(`Resident size of the saving instance: ${residentMegabytes(sandbox).toFixed(0)} MB`);
}

export async function benchInstances(): Promise<void> {
  const postgres = startPostgres(BENCH_PORT + 3);
  process.env.DATABASE_URL = postgres.url;
  try {
    await withSandbox(measureLag);
  } finally {
    delete process.env.DATABASE_URL;
    postgres.stop();
  }
}
