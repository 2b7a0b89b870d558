import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";

const SLICE_MS = 5;

let slice: { endsAt: number; ended: Promise<void> } | undefined;

/**
 * For long work on the main thread. An `await` alone lets no request in unless it waits for input or output, so this
 * waits for the event loop's next turn once the present one has lasted a few milliseconds.
 */
export function giveWay(): Promise<void> | undefined {
  slice ??= { endsAt: performance.now() + SLICE_MS, ended: nextTurn().then(() => (slice = undefined)) };
  return performance.now() < slice.endsAt ? undefined : slice.ended;
}

const MAX_WAIT_FOR_PAGES_MS = 400;
/** With the shop of each. */
const loadingPages = new Map<Promise<unknown>, string>();

export function loadPage<Data>(shop: string, loading: Promise<Data>): Promise<Data> {
  loadingPages.set(loading, shop);
  return loading.finally(() => loadingPages.delete(loading));
}

/** For a shop's jobs and webhooks. A page takes many turns of the event loop, and each would be shared with them. */
export async function letPagesLoad(shop: string): Promise<void> {
  const others = [...loadingPages].flatMap(([loading, owner]) => (owner === shop ? [] : loading));
  if (others.length > 0) await Promise.race([Promise.allSettled(others), sleep(MAX_WAIT_FOR_PAGES_MS)]);
}
