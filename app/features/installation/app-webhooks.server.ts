import { z } from "zod";
import { db } from "~/platform/db/client.server";
import { announce } from "~/platform/db/shop-events.server";
import type { Webhook } from "~/platform/http/verify-webhook.server";
import { grantedScopes } from "~/platform/shopify/access/access-scopes.server";
import { ShopifyUnavailable } from "~/platform/shopify/client/errors";
import { adminFor, SHOPPER_RETRIES } from "~/platform/shopify/client/gateway.server";
import { checkCustomerForm } from "~/projections/customer-form/check-form.server";
import { uninstallShop } from "./forget-shop.server";

// Shopify retries for four hours.
const RECEIPT_LIFE_MS = 2 * 24 * 60 * 60 * 1000;
const LATE_MS = 10_000;

/** A delivery that comes late may follow a reinstall. Only then does the app's token work. */
async function isReinstalled(shop: string, triggeredAt: number): Promise<boolean> {
  if (!(Date.now() - triggeredAt > LATE_MS)) return false;
  try {
    await grantedScopes(adminFor(shop, SHOPPER_RETRIES));
    return true;
  } catch (error) {
    if (error instanceof ShopifyUnavailable) throw error;
    return false;
  }
}

async function apply({ shop, topic, triggeredAt, payload }: Webhook): Promise<void> {
  await announce(shop, "definitions");
  if (topic === "APP_UNINSTALLED" && !(await isReinstalled(shop, triggeredAt))) await uninstallShop(shop);
  const scopes = z.object({ current: z.array(z.string()) }).safeParse(payload).data?.current;
  if (topic === "APP_SCOPES_UPDATE" && scopes) {
    await db.session.updateMany({ where: { shop }, data: { scope: scopes.join(",") } });
    await checkCustomerForm(shop);
  }
}

/** A repeat is skipped: applied again, it could undo a later reinstall or change of scopes. */
export async function handleAppWebhook(webhook: Webhook): Promise<void> {
  const { shop, topic, webhookId } = webhook;
  if (await db.webhookReceipt.findFirst({ where: { shop, topic, webhookId } })) return;
  await apply(webhook);
  await db.webhookReceipt.deleteMany({ where: { shop, receivedAt: { lt: new Date(Date.now() - RECEIPT_LIFE_MS) } } });
  await db.webhookReceipt.createMany({ data: { shop, topic, webhookId }, skipDuplicates: true });
}
