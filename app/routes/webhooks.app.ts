import { handleAppWebhook } from "~/installation/app-webhooks.server";
import { webhookAction } from "~/web/verify-webhook.server";

export const action = webhookAction(handleAppWebhook);
