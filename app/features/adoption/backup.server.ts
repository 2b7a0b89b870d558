import type { Job as JobRow } from "@prisma/client";
import { NotFound } from "~/model/base/errors";
import { fullKey } from "~/model/base/metafield";
import { namesOf, type ResourceField } from "~/model/content/definitions/schema";
import { SHOP_NAMESPACES, type ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { streamed } from "~/platform/http/streamed.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { requireJob } from "~/platform/jobs/jobs.server";
import { requireReach } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { scopeOfId, SCOPES } from "~/platform/shopify/resources/scopes.server";
import { addItems, eachItemBatch } from "~/store/items.server";
import { backedUpValues, BACKUP_JOB, backupItem, checkpointOf, findingsOf, type BackedUp } from "./discover.server";
import { ownHoldings } from "./holdings";

export const BACKUP_FORMAT_VERSION = 1;

/** Brings the shop's own part of what was discovered up to the moment of adoption. */
export async function updateBackup(shop: string, jobId: string, { shopId, metafields }: ShopState): Promise<void> {
  const namespaces = Object.values(SHOP_NAMESPACES).map((namespace) => ({ key: { startsWith: `${namespace}.` } }));
  await db.jobItem.deleteMany({ where: { shop, jobId, ownerId: shopId, OR: namespaces } });
  await addItems(
    { items: { shop, jobId } },
    [...metafields.values()].map((metafield) => backupItem(shopId, metafield)),
  );
}

export async function keepBackup(discovery: JobRow, fields: ResourceField[]): Promise<void> {
  const byScope = [...Map.groupBy(fields, ({ scope }) => scope)];
  const adopted = Object.fromEntries(byScope.map(([scope, own]) => [scope, own.flatMap(namesOf)]));
  const checkpoint = JSON.stringify({ ...checkpointOf(discovery), adopted });
  await db.job.updateMany({
    where: { shop: discovery.shop, id: discovery.id },
    data: { kind: BACKUP_JOB.name, title: "Backup from before adoption", checkpoint },
  });
}

/** By scope, the resource fields that are in a backup. Loading it must not take back what other apps have written since. */
async function keysInBackup(admin: Admin, job: JobRow): Promise<Record<string, string[]>> {
  const { adopted } = checkpointOf(job);
  if (adopted) return adopted;
  const state = await loadShopState(admin);
  const all = (await findingsOf(job)) ?? [];
  return Object.fromEntries(all.map((findings) => [findings.scope, [...ownHoldings(state, findings).found.keys()]]));
}

async function* metafieldsIn(admin: Admin, job: JobRow): AsyncGenerator<BackedUp[]> {
  const owner = { shop: job.shop, jobId: job.id };
  const keys = new Set(
    Object.entries(await keysInBackup(admin, job)).flatMap(([scope, own]) => own.map((key) => `${scope}/${key}`)),
  );
  const isKept = (metafield: BackedUp): boolean =>
    keys.has(`${scopeOfId(metafield.ownerId).name}/${fullKey(metafield)}`);
  for await (const items of eachItemBatch({ ...owner, status: "done" }, BATCH_SIZE))
    yield items.flatMap(({ ownerId, before, isValue }) => {
      if (!before) return [];
      const { compareDigest, ...metafield } = { ownerId, ...before };
      return !isValue || isKept(metafield) ? metafield : [];
    });
  for await (const values of backedUpValues(owner).batches()) yield values.filter(isKept);
}

/** Each item of `metafields` is an input for Shopify's `metafieldsSet`. */
export async function answerBackup(admin: Admin, id: string): Promise<Response> {
  const { shop } = admin;
  const job = await requireJob(shop, id);
  if (!["backup", "discovery"].includes(job.kind) || job.status !== "done")
    throw new NotFound("There is no such backup.");
  for (const scope of SCOPES.filter(({ accessScope }) => accessScope)) {
    const ownerId = { startsWith: `gid://shopify/${scope.typeName}/` };
    if (await db.jobItem.findFirst({ where: { shop, jobId: job.id, ownerId } })) requireReach(admin, scope);
  }
  async function* parts(): AsyncGenerator<string, undefined> {
    yield `${JSON.stringify({ formatVersion: BACKUP_FORMAT_VERSION, shop, createdAt: job.createdAt }).slice(0, -1)},"metafields":[`;
    let separator = "\n";
    for await (const metafields of metafieldsIn(admin, job)) {
      if (metafields.length === 0) continue;
      yield separator + metafields.map((metafield) => JSON.stringify(metafield)).join(",\n");
      separator = ",\n";
    }
    yield "\n]}\n";
  }
  return streamed(parts(), {
    "Content-Type": "application/json",
    "Content-Disposition": 'attachment; filename="global-fields-backup.json"',
  });
}
