import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import type { ShopState } from "~/model/content/shop/shop-state";
import { onMissedEvents, onShopEvent, tellPeers } from "~/platform/db/shop-events.server";
import { createLocalLock } from "~/platform/db/shop-locks.server";
import { log } from "~/platform/runtime/log.server";
import { ShopifyUnavailable } from "~/platform/shopify/client/errors";
import { adminFor, MERCHANT_RETRIES, SHOPPER_RETRIES, type Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { invalidateReplies, MEGABYTE, RETRY_MS, TTL_MS, type Fresh } from "./freshness.server";
import { withoutResources } from "./hide-resources";
import { buildSnapshot, loadSnapshotContext, type Snapshot } from "./snapshot.server";
import { unlessHanging } from "~/platform/db/unless-hanging.server";
import { deleteStoredSnapshot, packSnapshot, restoreSnapshot, storeSnapshot } from "./stored-snapshot.server";

type Load = Promise<Fresh<Snapshot>>;

const cache = new LRUCache<string, Fresh<Snapshot>>({ maxSize: 128 * MEGABYTE });
/** A save removes its shop's entry, which tells a load that began earlier to drop its result. */
const loads = new Map<string, Load>();
const plannedRefreshes = new Set<string>();
const BURST_MS = 500;
const inWriteOrder = createLocalLock();

let refreshListener: ((shop: string, version: string) => Promise<void>) | undefined;

/** Hears of each snapshot that a read of Shopify gave, and no save. */
export function onSnapshotRefresh(listener: typeof refreshListener): void {
  refreshListener = listener;
}

function uncache(shop: string): void {
  loads.delete(shop);
  cache.delete(shop);
  invalidateReplies(shop);
}

// The next request restores what the other instance has stored.
onShopEvent("snapshot", uncache);
onShopEvent("uninstalled", uncache);
onMissedEvents(() => {
  loads.clear();
  for (const entry of cache.values()) entry.freshUntil = 0;
});

/** `readAt` is when a refresh began. A save has none. */
async function keep(shop: string, entry: Fresh<Snapshot>, readAt?: Date): Promise<void> {
  const earlier = cache.peek(shop);
  const isSame = earlier?.value === entry.value;
  // An unchanged refresh leaves the shop's cached answers alone.
  if (isSame) earlier.freshUntil = entry.freshUntil;
  else if (earlier) invalidateReplies(shop);
  const packed = packSnapshot(entry.value);
  if (!isSame) cache.set(shop, entry, { size: packed.bytes });
  const stored = inWriteOrder(shop, async () => {
    await storeSnapshot(shop, packed, readAt);
    if (!readAt || earlier?.value.version !== entry.value.version) await tellPeers(shop, "snapshot");
    if (readAt && !isSame) await refreshListener?.(shop, entry.value.version);
  });
  await (readAt ? unlessHanging(stored) : stored).catch((error: unknown) => {
    log.warn({ shop, err: error }, "Couldn't store the snapshot");
  });
}

async function fetchSnapshot(shop: string, hasFallback: boolean, isWanted: () => boolean): Load {
  // Where there is a fallback nobody is waiting, so throttling can be waited out.
  const admin = adminFor(shop, {
    ...SHOPPER_RETRIES,
    ...(hasFallback && { throttleMs: MERCHANT_RETRIES.throttleMs }),
  });
  const readAt = new Date();
  const state = await loadShopState(admin);
  if (!state.isSchemaKnown && hasFallback) throw new ShopifyUnavailable("The shop's definitions can't be read.");
  const entry = {
    value: await buildSnapshot(shop, state, await loadSnapshotContext(admin, state), cache.peek(shop)?.value),
    freshUntil: Date.now() + TTL_MS,
  };
  if (isWanted()) await keep(shop, entry, readAt);
  return entry;
}

async function restoreOrFetch(shop: string, isWanted: () => boolean): Load {
  const row = await unlessHanging(restoreSnapshot(shop)).catch(() => null);
  if (!row) return fetchSnapshot(shop, false, isWanted);
  const entry = { value: row.value, freshUntil: row.fetchedAt.getTime() + TTL_MS };
  if (isWanted()) cache.set(shop, entry, { size: row.bytes });
  return entry;
}

function loadOnce(shop: string, load: (isWanted: () => boolean) => Load): Load {
  const running = loads.get(shop);
  if (running) return running;
  const started: Load = load(() => loads.get(shop) === started).finally(() => {
    if (loads.get(shop) === started) loads.delete(shop);
  });
  loads.set(shop, started);
  return started;
}

function refresh(shop: string): void {
  loadOnce(shop, (isWanted) => fetchSnapshot(shop, true, isWanted)).catch((error: unknown) => {
    log.info({ shop, reason: String(error) }, "Serving the last good snapshot");
  });
}

/** Waits for Shopify only where the shop has never been served. A stale snapshot is served while it is refreshed. */
export async function getSnapshot(shop: string): Promise<Fresh<Snapshot>> {
  const entry = cache.get(shop) ?? (await loadOnce(shop, (isWanted) => restoreOrFetch(shop, isWanted)));
  if (entry.freshUntil <= Date.now()) {
    entry.freshUntil = Date.now() + RETRY_MS;
    refresh(shop);
  }
  return entry;
}

async function replace(shop: string, value: Snapshot, freshForMs: number): Promise<void> {
  loads.delete(shop);
  invalidateReplies(shop);
  await keep(shop, { value, freshUntil: Date.now() + freshForMs });
}

/** Makes a state that the app has just written the one that the next request sees. */
export async function publishSnapshot(shop: string, state: ShopState): Promise<void> {
  // The save has landed, so if Shopify fails now the text is published with the resources as they were last seen.
  const fresh = await loadSnapshotContext(adminFor(shop, SHOPPER_RETRIES), state).catch(() => undefined);
  const context = fresh ?? (await getSnapshot(shop).catch(() => undefined))?.value ?? { targets: {}, locales: [] };
  const value = await buildSnapshot(shop, state, context, cache.peek(shop)?.value);
  await replace(shop, value, fresh ? TTL_MS : RETRY_MS);
}

/** A snapshot of a state that was just read. If the proxy has an older one, it gets this one. */
export async function snapshotOf(admin: Admin, state: ShopState): Promise<Snapshot> {
  const { shop } = admin;
  const stored = cache.has(shop) ? undefined : await restoreSnapshot(shop);
  // One that has run out is refreshed by the request that restores it.
  const served = stored && stored.fetchedAt.getTime() + TTL_MS > Date.now() ? stored.value : cache.peek(shop)?.value;
  const value = await buildSnapshot(shop, state, await loadSnapshotContext(admin, state), served);
  if (served && served.version !== value.version) await replace(shop, value, TTL_MS);
  return value;
}

/** For a write that may or may not have landed. */
export function invalidateSnapshot(shop: string): void {
  const entry = cache.peek(shop);
  if (entry) entry.freshUntil = Date.now() + RETRY_MS;
  loads.delete(shop);
  invalidateReplies(shop);
  refresh(shop);
}

// The published languages are part of a snapshot, but not always of its version.
onShopEvent("settings", (shop) => {
  if (cache.has(shop) || loads.has(shop)) invalidateSnapshot(shop);
});

// Refreshes the snapshot if a field points at a resource that has changed. A burst of changes makes one refresh.
onShopEvent("resources", (shop, ids) => {
  const targets = Object.values(cache.peek(shop)?.value.targets ?? {});
  if (
    plannedRefreshes.has(shop) ||
    !targets.some((target) => ids.some((id) => target?.id === id || target?.product?.id === id))
  )
    return;
  plannedRefreshes.add(shop);
  const refreshSoon = async (): Promise<void> => {
    // A load that is under way may have read the resource before it changed.
    await Promise.allSettled([sleep(BURST_MS), loads.get(shop)]);
    plannedRefreshes.delete(shop);
    refresh(shop);
  };
  void refreshSoon();
});

/** Shopify may be down just then, so what it says is off the storefront goes without waiting for a refresh. */
export async function hideResources(shop: string, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  const snapshot = (cache.peek(shop) ?? (await restoreSnapshot(shop)))?.value;
  if (!snapshot || Object.keys(snapshot.targets).length === 0) return;
  const value = withoutResources(snapshot, new Set(ids));
  if (value.version === snapshot.version) return;
  await replace(shop, value, RETRY_MS);
}

export async function deleteSnapshot(shop: string): Promise<void> {
  uncache(shop);
  await inWriteOrder(shop, () => deleteStoredSnapshot(shop));
}
