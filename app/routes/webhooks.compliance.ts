import { redactCustomer, redactShop } from "~/features/installation/forget-shop.server";
import { webhookAction } from "~/platform/http/verify-webhook.server";

// Of a customer, the database holds only an id and which global content it points at. Shopify holds the same, so a
// data request has nothing to add.
export const action = webhookAction(async ({ shop, topic, payload }) => {
  if (topic === "SHOP_REDACT") await redactShop(shop);
  if (topic === "CUSTOMERS_REDACT") await redactCustomer(shop, payload);
});
