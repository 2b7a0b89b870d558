import { createHmac, randomUUID } from "node:crypto";
import { Agent, request, type OutgoingHttpHeaders } from "node:http";
import pLimit from "p-limit";
import pRetry from "p-retry";
import { API_VERSION, appConfig, CLIENT_SECRET } from "./app-config.ts";
import { appOrigin, originOf, type Platform } from "./platform.ts";
import type { Shop } from "./shops/shop-registry.ts";
import { domainOf } from "./shops/shop.ts";

export interface Webhook {
  topic: string;
  payload: unknown;
  /** Where the app has subscribed through the Admin API, and not in its configuration. */
  uri?: string;
}

const REPLY_TIMEOUT_MS = 5000;
// Shopify spreads its eight retries over four hours; the sandbox spreads them over a minute.
const RETRIES = { retries: 8, minTimeout: 250, unref: true };

// A bulk mutation makes thousands at once.
const deliveries = pLimit(8);

const agent = new Agent({ keepAlive: true, timeout: REPLY_TIMEOUT_MS });

/** Gives the status. With `fetch`, sending would take more of the machine than the app needs to answer. */
function post(url: string, headers: OutgoingHttpHeaders, body: string): Promise<number> {
  return new Promise((resolve, reject) => {
    const sent = request(url, { method: "POST", agent, headers }, (response) => {
      resolve(response.resume().statusCode ?? 0);
    });
    sent.on("timeout", () => sent.destroy(new Error("no answer in time")));
    sent.on("error", reject).end(body);
  });
}

export function undeliveredWebhooks(): number {
  return deliveries.activeCount + deliveries.pendingCount;
}

/** The sandbox reaches no address but the app's own. */
function pathFor(platform: Platform, { topic, uri }: Webhook): string | undefined {
  const tunnel = originOf(platform, "app");
  if (uri) return uri.startsWith(`${tunnel}/`) ? uri.slice(tunnel.length) : undefined;
  return appConfig.webhooks.subscriptions.find(({ topics, compliance_topics }) =>
    [...topics, ...compliance_topics].includes(topic),
  )?.uri;
}

/** Resolves once the app has accepted the webhook or the retries are used up. */
export async function sendWebhook(platform: Platform, shop: Shop, webhook: Webhook): Promise<void> {
  const { topic, payload } = webhook;
  const path = pathFor(platform, webhook);
  if (!path || shop.faults.dropWebhooks) return;
  const body = JSON.stringify(payload);
  const headers = {
    "Content-Type": "application/json",
    "X-Shopify-Topic": topic,
    "X-Shopify-Shop-Domain": domainOf(shop),
    "X-Shopify-API-Version": API_VERSION,
    "X-Shopify-Webhook-Id": randomUUID(),
    "X-Shopify-Event-Id": randomUUID(),
    "X-Shopify-Triggered-At": new Date().toISOString(),
    "X-Shopify-Hmac-Sha256": createHmac("sha256", CLIENT_SECRET).update(body).digest("base64"),
  };
  const deliver = async (): Promise<void> => {
    if (shop.faults.dropWebhooks) return;
    const status = await post(appOrigin(platform) + path, headers, body);
    if (status < 200 || status >= 300) throw new Error(`status ${status}`);
  };
  await pRetry(
    () => deliveries(deliver).catch((error: unknown) => Promise.reject(new Error(String(error)))),
    RETRIES,
  ).catch((error: unknown) => {
    console.warn(`Sandbox: the app never accepted ${topic} for ${shop.name} (${String(error)}).`);
  });
}
