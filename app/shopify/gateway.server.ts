import { setTimeout as sleep } from "node:timers/promises";
import type { TadaDocumentNode } from "gql.tada";
import { print, type DocumentNode } from "graphql";
import pRetry from "p-retry";
import { sendAdminRequest, type QueryCost } from "./admin-request.server";
import { ShopifyUnavailable } from "./errors";

/** The one way to the Admin API, bound to one shop. */
export interface Admin {
  shop: string;
  /** Who is acting, for the history. */
  actor?: string;
  /** Set in a job, which may write while it keeps others from doing so. */
  jobId?: string;
  /** Set for an API key that doesn't allow customers and orders. */
  isBarredFromCustomers?: boolean;
  request<Result, Variables>(
    operation: TadaDocumentNode<Result, Variables>,
    variables: NoInfer<Variables>,
  ): Promise<Result>;
}

/** How long a caller can afford to keep trying. */
export interface Patience {
  retries: number;
  timeoutMs: number;
  throttleMs: number;
  beforeRequest?: () => Promise<void>;
  onCost?: (cost: QueryCost) => void;
}

export const MERCHANT_PATIENCE: Patience = { retries: 3, timeoutMs: 15_000, throttleMs: 30_000 };
export const SHOPPER_PATIENCE: Patience = { retries: 1, timeoutMs: 5000, throttleMs: 3000 };

const FIRST_RETRY_MS = 150;
const printed = new WeakMap<DocumentNode, string>();

async function sendWhenAllowed(shop: string, body: string, patience: Patience, deadline: number): Promise<unknown> {
  for (;;) {
    await patience.beforeRequest?.();
    const reply = await sendAdminRequest(shop, body, patience.timeoutMs);
    if (reply.cost) patience.onCost?.(reply.cost);
    if ("data" in reply) return reply.data;
    if (Date.now() + reply.throttledForMs > deadline) throw new ShopifyUnavailable("Shopify keeps throttling the app.");
    await sleep(reply.throttledForMs);
  }
}

/** Writes are retried like reads, so a mutation that isn't safe to repeat needs a patience of no retries. */
export function adminFor(shop: string, patience: Patience = MERCHANT_PATIENCE): Admin {
  return {
    shop,
    async request<Result, Variables>(operation: TadaDocumentNode<Result, Variables>, variables: Variables) {
      const query = printed.get(operation) ?? print(operation);
      printed.set(operation, query);
      const body = JSON.stringify({ query, variables });
      const deadline = Date.now() + patience.throttleMs;
      return (await pRetry(() => sendWhenAllowed(shop, body, patience, deadline), {
        retries: patience.retries,
        minTimeout: FIRST_RETRY_MS,
        randomize: true,
        shouldRetry: ({ error }) => error instanceof ShopifyUnavailable,
      })) as Result;
    },
  };
}
