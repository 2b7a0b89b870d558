import { setTimeout as sleep } from "node:timers/promises";
import { log } from "~/platform/runtime/log.server";
import { RETRY_MS } from "./freshness.server";
import { isPartOfFlood, noteMisses } from "./handle-directory.server";
import { lookUpOwner } from "./owner-lookups.server";
import {
  cachedOwner,
  cacheOwner,
  lastChangeOf,
  restoreOwners,
  type CachedOwner,
  type OwnerGroup,
} from "./owner-store.server";
import { hasBudgetToSpare } from "./storefront-budget.server";

const HANDLE = /^[^\s\p{C}"'\\]{1,255}$/u;
const MAX_WAIT_MS = 1000;

function refreshIfStale(group: OwnerGroup, handle: string, owner: CachedOwner): CachedOwner {
  if (owner.freshUntil > Date.now()) return owner;
  owner.freshUntil = Date.now() + RETRY_MS;
  if (hasBudgetToSpare(group.shop)) {
    lookUpOwner(group, handle, owner.id).catch((error: unknown) => {
      log.info({ shop: group.shop, reason: String(error) }, "Serving the last good references");
    });
  }
  return owner;
}

function knownOwner(group: OwnerGroup, handle: string): CachedOwner | undefined {
  const cached = cachedOwner(group, handle);
  if (cached) return refreshIfStale(group, handle, cached);
  const isMadeUp = !HANDLE.test(handle) || isPartOfFlood(group.shop, group.scope, handle);
  return isMadeUp ? { value: null, freshUntil: Date.now() + RETRY_MS } : undefined;
}

/** An owner that a webhook has outdated is read again, but a shopper waits only briefly for that. */
async function lookUpOrFallBack(group: OwnerGroup, handle: string, fallback: CachedOwner): Promise<CachedOwner> {
  const askedAt = Date.now();
  const owner = await Promise.race([
    lookUpOwner(group, handle, fallback.id).catch(() => undefined),
    sleep(MAX_WAIT_MS),
  ]);
  if (owner) return owner;
  const lists = Object.fromEntries(group.keys.map((key) => [key, fallback.value?.[key] ?? []]));
  const lastGood = { ...fallback, value: lists, freshUntil: Date.now() + RETRY_MS };
  if (!cachedOwner(group, handle) && lastChangeOf(group, handle, fallback.id) <= askedAt)
    cacheOwner(group, handle, lastGood);
  return lastGood;
}

/**
 * By handle: from memory, else from the database, else from Shopify. A handle that none of them can tell about is left
 * out, so that it doesn't take the others with it. If that is all of them, the failure is thrown.
 */
export async function findOwners(group: OwnerGroup, handles: string[]): Promise<Map<string, CachedOwner>> {
  noteMisses(
    group.shop,
    group.scope,
    handles.filter((handle) => isPartOfFlood(group.shop, group.scope, handle)).length,
  );
  const missing = handles.filter((handle) => !knownOwner(group, handle));
  const outdated = missing.length > 0 ? await restoreOwners(group, missing) : undefined;
  const lookups = handles.map(async (handle) => {
    const fallback = outdated?.get(handle);
    const owner =
      knownOwner(group, handle) ??
      (await (fallback ? lookUpOrFallBack(group, handle, fallback) : lookUpOwner(group, handle)));
    return [handle, owner] as const;
  });
  const found = (await Promise.allSettled(lookups)).flatMap((result) =>
    result.status === "fulfilled" ? [result.value] : [],
  );
  return new Map(found.length > 0 ? found : await Promise.all(lookups));
}
