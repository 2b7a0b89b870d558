import { db } from "~/db/client.server";
import { withEditLock } from "~/globals/edit-shop.server";
import { loadAndRecordState, OUTSIDE, recordReferences } from "~/history/record.server";
import { BATCH_SIZE, ownersInBulk } from "~/jobs/bulk-steps.server";
import type { Job } from "~/jobs/run-job.server";
import { splitKey } from "~/model/metafield";
import { referenceKeysIn } from "~/model/references";
import type { ShopState } from "~/model/shop-state";
import { findOwnersById, type OwnerMetafields } from "~/shopify/owner-queries.server";
import type { Scope } from "~/shopify/scopes.server";
import { dropOwners } from "~/storefront/owner-store.server";
import { loadCoverage } from "./coverage.server";
import { indexOwners, removeFromIndex, sightingOf } from "./index-store.server";

async function* ownersIn(job: Job, { schema, shopId }: ShopState, scope: Scope): AsyncGenerator<OwnerMetafields[]> {
  const keys = referenceKeysIn(schema, scope.name);
  if (scope.connection) yield* ownersInBulk(job, scope, keys.map(splitKey));
  else yield [...(await findOwnersById(job.admin, [shopId], () => keys)).values()];
}

async function removeUnseen(shop: string, seen: Set<string>, readAt: number): Promise<void> {
  for (let after: string | undefined = ""; after !== undefined;) {
    const rows: { ownerId: string }[] = await db.indexedOwner.findMany({
      where: { shop, ownerId: { gt: after } },
      select: { ownerId: true },
      orderBy: { ownerId: "asc" },
      take: BATCH_SIZE * 8,
    });
    const unseen = rows.map(({ ownerId }) => ownerId).filter((id) => !seen.has(id));
    if (unseen.length > 0) await withEditLock(shop, () => removeFromIndex(shop, unseen, readAt));
    after = rows.at(-1)?.ownerId;
  }
  await db.usageCount.deleteMany({ where: { shop, count: 0 } });
}

/** Reads every owner's references into the index, which stays usable meanwhile. `visit` sees each batch too. */
export async function scanReferences(
  job: Job,
  state: ShopState,
  visit?: (owners: OwnerMetafields[]) => Promise<void>,
): Promise<void> {
  const { shop } = job.admin;
  const { scopes, signature, builtAt } = await loadCoverage(job.admin, state.schema);
  const [readAt, seen] = [Date.now(), new Set<string>()];
  const lastChange = await db.changedOwner.findFirst({ where: { shop }, orderBy: { id: "desc" } });
  for (const scope of scopes) {
    for await (const owners of ownersIn(job, state, scope)) {
      for (const { id, metafields } of owners) if (metafields.size > 0) seen.add(id);
      const sightings = owners.map((owner) => sightingOf(state.schema, owner));
      const changed = await withEditLock(shop, () => indexOwners(shop, state.schema, sightings, readAt));
      if (builtAt && changed.length > 0) {
        await recordReferences(shop, state, OUTSIDE, changed);
        await dropOwners(
          shop,
          changed.map(({ id }) => id),
        );
      }
      await visit?.(owners);
    }
  }
  await removeUnseen(shop, seen, readAt);
  await db.changedOwner.deleteMany({ where: { shop, id: { lte: lastChange?.id ?? 0 } } });
  // Without statistics, the planner would sort a large shop's rows to show one page of them.
  if (seen.size > BATCH_SIZE * 4) await db.$executeRaw`ANALYZE "Usage", "IndexedOwner"`;
  const built = { signature, builtAt: new Date() };
  await db.indexState.upsert({ where: { shop }, create: { shop, ...built }, update: built });
}

export async function runScan(job: Job): Promise<void> {
  await scanReferences(job, await withEditLock(job.admin.shop, () => loadAndRecordState(job.admin)));
}
