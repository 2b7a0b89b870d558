import { announce } from "~/db/shop-events.server";
import { createShopLock } from "~/db/shop-locks.server";
import { OUTSIDE, recordState } from "~/history/record.server";
import { requireNoWritingJob } from "~/jobs/jobs.server";
import { InvalidInput } from "~/model/errors";
import type { MetafieldChange } from "~/model/metafield";
import type { GlobalDefinition } from "~/model/schema";
import { SCHEMA_METAFIELD } from "~/model/schema-format";
import { readShopState, requireWritable, type ShopState } from "~/model/shop-state";
import { StaleWrite } from "~/shopify/errors";
import type { Admin } from "~/shopify/gateway.server";
import { loadShopState } from "~/shopify/read-metafields.server";
import { retryWhileStale, writeMetafields } from "~/shopify/write-metafields.server";
import { doubtSnapshot, publishSnapshot } from "~/storefront/snapshot-store.server";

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
