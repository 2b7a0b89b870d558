import { fullKey, splitKey, type Metafield } from "~/model/base/metafield";
import { readReferences } from "~/model/content/references/references";
import { parseReference } from "~/model/content/public/resolve";
import { isShopContent } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { queryInBulk } from "~/platform/jobs/bulk-steps.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import { allMetafieldsQuery, type MetafieldLine } from "~/platform/shopify/owners/owner-queries.server";
import { listMetafields } from "~/platform/shopify/metafields/read-metafields.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { addItems, planOnce, type PlanCheckpoint, type PlannedItem } from "~/store/items.server";
import { OwnFieldTally, type OwnField } from "./own-fields";

export function backupItem(ownerId: string, before: Metafield): PlannedItem {
  return { ownerId, key: fullKey(before), before, after: null, status: "done" };
}

function holdsReferences(metafield: Metafield): boolean {
  return readReferences(metafield)?.some((reference) => parseReference(reference)) ?? false;
}

export interface DiscoveryCheckpoint extends PlanCheckpoint {
  ownFields: OwnField[];
  /** The scopes that the app had no access to. */
  unread: string[];
}

/**
 * Accentuate's list of reference fields isn't documented, so they are found by their values, in any namespace. The
 * job's items are what it found, and so are also the backup.
 */
async function discoverReferenceFields(job: Job<object, DiscoveryCheckpoint>): Promise<void> {
  await planOnce(job, async () => {
    const { shopId } = await loadShopState(job.admin);
    const onShop = await listMetafields(job.admin, shopId);
    const tally = new OwnFieldTally(onShop);
    for (const metafield of onShop) tally.add("shop", metafield, holdsReferences(metafield));
    const own = onShop.filter((metafield) => isShopContent(metafield) || holdsReferences(metafield));
    await addItems(
      job,
      own.map((metafield) => backupItem(shopId, metafield)),
    );
    const closed = await lackingAccess(job.admin, SCOPES);
    for (const scope of SCOPES.filter((candidate) => candidate.connection && !closed.includes(candidate))) {
      for await (const lines of queryInBulk<MetafieldLine>(
        job,
        `Reading ${scope.plural.toLowerCase()}`,
        allMetafieldsQuery(scope),
      )) {
        const all = lines.filter((line) => "__parentId" in line);
        const metafields = all.filter(holdsReferences);
        for (const metafield of all) tally.add(scope.name, metafield, metafields.includes(metafield));
        await addItems(
          job,
          metafields.map(({ __parentId, ...metafield }) => backupItem(__parentId, metafield)),
        );
      }
    }
    await job.remember({ ownFields: tally.fields, unread: closed.map(({ name }) => name) });
  });
}

export const DISCOVERY_JOB: JobKind<object, DiscoveryCheckpoint> = {
  name: "discovery",
  retentionDays: 1,
  run: discoverReferenceFields,
};

/** What a discovery becomes once its findings are adopted. */
export const BACKUP_JOB: typeof DISCOVERY_JOB = { ...DISCOVERY_JOB, name: "backup", retentionDays: Infinity };

export interface FoundField {
  scope: string;
  namespace: string;
  name: string;
  count: number;
}

export async function foundReferenceFields(shop: string, jobId: string): Promise<FoundField[]> {
  const rows = await db.$queryRaw<{ type: string; key: string; count: number }[]>`
    SELECT split_part("ownerId", '/', 4) AS type, key, count(*)::int AS count FROM "JobItem"
    WHERE shop = ${shop} AND "jobId" = ${jobId} GROUP BY 1, 2 ORDER BY 1, 2`;
  return rows.flatMap(({ type, key, count }) => {
    const { namespace, key: name } = splitKey(key);
    const scope = SCOPES.find(({ typeName }) => typeName === type);
    return scope && (scope.connection || !isShopContent({ namespace }))
      ? { scope: scope.name, namespace, name, count }
      : [];
  });
}
