import { adminRequests } from "~/platform/metrics/metrics.server";
import { accessTokenFor } from "./access-tokens.server";
import { adminWith, type Admin, type RetryPolicy } from "./admin-client.server";
import type { Access } from "./admin-request.server";

export { MERCHANT_RETRIES, SHOPPER_RETRIES, type Admin, type RetryPolicy } from "./admin-client.server";

export const STORED_ACCESS: Access = {
  tokenFor: accessTokenFor,
  noteOutcome: (outcome) => {
    adminRequests.inc({ outcome });
  },
};

export function adminFor(shop: string, policy?: RetryPolicy): Admin {
  return adminWith(STORED_ACCESS, shop, policy);
}
