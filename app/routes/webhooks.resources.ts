import { handleResourceWebhook } from "~/storefront/resource-webhooks.server";
import { webhookAction } from "~/web/verify-webhook.server";

export const action = webhookAction(handleResourceWebhook);
