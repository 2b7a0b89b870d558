import { HttpResponseError, type Session } from "@shopify/shopify-api";
import { LRUCache } from "lru-cache";
import { onShopEvent } from "~/db/shop-events.server";
import { createShopLock } from "~/db/shop-locks.server";
import { api, sessionStorage } from "~/shopify.server";
import { NotAuthorized, ShopifyUnavailable } from "./errors";

const EXPIRY_MARGIN_MS = 5 * 60 * 1000;

/** Each refresh or exchange retires the refresh token before it, so two at once could store a dead one. */
export const withTokenLock = createShopLock("token");

/** Spares each Admin request a read of the database, and lets the proxy refresh while that is down. */
const sessions = new LRUCache<string, Session>({ max: 20_000 });
onShopEvent("uninstalled", (shop) => sessions.delete(shop));

async function loadSession(shop: string): Promise<Session | undefined> {
  const session = await sessionStorage.loadSession(api.session.getOfflineId(shop));
  sessions.set(shop, session);
  return session;
}

function usableToken(session: Session | undefined, rejected?: string, marginMs = EXPIRY_MARGIN_MS): string | undefined {
  const isUsable = session && session.accessToken !== rejected && !session.isExpired(marginMs);
  return isUsable ? session.accessToken : undefined;
}

/** Runs what may exchange or refresh the shop's token. Most of the time it won't, and then takes no lock. */
export async function whileTokenMayChange<Result>(shop: string, work: () => Promise<Result>): Promise<Result> {
  if (usableToken(await loadSession(shop), undefined, EXPIRY_MARGIN_MS * 2)) return work();
  return withTokenLock(shop, work);
}

async function refresh(shop: string, session: Session | undefined): Promise<string> {
  if (!session) throw new NotAuthorized(`${shop} hasn't installed the app.`);
  const refreshed =
    session.refreshToken &&
    (await api.auth.refreshToken({ shop, refreshToken: session.refreshToken }).catch((error: unknown) => {
      if (error instanceof HttpResponseError && [400, 401].includes((error as HttpResponseError).response.code))
        return undefined;
      throw new ShopifyUnavailable("The access token couldn't be refreshed.");
    }));
  if (refreshed && refreshed.session.accessToken) {
    await sessionStorage.storeSession(refreshed.session);
    sessions.set(shop, refreshed.session);
    return refreshed.session.accessToken;
  }
  // A session without a token makes the next request from the admin exchange its session token.
  await sessionStorage.storeSession(Object.assign(session, { accessToken: undefined, refreshToken: undefined }));
  throw new NotAuthorized(`The refresh token of ${shop} is no longer valid.`);
}

/** A working access token, other than the `rejected` one that Shopify has just answered 401 to. */
export async function accessTokenFor(shop: string, rejected?: string): Promise<string> {
  return (
    usableToken(sessions.get(shop), rejected) ??
    usableToken(await loadSession(shop), rejected) ??
    withTokenLock(shop, async () => {
      const session = await loadSession(shop);
      return usableToken(session, rejected) ?? refresh(shop, session);
    })
  );
}
