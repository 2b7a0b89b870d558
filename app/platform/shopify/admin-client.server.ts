import { setTimeout as sleep } from "node:timers/promises";
import type { TadaDocumentNode } from "gql.tada";
import { print, type DocumentNode } from "graphql";
import pRetry from "p-retry";
import { sendAdminRequest, type Access, type Answer, type QueryCost } from "./admin-request.server";
import { ShopifyRefused, ShopifyUnavailable } from "./errors";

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

async function sendWhenAllowed(
  access: Access,
  shop: string,
  body: string,
  patience: Patience,
  deadline: number,
): Promise<Answer> {
  for (;;) {
    await patience.beforeRequest?.();
    const reply = await sendAdminRequest(access, shop, body, patience.timeoutMs);
    if (reply.cost) patience.onCost?.(reply.cost);
    if ("data" in reply) return reply;
    if (Date.now() + reply.throttledForMs > deadline) throw new ShopifyUnavailable("Shopify keeps throttling the app.");
    await sleep(reply.throttledForMs);
  }
}

/** For a query that isn't the app's own, whose caller gets Shopify's errors beside the data. */
export function passThrough(
  access: Access,
  shop: string,
  query: string,
  variables: unknown,
  patience = MERCHANT_PATIENCE,
): Promise<Answer> {
  const [body, deadline] = [JSON.stringify({ query, variables }), Date.now() + patience.throttleMs];
  return pRetry(() => sendWhenAllowed(access, shop, body, patience, deadline), {
    retries: patience.retries,
    minTimeout: FIRST_RETRY_MS,
    randomize: true,
    shouldRetry: ({ error }) => error instanceof ShopifyUnavailable,
  });
}

/** Writes are retried like reads, so a mutation that isn't safe to repeat needs a patience of no retries. */
export function adminWith(access: Access, shop: string, patience: Patience = MERCHANT_PATIENCE): Admin {
  return {
    shop,
    async request<Result, Variables>(operation: TadaDocumentNode<Result, Variables>, variables: Variables) {
      const query = printed.get(operation) ?? print(operation);
      printed.set(operation, query);
      const { data, errors: [error] = [] } = await passThrough(access, shop, query, variables, patience);
      if (error) throw new ShopifyRefused(error.message, error.extensions?.code);
      return data as Result;
    },
  };
}
