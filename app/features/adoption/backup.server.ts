import { NotFound } from "~/model/base/errors";
import { SHOP_NAMESPACES, type ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { streamed } from "~/platform/http/streamed.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { requireJob } from "~/platform/jobs/jobs.server";
import { requireReach } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { addItems, eachItemBatch } from "~/store/items.server";
import { BACKUP_JOB, backupItem } from "./discover.server";

const BACKUP_FORMAT_VERSION = 1;

/** Brings the shop's own part of what was discovered up to the moment of adoption. */
export async function updateBackup(shop: string, jobId: string, { shopId, metafields }: ShopState): Promise<void> {
  const namespaces = Object.values(SHOP_NAMESPACES).map((namespace) => ({ key: { startsWith: `${namespace}.` } }));
  await db.jobItem.deleteMany({ where: { shop, jobId, ownerId: shopId, OR: namespaces } });
  await addItems(
    { items: { shop, jobId } },
    [...metafields.values()].map((metafield) => backupItem(shopId, metafield)),
  );
}

export async function keepBackup(shop: string, id: string): Promise<void> {
  await db.job.updateMany({
    where: { shop, id },
    data: { kind: BACKUP_JOB.name, title: "Backup from before adoption" },
  });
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
    for await (const items of eachItemBatch({ shop, jobId: job.id, status: "done" }, BATCH_SIZE)) {
      yield (
        separator +
        items.map(({ ownerId, before }) => JSON.stringify({ ownerId, ...before, compareDigest: undefined })).join(",\n")
      );
      separator = ",\n";
    }
    yield "\n]}\n";
  }
  return streamed(parts(), {
    "Content-Type": "application/json",
    "Content-Disposition": 'attachment; filename="global-fields-backup.json"',
  });
}
