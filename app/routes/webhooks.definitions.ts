import { announce } from "~/platform/db/shop-events.server";
import { webhookAction } from "~/platform/http/verify-webhook.server";

export const action = webhookAction(({ shop }) => announce(shop, "definitions"));
