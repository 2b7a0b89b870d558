import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { wakeShop } from "~/platform/jobs/queue.server";
import { NotAuthorized } from "~/platform/shopify/client/errors";
import { adminFor, SHOPPER_RETRIES, type RetryPolicy } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { withEditLock } from "~/store/edit-lock.server";
import { snapshotOf } from "../storefront/snapshot-store.server";
import { writeCopy } from "./write-copy.server";

const CHECK_EVERY_MS = 24 * 60 * 60 * 1000;

/** A copy that is due is compared with Shopify's before it is trusted again. */
async function markDue(shop: string, error?: unknown): Promise<void> {
  const data = { dueSince: new Date(), ...(error instanceof Error && { error: storable(error.message) }) };
  await db.pageCopy.upsert({ where: { shop }, create: { shop, ...data }, update: data, select: { shop: true } });
}

export async function checkSoon(shop: string, error?: unknown): Promise<void> {
  await markDue(shop, error);
  await wakeShop(shop);
}

/** The background step. It throws while it fails, and so is tried again. */
export async function checkDueCopy(shop: string, policy?: RetryPolicy): Promise<boolean> {
  const due = { shop, dueSince: { not: null } };
  if ((await db.pageCopy.count({ where: due })) === 0) return false;
  const admin = adminFor(shop, policy);
  // Without an owner, nothing of the copy is trusted.
  const giveUp = (): Promise<unknown> =>
    db.pageCopy.updateMany({ where: due, data: { dueSince: null, checkedAt: new Date(), ownerId: "" } });
  try {
    await withEditLock(shop, async () => {
      if ((await db.pageCopy.count({ where: due })) === 0) return;
      const state = await loadShopState(admin);
      if (!state.readOnly) await writeCopy(admin, state, await snapshotOf(admin, state));
      else await giveUp();
    });
  } catch (error) {
    // The next visit to the admin brings a token, and a check with it.
    if (error instanceof NotAuthorized) await giveUp();
    else {
      await markDue(shop, error);
      throw error;
    }
  }
  return true;
}

/** For a merchant who is waiting, so it doesn't fail. */
export async function checkNow(shop: string): Promise<void> {
  await markDue(shop);
  await checkDueCopy(shop, SHOPPER_RETRIES).catch(() => wakeShop(shop));
}

export async function checkIfBehind(shop: string, version: string): Promise<void> {
  const known = await db.pageCopy.findUnique({ where: { shop }, select: { version: true } });
  // One that was never written is waiting for adoption, or is due already.
  if (!known || (known.version !== "" && known.version !== version)) await checkSoon(shop);
}

/** Takes up what was left unfinished, and what hasn't been checked for a day. */
export async function wakeDueCopies(): Promise<void> {
  const checkedAt = { lt: new Date(Date.now() - CHECK_EVERY_MS) };
  await db.pageCopy.updateMany({ where: { checkedAt, dueSince: null }, data: { dueSince: new Date() } });
  for (const { shop } of await db.pageCopy.findMany({ where: { dueSince: { not: null } }, select: { shop: true } }))
    await wakeShop(shop);
}
