import type { ShopState } from "~/model/content/shop-state";
import { log } from "~/platform/runtime/log.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import type { OwnerMetafields } from "~/platform/shopify/owner-queries.server";
import { OUTSIDE, recordReferences } from "~/projections/history/record.server";
import { loadCoverage } from "./coverage.server";
import { indexOwners, sightingOf } from "./index-store.server";

/** Files and records a save of one owner's references. The save has landed, so a failure here must not fail it. */
export async function noteOwnWrite(
  admin: Admin,
  state: ShopState,
  before: OwnerMetafields,
  after: OwnerMetafields,
): Promise<void> {
  const { shop, actor } = admin;
  const file = (owner: OwnerMetafields): ReturnType<typeof indexOwners> =>
    indexOwners(shop, state.schema, [sightingOf(state.schema, owner)], Date.now());
  try {
    const unnoticed = await file(before);
    if (unnoticed.length > 0 && (await loadCoverage(admin, state.schema)).builtAt)
      await recordReferences(shop, state, OUTSIDE, unnoticed);
    await recordReferences(shop, state, actor, await file(after));
  } catch (error) {
    log.error({ shop, err: error }, "Couldn't record a change of references");
  }
}
