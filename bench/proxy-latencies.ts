import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { domainOf } from "../sandbox/shops/shop.ts";
import type { Platform } from "../sandbox/platform.ts";

/** How long a shop's warm storefront waits meanwhile. It is asked from another thread, since the sandbox is busy in this one. */
export async function proxyLatencies(
  platform: Platform,
  shop: Shop,
  meanwhile: () => Promise<unknown>,
): Promise<number[]> {
  const worker = new Worker(new URL("steady-requests.ts", import.meta.url), {
    workerData: { port: platform.appPort, domain: domainOf(shop) },
  });
  try {
    await once(worker, "message");
    await meanwhile();
    worker.postMessage("stop");
    return ((await once(worker, "message")) as [number[]])[0];
  } finally {
    await worker.terminate();
  }
}
