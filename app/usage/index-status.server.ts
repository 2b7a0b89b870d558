import { z } from "zod";
import { db } from "~/db/client.server";
import { BATCH_SIZE } from "~/jobs/bulk-steps.server";
import { Interrupted } from "~/model/interruptions";
import type { JobView } from "~/model/job";
import type { ShopState } from "~/model/shop-state";
import type { Admin } from "~/shopify/gateway.server";
import { indexChangedOwners } from "./changed-owners.server";
import { loadCoverage } from "./coverage.server";
import { startScan } from "./start-scan.server";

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

/** For a decision that must not miss a reference: interrupts for a scan where the index may lag. It needs the edit lock. */
export async function requireCurrentIndex(admin: Admin, state: ShopState): Promise<void> {
  const { scopes, builtAt } = await loadCoverage(admin, state.schema);
  if (scopes.length === 0 && (await db.indexState.count({ where: { shop: admin.shop } })) === 0) return;
  const isKeptCurrent =
    builtAt && (scopes.every(({ hasWebhooks }) => hasWebhooks) || Date.now() - builtAt.getTime() < RECENT_MS);
  if (!isKeptCurrent || (await db.changedOwner.count({ where: { shop: admin.shop } })) > BATCH_SIZE)
    throw new Interrupted({ status: "started", job: await startScan(admin.shop, { isAsked: true }) });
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
