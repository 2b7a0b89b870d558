import { log } from "~/log.server";
import { RETRY_MS } from "./freshness.server";
import { isKnownToBeMissing } from "./handle-directory.server";
import { lookUpOwner } from "./owner-lookups.server";
import { cachedOwner, restoreOwners, type Owner, type OwnerGroup } from "./owner-store.server";
import { hasBudgetToSpare } from "./storefront-budget.server";

const HANDLE = /^[^\s\p{C}"'\\]{1,255}$/u;

function refreshIfStale(group: OwnerGroup, handle: string, owner: Owner): Owner {
  if (owner.freshUntil > Date.now()) return owner;
  owner.freshUntil = Date.now() + RETRY_MS;
  if (hasBudgetToSpare(group.shop)) {
    lookUpOwner(group, handle, owner.id).catch((error: unknown) => {
      log.info({ shop: group.shop, reason: String(error) }, "Serving the last good references");
    });
  }
  return owner;
}

function knownOwner(group: OwnerGroup, handle: string): Owner | undefined {
  const isImpossible = !HANDLE.test(handle) || isKnownToBeMissing(group.shop, group.scope, handle);
  if (isImpossible) return { value: null, freshUntil: Date.now() + RETRY_MS };
  const cached = cachedOwner(group, handle);
  return cached && refreshIfStale(group, handle, cached);
}

/** One owner for each handle: from memory, else from the database, else from Shopify. */
export async function findOwners(group: OwnerGroup, handles: string[]): Promise<Owner[]> {
  const missing = handles.filter((handle) => !knownOwner(group, handle));
  const outdated = missing.length > 0 ? await restoreOwners(group, missing) : undefined;
  return Promise.all(
    handles.map(async (handle) => {
      const fallback = outdated?.get(handle);
      try {
        return knownOwner(group, handle) ?? (await lookUpOwner(group, handle, fallback?.id));
      } catch (error) {
        if (fallback) return { ...fallback, freshUntil: Date.now() + RETRY_MS };
        throw error;
      }
    }),
  );
}
