import { onMissedEvents } from "~/platform/db/shop-events.server";
import { config } from "~/platform/runtime/config.server";

/** At least a second, or every request would reach Shopify. */
export const TTL_MS = Math.max(1, config.SNAPSHOT_TTL_SECONDS) * 1000;

/** How long stale data counts as fresh while its refresh is under way, or after that has failed. */
export const RETRY_MS = Math.min(TTL_MS, 5000);

export const MEGABYTE = 1024 * 1024;

export interface Fresh<Value> {
  value: Value;
  freshUntil: number;
}

/** Shared by all replies made from one state of a shop, so that one assignment retires them all. */
export interface Generation {
  isCurrent: boolean;
}

const generations = new Map<string, Generation>();

export function currentGeneration(shop: string): Generation {
  const generation = generations.get(shop) ?? { isCurrent: true };
  generations.set(shop, generation);
  return generation;
}

export function invalidateReplies(shop: string): void {
  currentGeneration(shop).isCurrent = false;
  generations.delete(shop);
}

onMissedEvents(() => {
  for (const shop of generations.keys()) invalidateReplies(shop);
});
