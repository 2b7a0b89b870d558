import { setTimeout as sleep } from "node:timers/promises";
import { NotFound, Refusal } from "~/model/base/errors";
import { log } from "~/platform/runtime/log.server";
import { whileTokenMayChange } from "~/platform/shopify/client/access-tokens.server";
import { NotAuthorized, ShopifyRefused, ShopifyUnavailable } from "~/platform/shopify/client/errors";
import { adminFor, type Admin } from "~/platform/shopify/client/gateway.server";
import { api, justAuthorized, shopify } from "~/platform/shopify/client/shopify.server";

const LISTENER_WAIT_MS = 5000;
let exchangeListener: ((shop: string) => Promise<void>) | undefined;

/** The request that brought the token waits for the listener, for a while. */
export function onTokenExchange(listener: typeof exchangeListener): void {
  exchangeListener = listener;
}

async function requireAdmin(request: Request): Promise<Admin> {
  const token =
    request.headers.get("Authorization")?.replace("Bearer ", "") ?? new URL(request.url).searchParams.get("id_token");
  const claims = await api.session.decodeSessionToken(token ?? "").catch(() => undefined);
  const shop = claims && URL.parse(claims.dest)?.hostname;
  const authenticate = (): ReturnType<typeof shopify.authenticate.admin> => shopify.authenticate.admin(request);
  const { session } = await (shop ? whileTokenMayChange(shop, authenticate) : authenticate());
  if (justAuthorized.delete(session.shop))
    await Promise.race([
      Promise.allSettled([exchangeListener?.(session.shop)]),
      sleep(LISTENER_WAIT_MS, undefined, { ref: false }),
    ]);
  return { ...adminFor(session.shop), actor: `staff:${claims?.sub ?? ""}` };
}

/** Runs `work` for the shop that the request's session token names, and for no other. */
export async function asMerchant<Result>(request: Request, work: (admin: Admin) => Promise<Result>): Promise<Result> {
  try {
    return await work(await requireAdmin(request));
  } catch (error) {
    if (!(error instanceof NotAuthorized)) throw error;
    // The stored tokens have just been found dead, so this time the session token is exchanged for new ones.
    return work(await requireAdmin(request));
  }
}

export interface Failure {
  status: number;
  message: string;
}

/** What to tell the merchant. Responses that the Shopify library throws pass through. */
export function describeFailure(error: unknown): Failure {
  if (error instanceof Response && error.status < 500) throw error;
  if (error instanceof Refusal) return { status: error.status, message: error.message };
  if (error instanceof NotFound) return { status: 404, message: error.message };
  if (error instanceof ShopifyRefused) return { status: 502, message: `Shopify refused the request: ${error.message}` };
  if (error instanceof ShopifyUnavailable || error instanceof NotAuthorized || error instanceof Response) {
    return { status: 503, message: "Shopify can't be reached right now. Try again in a moment." };
  }
  log.error({ err: error }, "A request failed");
  return { status: 500, message: "Something went wrong in the app. Try again in a moment." };
}
