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

// Beyond this many, shops share slots, and so invalidate each other's answers.
const SLOTS = 65_536;
const slots = new Map<string, number>();

/** The front thread reads these, so an increment invalidates all of a shop's cached answers at once. */
export const generations = new Int32Array(new SharedArrayBuffer(SLOTS * Int32Array.BYTES_PER_ELEMENT));

/** The shop's slot, and the count in it. */
export function currentGeneration(shop: string): string {
  const slot = slots.get(shop) ?? slots.size % SLOTS;
  slots.set(shop, slot);
  return `${slot} ${Atomics.load(generations, slot)}`;
}

export function invalidateReplies(shop: string): void {
  const slot = slots.get(shop);
  if (slot !== undefined) Atomics.add(generations, slot, 1);
}

onMissedEvents(() => {
  for (const shop of slots.keys()) invalidateReplies(shop);
});
