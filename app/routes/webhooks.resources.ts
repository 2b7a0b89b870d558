import { webhookAction } from "~/platform/http/verify-webhook.server";
import { handleResourceWebhook } from "~/store/resource-webhooks.server";

export const action = webhookAction(handleResourceWebhook);
