import { setTimeout as sleep } from "node:timers/promises";
import { Mutex } from "async-mutex";
import { peers } from "./client.server";

export type ShopLock = <Result>(shop: string, work: () => Promise<Result>) => Promise<Result>;

const RETRY_MS = 15;

/** Runs one piece of work at a time for each shop, within this process. */
export function createLocalLock(): ShopLock {
  const mutexes = new Map<string, Mutex>();
  return async (shop, work) => {
    const mutex = mutexes.get(shop) ?? new Mutex();
    mutexes.set(shop, mutex);
    try {
      return await mutex.runExclusive(work);
    } finally {
      if (!mutex.isLocked() && mutexes.get(shop) === mutex) mutexes.delete(shop);
    }
  };
}

/** Gives what releases it, or nothing where another instance holds it. It doesn't keep this process out. */
export async function tryInstanceLock(purpose: string, shop: string): Promise<(() => Promise<void>) | undefined> {
  return peers ? peers.tryLock(`${purpose} ${shop}`) : () => Promise.resolve();
}

/** The same across all instances. It asks again and again, since waiting in PostgreSQL would take a connection each. */
export function createShopLock(purpose: string): ShopLock {
  const withLocalLock = createLocalLock();
  return (shop, work) =>
    withLocalLock(shop, async () => {
      let release = await tryInstanceLock(purpose, shop);
      for (; !release; release = await tryInstanceLock(purpose, shop)) await sleep(RETRY_MS * (0.5 + Math.random()));
      return work().finally(release);
    });
}
