import { LRUCache } from "lru-cache";
import { lastPartOf } from "~/model/base/resource";
import { log } from "~/platform/runtime/log.server";
import { Resources } from "~/platform/shopify/resources/resources.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import { MEGABYTE, RETRY_MS, TTL_MS } from "./freshness.server";
import { storefrontAdmin } from "./storefront-budget.server";

const FLOOD_MISSES = 20;
const MAX_HANDLES = 10_000;
const BYTES_PER_HANDLE = 100;
const TOO_LARGE_FOR_MS = 60 * 60 * 1000;

/** All of a scope's handles. Its list may lag, so it answers for Shopify only during a flood of made-up ones. */
interface Directory {
  handles: Set<string>;
  isComplete: boolean;
}

const directories = new LRUCache<string, Directory>({
  maxSize: 32 * MEGABYTE,
  sizeCalculation: ({ handles }) => (handles.size + 1) * BYTES_PER_HANDLE,
  ttl: TTL_MS,
});
const misses = new LRUCache<string, { count: number; countedAt: number }>({ max: 20_000 });
/** Handles that a webhook has named or a lookup has found. They outlive a directory, whose list may not have them yet. */
const recentHandles = new LRUCache<string, true>({ max: 50_000 });

function keyOf(shop: string, scope: Scope): string {
  return `${shop} ${scope.name}`;
}

/** The count halves in each `RETRY_MS`. */
function recentMisses(key: string): number {
  const { count = 0, countedAt = 0 } = misses.get(key) ?? {};
  return count / 2 ** ((Date.now() - countedAt) / RETRY_MS);
}

async function list(shop: string, scope: Scope): Promise<void> {
  const key = keyOf(shop, scope);
  const handles = new Set<string>();
  directories.set(key, { handles: new Set(), isComplete: false }, { ttl: TOO_LARGE_FOR_MS });
  for await (const handle of new Resources(storefrontAdmin(shop), scope).handles())
    if (handles.add(handle).size > MAX_HANDLES) return;
  directories.set(key, { handles, isComplete: true });
}

export function isPartOfFlood(shop: string, scope: Scope, handle: string): boolean {
  const key = keyOf(shop, scope);
  const directory = directories.get(key);
  const name = lastPartOf(handle);
  if (!directory?.isComplete || directory.handles.has(name) || recentHandles.has(`${key} ${name}`)) return false;
  return recentMisses(key) > FLOOD_MISSES;
}

export function noteHandle(shop: string, scope: Scope, handle: string): void {
  recentHandles.set(`${keyOf(shop, scope)} ${lastPartOf(handle)}`, true);
}

export function noteMisses(shop: string, scope: Scope, count: number): void {
  if (count === 0) return;
  const key = keyOf(shop, scope);
  // The cap lets a flood be forgotten within four halvings.
  misses.set(key, { count: Math.min(recentMisses(key) + count, FLOOD_MISSES * 16), countedAt: Date.now() });
  if (directories.has(key) || recentMisses(key) <= FLOOD_MISSES) return;
  list(shop, scope).catch((error: unknown) => {
    directories.delete(key);
    log.info({ shop, reason: String(error) }, "Couldn't list the handles");
  });
}
