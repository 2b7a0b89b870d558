import { setTimeout as sleep } from "node:timers/promises";
import type { TadaDocumentNode } from "gql.tada";
import { print, type DocumentNode } from "graphql";
import pRetry from "p-retry";
import type { Answer } from "~/model/base/interruptions";
import { sendAdminRequest, type Access, type AdminResponse, type QueryCost } from "./admin-request.server";
import { ShopifyRefused, ShopifyUnavailable } from "./errors";

/** The one way to the Admin API, bound to one shop. */
export interface Admin {
  shop: string;
  /** Who is acting, for the history. */
  actor?: string;
  /** Set in a job, which may write while it keeps others from doing so. */
  jobId?: string;
  /** Ties together what one action or job changes, for its Undo. */
  changeId?: string;
  /** The id of the change that this one undoes or goes back to. */
  reverses?: string;
  /** Set where a merchant is there to be asked. It has their answer, and learns whether their change removed something. */
  dialog?: { answer?: Answer; isDestructive?: boolean; warning?: string };
  /** The effects that the merchant has agreed to. */
  approved?: string[];
  /** Set for an API key that doesn't allow customers and orders. */
  isBarredFromCustomers?: boolean;
  /** Its queries share requests. See `batched`. */
  isBatched?: true;
  request<Result, Variables>(
    operation: TadaDocumentNode<Result, Variables>,
    variables: NoInfer<Variables>,
  ): Promise<Result>;
}

/** How long a caller can afford to keep trying. */
export interface RetryPolicy {
  retries: number;
  timeoutMs: number;
  throttleMs: number;
  isForShopper?: true;
  beforeRequest?: () => Promise<void>;
  onCost?: (cost: QueryCost) => void;
}

export const MERCHANT_RETRIES: RetryPolicy = { retries: 3, timeoutMs: 15_000, throttleMs: 30_000 };
export const SHOPPER_RETRIES: RetryPolicy = { retries: 1, timeoutMs: 5000, throttleMs: 3000, isForShopper: true };

const FIRST_RETRY_MS = 150;
const printed = new WeakMap<DocumentNode, string>();

async function sendWhenAllowed(
  access: Access,
  shop: string,
  body: string,
  policy: RetryPolicy,
  deadline: number,
): Promise<AdminResponse> {
  for (;;) {
    await policy.beforeRequest?.();
    const reply = await sendAdminRequest(access, shop, body, policy.timeoutMs);
    if (reply.cost) policy.onCost?.(reply.cost);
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
  policy = MERCHANT_RETRIES,
): Promise<AdminResponse> {
  const body = JSON.stringify({ query, variables });
  const deadline = Date.now() + policy.throttleMs;
  return pRetry(() => sendWhenAllowed(access, shop, body, policy, deadline), {
    retries: policy.retries,
    minTimeout: FIRST_RETRY_MS,
    randomize: true,
    shouldRetry: ({ error }) => error instanceof ShopifyUnavailable,
  });
}

/** Writes are retried like reads, so a mutation that isn't safe to repeat needs a policy of no retries. */
export function adminWith(access: Access, shop: string, policy: RetryPolicy = MERCHANT_RETRIES): Admin {
  return {
    shop,
    async request<Result, Variables>(operation: TadaDocumentNode<Result, Variables>, variables: Variables) {
      const query = printed.get(operation) ?? print(operation);
      printed.set(operation, query);
      const { data, errors: [error] = [] } = await passThrough(access, shop, query, variables, policy);
      if (error) throw new ShopifyRefused(error.message, error.extensions?.code);
      return data as Result;
    },
  };
}
