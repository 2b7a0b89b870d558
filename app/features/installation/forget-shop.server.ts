import { z } from "zod";
import { UNFINISHED } from "~/model/base/job";
import { REVIEW } from "~/model/content/reviews/review-type";
import { db } from "~/platform/db/client.server";
import { announce } from "~/platform/db/shop-events.server";
import { withTokenLock } from "~/platform/shopify/client/access-tokens.server";
import { SCOPES } from "~/platform/shopify/resources/scopes.server";
import { deleteSnapshot } from "~/projections/storefront/snapshot-store.server";
import { forgetIndex, removeFromIndex } from "~/projections/usage/index-store.server";
import { withEditLock } from "~/store/edit-lock.server";

/** The content stays in Shopify, and a reinstall finds it there. So it does the history, until the shop is redacted. */
export async function uninstallShop(shop: string): Promise<void> {
  await withTokenLock(shop, () => db.session.deleteMany({ where: { shop } }));
  await db.job.updateMany({
    where: { shop, status: { in: UNFINISHED } },
    data: { status: "cancelled", finishedAt: new Date() },
  });
  await db.apiKey.deleteMany({ where: { shop } });
  await db.endpoint.deleteMany({ where: { shop } });
  await db.delivery.deleteMany({ where: { shop } });
  await db.flowRun.deleteMany({ where: { shop } });
  await db.webhookBacklog.deleteMany({ where: { shop } });
  await db.ruleState.deleteMany({ where: { shop } });
  await db.ruleCheck.deleteMany({ where: { shop } });
  await db.ruleRecheck.deleteMany({ where: { shop } });
  await db.scheduleDue.deleteMany({ where: { shop } });
  await db.scheduledOwner.deleteMany({ where: { shop } });
  await db.searchScope.deleteMany({ where: { shop } });
  await db.searchDue.deleteMany({ where: { shop } });
  await db.searchText.deleteMany({ where: { shop } });
  await db.ratedShop.deleteMany({ where: { shop } });
  await db.ratingDue.deleteMany({ where: { shop } });
  await db.countedReview.deleteMany({ where: { shop } });
  await deleteSnapshot(shop);
  await db.ownerSnapshot.deleteMany({ where: { shop } });
  await announce(shop, "uninstalled");
  await withEditLock(shop, async () => {
    await forgetIndex(shop);
    await db.pageCopy.deleteMany({ where: { shop } });
  });
}

export async function redactShop(shop: string): Promise<void> {
  await uninstallShop(shop);
  const where = { shop };
  await db.$transaction([
    db.webhookReceipt.deleteMany({ where }),
    db.job.deleteMany({ where }),
    db.historyEntry.deleteMany({ where }),
    db.knownState.deleteMany({ where }),
    db.storedPart.deleteMany({ where }),
    db.pageCopy.deleteMany({ where }),
    db.finishedGuide.deleteMany({ where }),
    db.gridView.deleteMany({ where }),
    db.moveNotes.deleteMany({ where }),
    db.mirrorState.deleteMany({ where }),
    db.mirrorEntry.deleteMany({ where }),
    db.mirrorDue.deleteMany({ where }),
  ]);
}

const id = z.union([z.number(), z.string().regex(/^\d+$/)]);
const redactionShape = z.object({ customer: z.object({ id }), orders_to_redact: z.array(id).default([]) });

export async function redactCustomer(shop: string, payload: unknown): Promise<void> {
  const { data } = redactionShape.safeParse(payload);
  if (!data) return;
  const ids = [
    `gid://shopify/Customer/${data.customer.id}`,
    ...data.orders_to_redact.map((order) => `gid://shopify/Order/${order}`),
  ];
  await withEditLock(shop, () => removeFromIndex(shop, ids));
  await db.jobItem.deleteMany({ where: { shop, ownerId: { in: ids } } });
  await db.mirrorDue.deleteMany({ where: { shop, ownerId: { in: ids } } });
  await db.historyEntry.deleteMany({ where: { shop, subject: { in: ids } } });
  // An imported review may name its author and the order.
  const mentions = ids.flatMap((id) => ["before", "after"].map((side) => ({ [side]: { contains: id } })));
  await db.jobItem.deleteMany({ where: { shop, key: REVIEW.type, OR: mentions } });
  // A stored sheet can't be searched for one customer, so every sheet of customers, orders or reviews goes.
  const ofCustomers = SCOPES.filter(({ isCustomerData }) => isCustomerData)
    .flatMap(({ name }) => ["references", "values"].map((kind) => `"${kind}:${name}"`))
    .concat('"target":"reviews"')
    .map((contains) => ({ input: { contains } }));
  await db.job.deleteMany({ where: { shop, OR: ofCustomers, kind: { in: ["preview", "export"] } } });
  await db.jobChunk.deleteMany({ where: { shop, job: { OR: ofCustomers } } });
  // A saved view may search for a customer's name, or list their id.
  const sources = SCOPES.filter(({ isCustomerData }) => isCustomerData).map(({ name }) => name);
  await db.gridView.deleteMany({
    where: { shop, source: { in: sources }, OR: ["query=", "ids="].map((contains) => ({ query: { contains } })) },
  });
  // A search for fields to adopt keeps examples of their values.
  await db.jobChunk.deleteMany({ where: { shop, name: { in: sources.map((name) => `found ${name}`) } } });
  // The preview of a change to a field lists some owners' values.
  await db.job.deleteMany({
    where: { shop, kind: "survey", OR: ids.map((id) => ({ checkpoint: { contains: `"${id}"` } })) },
  });
}
