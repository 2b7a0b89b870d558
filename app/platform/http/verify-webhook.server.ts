import type { ActionFunction } from "@remix-run/node";
import { WebhookValidationErrorReason } from "@shopify/shopify-api";
import { parseJson } from "~/model/base/json";
import { api } from "~/platform/shopify/client/shopify.server";
import { readBody } from "./read-body.server";
import { letPagesLoad } from "../runtime/give-way.server";

export interface Webhook {
  shop: string;
  /** In the form `APP_UNINSTALLED`. */
  topic: string;
  webhookId: string;
  /** NaN where the delivery doesn't say. */
  triggeredAt: number;
  payload: unknown;
}

/** Unlike `authenticate.webhook`, it never touches the shop's token, which is dead by the time of an uninstall. */
export function webhookAction(handle: (webhook: Webhook) => Promise<void>): ActionFunction {
  return async ({ request }) => {
    if (request.method !== "POST") return new Response(null, { status: 405 });
    const rawBody = await readBody(request);
    if (rawBody === undefined) return new Response(null, { status: 413 });
    const check = await api.webhooks.validate({ rawBody, rawRequest: request });
    if (!check.valid) {
      const { InvalidHmac, MissingHmac } = WebhookValidationErrorReason;
      return new Response(null, { status: check.reason === InvalidHmac || check.reason === MissingHmac ? 401 : 400 });
    }
    const { domain: shop, topic, webhookId } = check;
    await letPagesLoad(shop);
    await handle({
      shop,
      topic,
      webhookId,
      triggeredAt: Date.parse(request.headers.get("X-Shopify-Triggered-At") ?? ""),
      payload: parseJson(rawBody),
    });
    return new Response(null);
  };
}
