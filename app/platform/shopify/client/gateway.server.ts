import { adminRequests } from "~/platform/metrics/metrics.server";
import { accessTokenFor, promptTokenFor } from "./access-tokens.server";
import { adminWith, type Admin, type RetryPolicy } from "./admin-client.server";
import type { Access } from "./admin-request.server";

export { MERCHANT_RETRIES, SHOPPER_RETRIES, type Admin, type RetryPolicy } from "./admin-client.server";

let answerListener: ((shop: string) => void) | undefined;

/** Hears of every call that shows Shopify to be reachable for a shop. */
export function onShopifyAnswer(listener: (shop: string) => void): void {
  answerListener = listener;
}

export const STORED_ACCESS: Access = {
  tokenFor: accessTokenFor,
  noteOutcome: (outcome, shop) => {
    adminRequests.inc({ outcome });
    if (outcome === "answered") answerListener?.(shop);
  },
};

export function adminFor(shop: string, policy?: RetryPolicy): Admin {
  return adminWith(policy?.isForShopper ? { ...STORED_ACCESS, tokenFor: promptTokenFor } : STORED_ACCESS, shop, policy);
}
