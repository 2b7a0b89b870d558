import { handleSettingsWebhook } from "~/features/installation/settings-webhook.server";
import { webhookAction } from "~/platform/http/verify-webhook.server";

export const action = webhookAction(handleSettingsWebhook);
