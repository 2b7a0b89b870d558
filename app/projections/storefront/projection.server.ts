import { announce } from "~/platform/db/shop-events.server";
import { scopeOfId } from "~/platform/shopify/scopes.server";
import type { ChangeEvent } from "~/store/events.server";
import { invalidateOwners, publishOwner } from "./owner-store.server";
import { hideResources, invalidateSnapshot, publishSnapshot } from "./snapshot-store.server";

/** It is awaited, so the next request after a save sees it. */
export async function projectStorefront(event: ChangeEvent): Promise<void> {
  const { shop } = event;
  if (event.kind === "content") return publishSnapshot(shop, event.changes[0].after);
  const owners = event.changes.map(({ owner }) => owner);
  if (event.kind === "entries" || (event.kind === "unknown" && owners.some(({ id }) => !scopeOfId(id).connection)))
    invalidateSnapshot(shop);
  if (event.kind === "entries") return;
  if (event.kind === "unknown")
    await hideResources(
      shop,
      owners.filter(({ isVisible }) => isVisible === false).map(({ id }) => id),
    );
  if (event.kind === "unknown")
    await announce(
      shop,
      "resources",
      owners.map(({ id }) => id),
    );
  const [saved] = event.kind === "metafields" ? event.changes : [];
  // Only a save names its owner's handle, and it has read all its reference fields.
  await (saved?.owner.handle ? publishOwner(shop, saved.owner, saved.after) : invalidateOwners(shop, owners));
}
