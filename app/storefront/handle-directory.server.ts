import { LRUCache } from "lru-cache";
import { log } from "~/log.server";
import { lastPartOf } from "~/model/resource";
import { Resources } from "~/shopify/resources.server";
import type { Scope } from "~/shopify/scopes.server";
import { MEGABYTE, TTL_MS } from "./freshness.server";
import { storefrontAdmin } from "./storefront-budget.server";

const FRUITLESS_LOOKUPS = 5;
const MAX_HANDLES = 10_000;
const BYTES_PER_HANDLE = 100;
const TOO_LARGE_FOR_MS = 60 * 60 * 1000;

/** All of a scope's handles, listed once lookups keep finding nothing, so that a flood of made-up ones costs no more. */
interface Directory {
  fruitless: number;
  handles: Set<string>;
  isComplete: boolean;
}

const directories = new LRUCache<string, Directory>({
  maxSize: 32 * MEGABYTE,
  sizeCalculation: ({ handles }) => (handles.size + 1) * BYTES_PER_HANDLE,
  ttl: TTL_MS,
});

function keyOf(shop: string, scope: Scope): string {
  return `${shop} ${scope.name}`;
}

async function list(shop: string, scope: Scope, directory: Directory): Promise<void> {
  const key = keyOf(shop, scope);
  directories.set(key, directory, { ttl: TOO_LARGE_FOR_MS });
  for await (const handle of new Resources(storefrontAdmin(shop), scope).handles()) {
    if (directory.handles.add(handle).size > MAX_HANDLES) {
      directory.handles.clear();
      return;
    }
  }
  directories.set(key, { ...directory, isComplete: true });
}

export function isKnownToBeMissing(shop: string, scope: Scope, handle: string): boolean {
  const directory = directories.get(keyOf(shop, scope));
  return directory?.isComplete === true && !directory.handles.has(lastPartOf(handle));
}

export function noteHandle(shop: string, scope: Scope, handle: string): void {
  const handles = directories.get(keyOf(shop, scope))?.handles;
  if (handles && handles.size <= MAX_HANDLES) handles.add(lastPartOf(handle));
}

export function noteFruitlessLookup(shop: string, scope: Scope): void {
  const key = keyOf(shop, scope);
  const directory = directories.get(key) ?? { fruitless: 0, handles: new Set(), isComplete: false };
  if (directory.fruitless === 0) directories.set(key, directory);
  directory.fruitless += 1;
  if (directory.fruitless !== FRUITLESS_LOOKUPS) return;
  list(shop, scope, directory).catch((error: unknown) => {
    directories.delete(key);
    log.info({ shop, reason: String(error) }, "Couldn't list the handles");
  });
}
