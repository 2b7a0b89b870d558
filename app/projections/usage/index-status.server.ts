import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import type { JobView } from "~/model/base/job";
import type { ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import { indexChangedOwners } from "./changed-owners.server";
import { loadCoverage } from "./coverage.server";
import { scanReferences } from "./scan.server";
import { startScan } from "./start-scan.server";
import { UsageIndex } from "./usage-queries.server";

const MAX_BATCHES = 4;
const RECENT_MS = 60_000;
const RECONCILE_AFTER_MS = 30 * 60 * 1000;

export interface IndexStatus {
  checkedAt: string | null;
  /** The scan that must finish before there is anything to show. */
  awaited: JobView | null;
}

/** The index is built when it is first needed, and again when the reference fields change. */
export async function ensureIndex(admin: Admin, { schema }: ShopState): Promise<IndexStatus> {
  const { builtAt } = await loadCoverage(admin, schema);
  return builtAt
    ? { checkedAt: builtAt.toISOString(), awaited: null }
    : { checkedAt: null, awaited: await startScan(admin.shop, { isAsked: false }) };
}

function requireAllReadable(closed: Scope[]): void {
  const unreadable = closed.map(({ plural }) => plural.toLowerCase()).join(" and ");
  if (unreadable)
    throw new InvalidInput({
      "": `The app can't see which ${unreadable} point at this. Allow access under “Advanced → Collections, pages and more”, or delete their reference fields.`,
    });
}

/** The same for a job, which can't wait for another and so scans by itself. */
export async function freshIndex(job: Job): Promise<UsageIndex> {
  const state = await loadShopState(job.admin);
  requireAllReadable((await loadCoverage(job.admin, state.schema)).closed);
  await scanReferences(job, state);
  return UsageIndex.load(job.admin.shop);
}

/** For a decision that must not miss a reference: interrupts for a scan where the index may lag. It needs the edit lock. */
export async function requireCurrentIndex(
  admin: Admin,
  state: ShopState,
  { trustsLastScan = false } = {},
): Promise<void> {
  const where = { shop: admin.shop };
  const { scopes, closed, builtAt } = await loadCoverage(admin, state.schema);
  if (!trustsLastScan) requireAllReadable(closed);
  if (scopes.length === 0 && (await db.indexState.count({ where })) === 0) return;
  const backlog = await db.changedOwner.count({ where });
  const isKeptCurrent = backlog <= BATCH_SIZE && (trustsLastScan || scopes.every(({ hasWebhooks }) => hasWebhooks));
  // A recent scan always does, or a busy store could never finish a save.
  if (!builtAt || !(isKeptCurrent || Date.now() - builtAt.getTime() < RECENT_MS))
    throw new Interrupted({ status: "started", job: await startScan(admin.shop, { isAsked: true }) });
  for (let batch = 0; batch < Math.min(backlog / BATCH_SIZE, MAX_BATCHES); batch += 1)
    await indexChangedOwners(admin, state);
}

export const checkReferencesShape = z.object({});

export function checkReferences({ shop }: Admin): Promise<JobView> {
  return startScan(shop, { isAsked: true });
}

/** Catches up with scopes that send no webhooks, and with webhooks that never came. */
export async function reconcileIndexes(): Promise<void> {
  const due = await db.indexState.findMany({ where: { builtAt: { lt: new Date(Date.now() - RECONCILE_AFTER_MS) } } });
  for (const { shop } of due) await startScan(shop, { isAsked: false });
}
