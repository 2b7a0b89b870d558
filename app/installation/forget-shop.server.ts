import { db } from "~/db/client.server";
import { withTokenLock } from "~/shopify/access-tokens.server";
import { forgetOwners } from "~/storefront/owner-store.server";
import { forgetSnapshot } from "~/storefront/snapshot-store.server";

/** The content stays in Shopify, and a reinstall finds it there. */
export async function uninstallShop(shop: string): Promise<void> {
  await withTokenLock(shop, () => db.session.deleteMany({ where: { shop } }));
  await forgetSnapshot(shop);
  await forgetOwners(shop);
}

export async function redactShop(shop: string): Promise<void> {
  await uninstallShop(shop);
  await db.webhookReceipt.deleteMany({ where: { shop } });
}
