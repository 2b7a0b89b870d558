import { fullKey, type MetafieldChange } from "~/model/base/metafield";
import { storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { log } from "~/platform/runtime/log.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { ShopifyRefused } from "~/platform/shopify/client/errors";
import type { MetafieldDefinition } from "~/platform/shopify/metafields/metafield-definitions.server";
import { inBatches } from "~/platform/shopify/queries/paging";
import { createDefinitions, deleteDefinition, MAX_CREATED_AT_ONCE } from "~/platform/shopify/writes/definitions.server";
import { setMetafields } from "~/platform/shopify/writes/metafields.server";
import { findMissingDefinitions, withoutDefinitions, type DefinitionChange } from "./definitions.server";
import { loadWritableState, withEditLock } from "./edit-lock.server";

/** Values work without a definition, and a shop can have only 256, so a failure here doesn't fail the save. */
export async function syncDefinitions(
  admin: Admin,
  { before, after }: DefinitionChange,
  written: MetafieldChange[] = [],
): Promise<void> {
  const steps = [
    // Those under a written value went beforehand. Deleting one again would take the new definition.
    ...withoutDefinitions(before, after)
      .filter((old) => !isWritten(old, written))
      .map((old) => () => deleteDefinition(admin, old)),
    ...inBatches(withoutDefinitions(after, before), MAX_CREATED_AT_ONCE).map(
      (added) => () => createDefinitions(admin, added),
    ),
  ];
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      log.warn({ shop: admin.shop, reason: String(error) }, "Couldn't update the metafield definitions");
      if (!(error instanceof ShopifyRefused)) return;
    }
  }
}

function isWritten(definition: MetafieldDefinition, changes: MetafieldChange[]): boolean {
  return changes.some((change) => change.value !== null && fullKey(change) === fullKey(definition));
}

/**
 * Shopify takes a value only in the type of its definition, and some types only with one. So this replaces those
 * definitions before a write, and gives what puts them back, with any values that went with them, if it is refused.
 */
export async function prepareDefinitions(
  admin: Admin,
  state: ShopState,
  changes: MetafieldChange[],
  { before, after }: DefinitionChange,
): Promise<{ restore: () => Promise<void>; purged: string[] }> {
  const removed = withoutDefinitions(before, after).filter((old) => isWritten(old, changes));
  const added = withoutDefinitions(after, before).filter(
    (next) => next.validations?.length && isWritten(next, changes),
  );
  for (const old of removed) await deleteDefinition(admin, old);
  await syncDefinitions(admin, { before: [], after: added });
  const purged = removed.flatMap(({ key, type }) => (type.endsWith("_reference") && storedGlobal(state, key)) || []);
  const restore = async (): Promise<void> => {
    await syncDefinitions(admin, { before: added, after: removed });
    await setMetafields(
      admin,
      purged.map((stored) => ({ ...stored, ownerId: state.shopId, compareDigest: null, errorPath: "" })),
    );
  };
  return { restore, purged: purged.map(fullKey) };
}

/** Unlike a save, it fails with Shopify's reason. */
export function createMissingDefinitions(admin: Admin): Promise<null> {
  return withEditLock(admin.shop, async () => {
    const missing = await findMissingDefinitions(admin, await loadWritableState(admin));
    for (const batch of inBatches(missing, MAX_CREATED_AT_ONCE)) await createDefinitions(admin, batch);
    return null;
  });
}
