import { Mutex } from "async-mutex";

export type ShopLock = <Result>(shop: string, work: () => Promise<Result>) => Promise<Result>;

/** Runs one piece of work at a time for each shop. */
export function createShopLock(): ShopLock {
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
