import { z } from "zod";
import { API_VERSION } from "./api-version";
import { NotAuthorized, ShopifyRefused, ShopifyUnavailable } from "./errors";

const costShape = z.object({
  requestedQueryCost: z.number(),
  actualQueryCost: z.number().nullish(),
  throttleStatus: z.object({ maximumAvailable: z.number(), currentlyAvailable: z.number(), restoreRate: z.number() }),
});

const errorShape = z.object({
  message: z.string(),
  path: z.array(z.union([z.string(), z.number()])).optional(),
  extensions: z.looseObject({ code: z.string().optional() }).optional(),
});

const replyShape = z.object({
  data: z.unknown().optional(),
  errors: z.array(errorShape).optional(),
  extensions: z.object({ cost: costShape.optional() }).optional(),
});

export type QueryCost = z.infer<typeof costShape>;
export interface AdminResponse {
  cost?: QueryCost;
  data: unknown;
  /** Those that a retry wouldn't mend. */
  errors?: z.infer<typeof errorShape>[];
}

/** Where tokens come from and counts go. The typed API's thread has its own. */
export interface Access {
  /** A working access token, other than the `rejected` one that Shopify has just answered 401 to. */
  tokenFor: (shop: string, rejected?: string) => Promise<string>;
  noteOutcome: (outcome: string, shop: string) => void;
}

type Reply = AdminResponse | { cost?: QueryCost; throttledForMs: number };

const PASSING_CODES = ["INTERNAL_SERVER_ERROR", "TIMEOUT"];
const DEFAULT_WAIT_MS = 1000;

function waitFor(cost: QueryCost | undefined): number {
  if (!cost) return DEFAULT_WAIT_MS;
  const { currentlyAvailable, restoreRate } = cost.throttleStatus;
  return Math.max(1, cost.requestedQueryCost - currentlyAvailable) * (1000 / restoreRate);
}

async function post(shop: string, token: string, body: string, timeoutMs: number): Promise<Response> {
  return fetch(`https://${shop}/admin/api/${API_VERSION}/graphql.json`, {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-Shopify-Access-Token": token },
    body,
    signal: AbortSignal.timeout(timeoutMs),
  }).catch(() => {
    throw new ShopifyUnavailable("Shopify didn't answer.");
  });
}

async function postAuthorized(access: Access, shop: string, body: string, timeoutMs: number): Promise<Response> {
  const token = await access.tokenFor(shop);
  const response = await post(shop, token, body, timeoutMs);
  return response.status === 401 ? post(shop, await access.tokenFor(shop, token), body, timeoutMs) : response;
}

/** One attempt at an operation. It sorts every way of failing, those inside an HTTP 200 included. */
async function attempt(access: Access, shop: string, body: string, timeoutMs: number): Promise<Reply> {
  const response = await postAuthorized(access, shop, body, timeoutMs);
  const { data: reply } = replyShape.safeParse(await response.json().catch(() => undefined));
  if (response.status === 401) throw new NotAuthorized(`Shopify refuses the token of ${shop}.`);
  if (response.status === 429)
    return { throttledForMs: Number(response.headers.get("Retry-After")) * 1000 || DEFAULT_WAIT_MS };
  if (response.status >= 400 && response.status < 500) throw new ShopifyRefused(`Shopify answered ${response.status}.`);
  if (!response.ok || !reply) throw new ShopifyUnavailable(`Shopify answered ${response.status}.`);

  const cost = reply.extensions?.cost;
  const [error] = reply.errors ?? [];
  const code = error?.extensions?.code;
  if (code === "THROTTLED") return { cost, throttledForMs: waitFor(cost) };
  if (error && PASSING_CODES.includes(code ?? "")) throw new ShopifyUnavailable(error.message);
  return { cost, data: reply.data, errors: reply.errors };
}

export async function sendAdminRequest(access: Access, shop: string, body: string, timeoutMs: number): Promise<Reply> {
  let outcome = "failed";
  try {
    const reply = await attempt(access, shop, body, timeoutMs);
    outcome = "data" in reply ? "answered" : "throttled";
    return reply;
  } finally {
    access.noteOutcome(outcome, shop);
  }
}
