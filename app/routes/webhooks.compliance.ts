import { redactShop } from "~/installation/forget-shop.server";
import { webhookAction } from "~/web/verify-webhook.server";

// The database holds nothing about customers, so their two topics have nothing to report or erase.
export const action = webhookAction(async ({ shop, topic }) => {
  if (topic === "SHOP_REDACT") await redactShop(shop);
});
