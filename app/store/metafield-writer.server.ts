import { dequal } from "dequal";
import type { ItemStatus } from "~/model/base/job";
import { parseJson } from "~/model/base/json";
import { splitKey, type Metafield } from "~/model/base/metafield";
import type { ShopState } from "~/model/content/shop-state";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/run-job.server";
import { findOwnersById } from "~/platform/shopify/owner-queries.server";
import { inBatches } from "~/platform/shopify/paging";
import { deleteMetafields, type OwnedChange } from "~/platform/shopify/writes/metafields.server";
import { dropOwners } from "~/projections/storefront/owner-store.server";
import { noteChangedOwners } from "~/projections/usage/changed-owners.server";
import { indexOwners } from "~/projections/usage/index-store.server";
import { withEditLock } from "./commit.server";
import type { Item } from "./items.server";

// Shopify has no conditional delete, so a metafield is first emptied conditionally, and deleted only after that.
const EMPTIED = JSON.stringify({ references: [] });

export function changeFor({ ownerId, key, before, after }: Item): OwnedChange {
  const { type, value } = after ?? { type: before?.type ?? "", value: EMPTIED };
  return { ownerId, ...splitKey(key), type, value, compareDigest: before?.compareDigest ?? null, errorPath: "" };
}

export async function mark(job: Job, items: Item[], status: ItemStatus, message?: string): Promise<void> {
  if (items.length > 0)
    await db.jobItem.updateMany({
      where: { ...job.items, id: { in: items.map(({ id }) => id) } },
      data: { status, message },
    });
}

/** For items whose write has landed. */
export async function finishItems(job: Job, state: ShopState, landed: Item[]): Promise<void> {
  const { shop } = job.admin;
  await deleteMetafields(job.admin, landed.filter(({ after }) => !after).map(changeFor));
  for (const items of inBatches(landed, BATCH_SIZE)) {
    await dropOwners(
      shop,
      items.map(({ ownerId }) => ownerId),
    );
    const sightings = [...Map.groupBy(items, ({ ownerId }) => ownerId)].map(([id, own]) => ({
      id,
      stored: Object.fromEntries(own.map(({ key, after }) => [key, after?.value ?? null])),
    }));
    await withEditLock(shop, () => indexOwners(shop, state.schema, sightings, Date.now()));
    await mark(job, items, "done");
  }
}

/** Shopify may store JSON in another layout than it was sent in. */
export function holdsValue(stored: Metafield | undefined, value: string | undefined): boolean {
  const read = (text = EMPTIED): unknown => parseJson(text) ?? text;
  return dequal(read(stored?.value), read(value));
}

/** Finds out what became of items by reading them. Gives the untouched ones, which stay pending unless there is a `refusal`. */
export async function settleItems(job: Job, state: ShopState, items: Item[], refusal?: string): Promise<Item[]> {
  const keys = [...new Set(items.map(({ key }) => key))];
  const owners = await findOwnersById(
    job.admin,
    items.map(({ ownerId }) => ownerId),
    () => keys,
  );
  const {
    gone = [],
    landed = [],
    untouched = [],
    changed = [],
  } = Object.groupBy(items, ({ ownerId, key, before, after }) => {
    const stored = owners.get(ownerId)?.metafields.get(key);
    if (!owners.has(ownerId)) return "gone";
    if (stored?.compareDigest === before?.compareDigest) return "untouched";
    return holdsValue(stored, after?.value) ? "landed" : "changed";
  });
  await finishItems(job, state, landed);
  await mark(job, gone, "skipped", "It was deleted meanwhile.");
  await mark(job, changed, "skipped", "Something else changed its references meanwhile. Check them.");
  if (refusal) await mark(job, untouched, "failed", refusal);
  await noteChangedOwners(
    job.admin.shop,
    [...gone, ...changed].map(({ ownerId }) => ownerId),
  );
  return untouched;
}
