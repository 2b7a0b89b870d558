import { announce } from "~/db/shop-events.server";
import { webhookAction } from "~/web/verify-webhook.server";

export const action = webhookAction(({ shop }) => announce(shop, "definitions"));
