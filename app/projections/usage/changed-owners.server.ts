import { setTimeout as sleep } from "node:timers/promises";
import { referenceKeysIn } from "~/model/content/references/references";
import type { ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { wakeShop } from "~/platform/jobs/queue.server";
import { adminFor, type Admin } from "~/platform/shopify/client/gateway.server";
import { findOwnersById } from "~/platform/shopify/owners/owner-queries.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { withEditLock } from "~/store/edit-lock.server";
import { emitChange, OUTSIDE } from "~/store/events.server";
import { loadCoverage } from "./coverage.server";
import { indexOwners, referenceValuesOf, removeFromIndex } from "./index-store.server";
import { startScan } from "./start-scan.server";

// Past this many, one bulk query is cheaper than reading each.
export const MAX_READ_SINGLY = 2000;
const FLOOD_SIZE = 20;
const FLOOD_MS = 500;

/** A webhook's content is never trusted, only read again, so deliveries may repeat or come in any order. */
export async function noteChangedOwners(shop: string, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  const noted = await db.$executeRaw`
    INSERT INTO "ChangedOwner" (shop, "ownerId") SELECT ${shop}, json_array_elements_text(${JSON.stringify(ids)}::text::json)
    WHERE EXISTS (SELECT FROM "IndexState" WHERE shop = ${shop})
      OR EXISTS (SELECT FROM "Job" WHERE shop = ${shop} AND status IN ('queued', 'running'))`;
  if (noted > 0) await wakeShop(shop);
}

/** Reads one batch of changed owners into the index. It needs the edit lock. */
export async function indexChangedOwners(admin: Admin, state: ShopState): Promise<void> {
  const { shop } = admin;
  const notes = await db.changedOwner.findMany({ where: { shop }, orderBy: { id: "asc" }, take: BATCH_SIZE });
  if (notes.length === 0) return;
  const { scopes, builtAt } = await loadCoverage(admin, state.schema);
  const ids = [...new Set(notes.map(({ ownerId }) => ownerId))].filter((id) => scopes.includes(scopeOfId(id)));
  const readAt = Date.now();
  const owners = await findOwnersById(admin, ids, ({ name }) => referenceKeysIn(state.schema, name));
  const changed = await indexOwners(
    shop,
    state.schema,
    [...owners.values()].map((owner) => referenceValuesOf(state.schema, owner)),
    readAt,
  );
  await removeFromIndex(
    shop,
    ids.filter((id) => !owners.has(id)),
  );
  if (builtAt) await emitChange({ shop, actor: OUTSIDE }, { kind: "metafields", state, changes: changed });
  await db.changedOwner.deleteMany({ where: { shop, id: { in: notes.map(({ id }) => id) } } });
}

/** While webhooks pour in, reading each as it comes would use up the shop's API budget. */
async function isFlooding(shop: string): Promise<boolean> {
  const latest = await db.changedOwner.findFirst({ where: { shop }, orderBy: { id: "desc" } });
  await sleep(FLOOD_MS);
  return (await db.changedOwner.count({ where: { shop, id: { gt: latest?.id } }, take: FLOOD_SIZE })) === FLOOD_SIZE;
}

/** False where there were none. */
export async function readChangedOwners(shop: string): Promise<boolean> {
  const count = await db.changedOwner.count({ where: { shop }, take: MAX_READ_SINGLY + 1 });
  if (count === 0) return false;
  if (count >= FLOOD_SIZE && (await isFlooding(shop))) return true;
  if (count > MAX_READ_SINGLY && (await startScan(shop, { isAsked: false })).status === "queued") return true;
  const admin = adminFor(shop);
  await withEditLock(shop, async () => indexChangedOwners(admin, await loadShopState(admin)));
  return true;
}
