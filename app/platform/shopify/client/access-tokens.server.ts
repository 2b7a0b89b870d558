import { setTimeout as sleep } from "node:timers/promises";
import { HttpResponseError, type Session } from "@shopify/shopify-api";
import { LRUCache } from "lru-cache";
import { onShopEvent } from "~/platform/db/shop-events.server";
import { createShopLock } from "~/platform/db/shop-locks.server";
import { NotAuthorized, ShopifyUnavailable } from "./errors";
import { api, sessionStorage } from "./shopify.server";
import { unlessHanging } from "~/platform/db/unless-hanging.server";

const EXPIRY_MARGIN_MS = 5 * 60 * 1000;
const REFRESH_TIMEOUT_MS = 10_000;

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

/** Nothing where Shopify refuses the token. It has a deadline, since every instance may be waiting for the lock. */
async function askForTokens(shop: string, refreshToken: string): Promise<Session | undefined> {
  const unavailable = new ShopifyUnavailable("The access token couldn't be refreshed.");
  const answer = api.auth.refreshToken({ shop, refreshToken }).catch((error: unknown) => {
    if (error instanceof HttpResponseError && [400, 401].includes((error as HttpResponseError).response.code))
      return { session: undefined };
    throw unavailable;
  });
  const inTime = await Promise.race([answer, sleep(REFRESH_TIMEOUT_MS, undefined, { ref: false })]);
  if (!inTime) throw unavailable;
  return inTime.session;
}

async function refresh(shop: string, session: Session | undefined): Promise<string> {
  // Its tokens may be there under a key that this instance lacks, so nothing is stored over them.
  if (!session?.accessToken && !session?.refreshToken) throw new NotAuthorized(`The app has no token for ${shop}.`);
  const refreshed = session.refreshToken ? await askForTokens(shop, session.refreshToken) : undefined;
  if (refreshed?.accessToken) {
    await sessionStorage.storeSession(refreshed);
    sessions.set(shop, refreshed);
    return refreshed.accessToken;
  }
  // A session without a token makes the next request from the admin exchange its session token.
  const stored = await loadSession(shop);
  if (stored && stored.refreshToken === session.refreshToken)
    await sessionStorage.storeSession(Object.assign(stored, { accessToken: undefined, refreshToken: undefined }));
  throw new NotAuthorized(`The refresh token of ${shop} is no longer valid.`);
}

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

/** The same for a shopper, who can't wait for a database that hangs. */
export async function promptTokenFor(shop: string, rejected?: string): Promise<string> {
  if (!usableToken(sessions.get(shop), rejected))
    await unlessHanging(loadSession(shop)).catch(() => {
      throw new ShopifyUnavailable("The access token can't be read.");
    });
  return accessTokenFor(shop, rejected);
}
