// Keeping the index in step with Shopify.
import type { JobView } from "~/model/base/job";
import { versionOf } from "~/model/base/version.server";
import { fieldsOf } from "~/model/content/definitions/schema";
import { otherLocales } from "~/model/content/translations/localize";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { Job, type JobKind } from "~/platform/jobs/job.server";
import { startUnlessRunning } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { requireScope, scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { MAX_READ_SINGLY } from "~/projections/usage/changed-owners.server";
import { fileSites, noteDue } from "./index-store.server";
import { loadSearchedFields, readAllOwners, readOwners, sitesOfOwner } from "./read-owners.server";
import { hasText, type Site } from "./sites.server";

// Only products report their metafields' changes, so a search has older readings repeated.
const REREAD_AFTER_MS = 60 * 60 * 1000;
const PAUSE_AFTER_STOP_MS = 60_000;

function signatureOf({ fields, shop, shopifyLocales }: ScopeFields): string {
  const parts = fields
    .filter(hasText)
    .flatMap((field) =>
      fieldsOf(field).map(({ name, type, repeatable }) => [name, type, repeatable, field.repeatable]),
    );
  return versionOf(parts.length > 0 ? [parts, otherLocales(shop), shopifyLocales.length] : []);
}

const ofScope = ({ scope }: ScopeFields): { startsWith: string } => ({
  startsWith: `gid://shopify/${requireScope(scope.name).typeName}/`,
});

/** `asked` are the ids that were looked for, of which those that weren't found are gone. */
async function fileOwners(
  shop: string,
  context: ScopeFields,
  owners: OwnerMetafields[],
  asked: string[] = [],
): Promise<void> {
  const sites = owners.map((owner) => [owner.id, sitesOfOwner(context, owner).sites] as const);
  await fileSites(shop, new Map([...asked.map((id): [string, Site[]] => [id, []]), ...sites]));
}

/** False where none was due. An owner that changes again meanwhile stays due. */
async function readDue(admin: Admin, contexts: ScopeFields[]): Promise<boolean> {
  const { shop } = admin;
  const due = await db.searchDue.findMany({ where: { shop }, take: BATCH_SIZE });
  if (due.length === 0) return false;
  for (const context of contexts.filter(({ fields }) => fields.some(hasText))) {
    const ids = due.flatMap(({ ownerId }) => (scopeOfId(ownerId).name === context.scope.name ? ownerId : []));
    await fileOwners(shop, context, await readOwners(admin, context, ids), ids);
  }
  await db.searchDue.deleteMany({
    where: { shop, ownerId: { in: due.map(({ ownerId }) => ownerId) }, id: { in: due.map(({ id }) => id) } },
  });
  return true;
}

async function markBuilt(shop: string, context: ScopeFields): Promise<void> {
  if (!context.fields.some(hasText)) await db.searchText.deleteMany({ where: { shop, ownerId: ofScope(context) } });
  await db.searchScope.updateMany({
    where: { shop, scope: context.scope.name },
    data: { signature: signatureOf(context), builtAt: new Date() },
  });
}

/** The index stays usable meanwhile. */
async function readScope(job: Job, context: ScopeFields): Promise<void> {
  const { shop } = job.admin;
  const where = { shop, ownerId: ofScope(context) };
  const { _max: latest } = await db.searchDue.aggregate({ where, _max: { id: true } });
  const seen = new Set<string>();
  for await (const owners of readAllOwners(job, context)) {
    for (const { id } of owners) seen.add(id);
    await fileOwners(shop, context, owners);
  }
  // Shopify's lists lag, so a few changed owners are still read by their ids, as is any that the list has left out.
  if ((await db.searchDue.count({ where, take: BATCH_SIZE + 1 })) > BATCH_SIZE)
    await db.searchDue.deleteMany({ where: { ...where, id: { lte: latest.id ?? 0 } } });
  const known = await db.searchText.findMany({ where, select: { ownerId: true } });
  await noteDue(
    shop,
    known.flatMap(({ ownerId }) => (seen.has(ownerId) ? [] : ownerId)),
  );
  // Without statistics, the planner would read a large shop's rows one by one.
  if (seen.size > BATCH_SIZE * 4) await db.$executeRaw`ANALYZE "SearchText"`;
  await markBuilt(shop, context);
}

/** The scopes that have text: those whose fields the index doesn't cover, and when the others were read. */
async function surveyIndex(shop: string, contexts: ScopeFields[]): Promise<{ unbuilt: ScopeFields[]; builtAt: Date }> {
  const rows = await db.searchScope.findMany({ where: { shop } });
  if (rows.length < contexts.length)
    await db.searchScope.createMany({
      data: contexts.map(({ scope }) => ({ shop, scope: scope.name })),
      skipDuplicates: true,
    });
  const rowOf = ({ scope }: ScopeFields): (typeof rows)[number] | undefined =>
    rows.find((row) => row.scope === scope.name);
  const isUnbuilt = (context: ScopeFields): boolean => rowOf(context)?.signature !== signatureOf(context);
  const { filled = [], bare = [] } = Object.groupBy(contexts, ({ fields }) =>
    fields.some(hasText) ? "filled" : "bare",
  );
  for (const context of bare.filter(isUnbuilt)) await markBuilt(shop, context);
  const times = filled.flatMap((context) => rowOf(context)?.builtAt.getTime() ?? []);
  return { unbuilt: filled.filter(isUnbuilt), builtAt: new Date(Math.min(Date.now(), ...times)) };
}

/** Brings the index up to date within a job. With `isWhole`, every owner is read again. */
export async function updateIndex(job: Job, contexts: ScopeFields[], { isWhole = false } = {}): Promise<void> {
  const { shop } = job.admin;
  const { unbuilt } = await surveyIndex(shop, contexts);
  for (const context of contexts) {
    const where = { shop, ownerId: ofScope(context) };
    if (!context.fields.some(hasText)) await db.searchDue.deleteMany({ where });
    else if (
      isWhole ||
      unbuilt.includes(context) ||
      (await db.searchDue.count({ where, take: MAX_READ_SINGLY + 1 })) > MAX_READ_SINGLY
    )
      await readScope(job, context);
  }
  const total = await db.searchDue.count({ where: { shop } });
  for (let done = 0; done < total && (await readDue(job.admin, contexts)); done += BATCH_SIZE)
    await job.report("Reading what has changed", done, total);
}

export const INDEX_JOB: JobKind<{ isWhole: boolean }> = {
  name: "index",
  givesWay: true,
  retentionDays: 1,
  async run(job) {
    await updateIndex(
      job,
      await loadSearchedFields(job.admin, await loadShopState(job.admin), { isFresh: true }),
      job.input,
    );
  },
};

/** Gives the job under way, or a new one. One that failed or was cancelled is soon repeated only if that `isAsked`. */
export function startIndexing(shop: string, { isWhole = false, isAsked = false }): Promise<JobView> {
  return startUnlessRunning(shop, INDEX_JOB, "Prepare the search", { isWhole }, isAsked ? 0 : PAUSE_AFTER_STOP_MS);
}

export interface SearchIndexStatus {
  /** When the owners were last all read. */
  checkedAt: string;
  /** The job without which matches may be missing. */
  awaited: JobView | null;
}

/** Reads a few changed owners at once, and leaves more to a job. */
export async function catchUp(admin: Admin, contexts: ScopeFields[]): Promise<SearchIndexStatus> {
  const { shop } = admin;
  const { unbuilt, builtAt } = await surveyIndex(shop, contexts);
  const checkedAt = builtAt.toISOString();
  const backlog = await db.searchDue.count({ where: { shop }, take: BATCH_SIZE + 1 });
  // A job's older reading would overwrite one that is filed now.
  const isReading =
    backlog > 0 && (await db.job.count({ where: { shop, kind: INDEX_JOB.name, status: "running" } })) > 0;
  if (unbuilt.length > 0 || backlog > BATCH_SIZE || isReading)
    return { checkedAt, awaited: await startIndexing(shop, {}) };
  if (backlog > 0) await readDue(admin, contexts);
  if (Date.now() - builtAt.getTime() > REREAD_AFTER_MS) await startIndexing(shop, { isWhole: true });
  return { checkedAt, awaited: null };
}
