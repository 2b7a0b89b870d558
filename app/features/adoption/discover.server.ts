import { setImmediate as nextTurn } from "node:timers/promises";
import { fullKey, splitKey, type Metafield } from "~/model/base/metafield";
import { HANDLE_TYPES } from "~/model/base/resource";
import { parseReference } from "~/model/content/public/resolve";
import { readReferences } from "~/model/content/references/references";
import { namesOf } from "~/model/content/definitions/schema";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { isShopContent, type ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { queryInBulk } from "~/platform/jobs/bulk-steps.server";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import { listOwnerFields } from "~/platform/shopify/custom-data/custom-definitions.server";
import { chosenMetafieldsQuery } from "~/platform/shopify/owners/owner-queries.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { requireScope, SCOPES, type Scope } from "~/platform/shopify/resources/scopes.server";
import { addItems, planOnce, type PlanCheckpoint, type PlannedItem } from "~/store/items.server";
import { allMetafieldsIn } from "./all-metafields.server";
import { DEFAULT_NAMESPACE, type Findings } from "./holdings";
import { mentionsHostedFile } from "./values/hosted-files";
import { Tally } from "./values/tally";
import type { Handles } from "./values/value-signs";

/** The app's own, Shopify's, and those that belong to one app alone. */
const NEVER_FIELDS = /^(global_fields(_\w+)?\.|shopify[.-]|app--|global\.(title|description)_tag$)/;
// Some apps make a key for each order or review.
const MAX_KEYS = 1000;

export type BackedUp = Omit<Metafield, "compareDigest"> & { ownerId: string };

export function backupItem(ownerId: string, before: Metafield): PlannedItem {
  return { ownerId, key: fullKey(before), before, after: null, status: "done" };
}

/** The values of resource fields. There may be millions, and a list holds them in a fraction of the room that items take. */
export const backedUpValues = (owner: Job["items"], run?: Job["run"]): ChunkedList<BackedUp> =>
  new ChunkedList(owner, "values", run);

const findingsList = (owner: Job["items"], scope: string): ChunkedList<Findings> =>
  new ChunkedList(owner, `found ${scope}`);

function holdsReferences(metafield: Metafield): boolean {
  return (
    metafield.value.includes('"references"') &&
    (readReferences(metafield)?.some((reference) => parseReference(reference)) ?? false)
  );
}

export interface DiscoveryCheckpoint extends PlanCheckpoint {
  /** The scopes that it has findings for. */
  searched: string[];
  /** The scopes that the app had no access to. */
  unread: string[];
  /** Of a backup: by scope, the resource fields that were adopted. */
  adopted: Record<string, string[]>;
}

type DiscoveryJob = Job<object, DiscoveryCheckpoint>;

/** Accentuate points at a product by its handle alone, so only the store's handles tell such a field from a text. */
async function readHandles(job: DiscoveryJob): Promise<Handles> {
  const handles = new Map<string, string[]>();
  for (const kind of HANDLE_TYPES) {
    const [scope, only] = [requireScope(kind), [kind]];
    const query = chosenMetafieldsQuery(scope, [], { also: "handle" });
    for await (const lines of queryInBulk<{ handle: string }>(job, `Listing ${scope.plural.toLowerCase()}`, query))
      for (const { handle } of lines) handles.set(handle, handles.get(handle)?.concat(kind) ?? only);
  }
  return handles;
}

async function searchScope(job: DiscoveryJob, state: ShopState, scope: Scope, handles: Handles): Promise<void> {
  const defined = new Set((await listOwnerFields(job.admin, scope)).map(fullKey));
  const recorded = new Set(recordedFields(state, scope.name).flatMap(namesOf));
  const references = new Set<string>();
  const [tally, values] = [new Tally(handles), backedUpValues(job.items, job.run)];
  let isPartial = false;
  for await (const metafields of allMetafieldsIn(job, scope, state.shopId)) {
    const items: PlannedItem[] = [];
    for (const { __parentId: ownerId, ...metafield } of metafields) {
      const key = fullKey(metafield);
      const isContent = !scope.connection && isShopContent(metafield);
      if (isContent || holdsReferences(metafield)) {
        items.push(backupItem(ownerId, metafield));
        if (!isContent) references.add(key);
      } else if (NEVER_FIELDS.test(key) || (defined.has(key) && !mentionsHostedFile(metafield.value))) continue;
      else if (!tally.has(key) && tally.size >= MAX_KEYS * (metafield.namespace === DEFAULT_NAMESPACE ? 2 : 1))
        isPartial = true;
      else {
        tally.add(key, ownerId, metafield);
        const { compareDigest, ...stored } = metafield;
        if (defined.has(key) || recorded.has(key)) continue;
        // A customer's values must be found again when Shopify asks to erase them.
        if (scope.isCustomerData) items.push({ ...backupItem(ownerId, metafield), isValue: true });
        else await values.push({ ownerId, ...stored });
      }
    }
    await addItems(job, items);
  }
  await values.flush();
  const found = [];
  for (const field of tally.found()) {
    found.push(field);
    await nextTurn();
  }
  await findingsList(job.items, scope.name).keepOnly({
    scope: scope.name,
    found,
    otherKeys: [...defined, ...references],
    isPartial,
  });
}

/** What Accentuate's settings hold isn't documented, so fields are found by their values. What it reads is also the backup. */
async function discoverFields(job: DiscoveryJob): Promise<void> {
  await planOnce(job, async () => {
    await db.jobChunk.deleteMany({ where: job.items });
    const state = await loadShopState(job.admin);
    const closed = await lackingAccess(job.admin, SCOPES);
    const open = SCOPES.filter((scope) => !closed.includes(scope));
    const handles = await readHandles(job);
    for (const scope of open) await searchScope(job, state, scope, handles);
    await job.remember({ searched: open.map(({ name }) => name), unread: closed.map(({ name }) => name) });
  });
}

export const DISCOVERY_JOB: JobKind<object, DiscoveryCheckpoint> = {
  name: "discovery",
  retentionDays: 1,
  run: discoverFields,
};

/** What a discovery becomes once its findings are adopted. */
export const BACKUP_JOB: typeof DISCOVERY_JOB = { ...DISCOVERY_JOB, name: "backup", retentionDays: Infinity };

export function checkpointOf({ checkpoint }: { checkpoint: string }): Partial<DiscoveryCheckpoint> {
  return JSON.parse(checkpoint) as Partial<DiscoveryCheckpoint>;
}

/** Nothing where an earlier version made the search, or a customer's values have been erased from it. */
export async function findingsOf(job: {
  shop: string;
  id: string;
  checkpoint: string;
}): Promise<Findings[] | undefined> {
  const { searched } = checkpointOf(job);
  const all = await Promise.all(
    (searched ?? []).map((scope) => findingsList({ shop: job.shop, jobId: job.id }, scope).first()),
  );
  return searched && all.every((findings) => findings !== undefined) ? all : undefined;
}

export interface FoundReferenceField {
  scope: string;
  namespace: string;
  name: string;
  count: number;
}

export async function foundReferenceFields(shop: string, jobId: string): Promise<FoundReferenceField[]> {
  const rows = await db.$queryRaw<{ type: string; key: string; count: number }[]>`
    SELECT split_part("ownerId", '/', 4) AS type, key, count(*)::int AS count FROM "JobItem"
    WHERE shop = ${shop} AND "jobId" = ${jobId} AND NOT "isValue" GROUP BY 1, 2 ORDER BY 1, 2`;
  return rows.flatMap(({ type, key, count }) => {
    const { namespace, key: name } = splitKey(key);
    const scope = SCOPES.find(({ typeName }) => typeName === type);
    return scope && (scope.connection || !isShopContent({ namespace }))
      ? { scope: scope.name, namespace, name, count }
      : [];
  });
}
