import { handleAppWebhook } from "~/features/installation/app-webhooks.server";
import { webhookAction } from "~/platform/http/verify-webhook.server";

export const action = webhookAction(handleAppWebhook);
