import { InvalidInput } from "~/model/base/errors";
import type { MetafieldChange } from "~/model/base/metafield";
import type { GlobalDefinition } from "~/model/content/schema";
import { SCHEMA_METAFIELD } from "~/model/content/schema-format";
import { readShopState, requireWritable, type ShopState } from "~/model/content/shop-state";
import { announce } from "~/platform/db/shop-events.server";
import { createShopLock } from "~/platform/db/shop-locks.server";
import { requireNoWritingJob } from "~/platform/jobs/jobs.server";
import { StaleWrite } from "~/platform/shopify/errors";
import type { Admin } from "~/platform/shopify/gateway.server";
import { loadShopState } from "~/platform/shopify/read-metafields.server";
import { retryWhileStale, writeMetafields } from "~/platform/shopify/writes/metafields.server";
import { OUTSIDE, recordState } from "~/projections/history/record.server";
import { doubtSnapshot, publishSnapshot } from "~/projections/storefront/snapshot-store.server";

/** Compare-and-set guards against other writers. This keeps the app's own saves from racing, deletions included. */
export const withEditLock = createShopLock("edit");

/** Every write starts here, so a read-only shop is never written to. */
export async function loadWritableState(admin: Admin): Promise<ShopState> {
  await requireNoWritingJob(admin);
  const state = await loadShopState(admin);
  requireWritable(state);
  return state;
}

/** Sees a valid change to a global before it is made, and may throw to stop it. */
export type Guard = (state: ShopState, global: GlobalDefinition) => Promise<void>;

type Plan = (state: ShopState, isRepeat: boolean) => MetafieldChange[] | Promise<MetafieldChange[]>;

/** Reads the shop, writes what `plan` makes of it, and publishes the result. A lost race is planned again. */
export function editShop(admin: Admin, plan: Plan, load = loadWritableState): Promise<ShopState> {
  return withEditLock(admin.shop, () =>
    retryWhileStale(async (isRepeat) => {
      const before = await load(admin);
      const changes = await plan(before, isRepeat);
      // A repeat with nothing to write has found its own write.
      if (!isRepeat || changes.length > 0) await recordState(admin.shop, before, OUTSIDE);
      const metafields = await writeMetafields(
        admin,
        { id: before.shopId, metafields: before.metafields },
        changes,
      ).catch((error: unknown) => {
        if (!(error instanceof InvalidInput || error instanceof StaleWrite)) doubtSnapshot(admin.shop);
        throw error;
      });
      const after = readShopState(before.shopId, metafields);
      if (changes.some(({ namespace }) => namespace === SCHEMA_METAFIELD.namespace))
        await announce(admin.shop, "definitions");
      await publishSnapshot(admin.shop, after);
      await recordState(admin.shop, after, admin.actor);
      return after;
    }),
  );
}
