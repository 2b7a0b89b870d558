import { HttpResponseError, type Session } from "@shopify/shopify-api";
import { api, sessionStorage } from "~/shopify.server";
import { NotAuthorized, ShopifyUnavailable } from "./errors";
import { createShopLock } from "./shop-locks";

const EXPIRY_MARGIN_MS = 5 * 60 * 1000;

/** Each refresh or exchange retires the refresh token before it, so two at once could store a dead one. */
export const withTokenLock = createShopLock();

export function loadSession(shop: string): Promise<Session | undefined> {
  return sessionStorage.loadSession(api.session.getOfflineId(shop));
}

function usableToken(session: Session | undefined, rejected: string | undefined): string | undefined {
  const isUsable = session && session.accessToken !== rejected && !session.isExpired(EXPIRY_MARGIN_MS);
  return isUsable ? session.accessToken : undefined;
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
    return refreshed.session.accessToken;
  }
  // A session without a token makes the next request from the admin exchange its session token.
  await sessionStorage.storeSession(Object.assign(session, { accessToken: undefined, refreshToken: undefined }));
  throw new NotAuthorized(`The refresh token of ${shop} is no longer valid.`);
}

/** A working access token, other than the `rejected` one that Shopify has just answered 401 to. */
export async function accessTokenFor(shop: string, rejected?: string): Promise<string> {
  return (
    usableToken(await loadSession(shop), rejected) ??
    withTokenLock(shop, async () => {
      const session = await loadSession(shop);
      return usableToken(session, rejected) ?? refresh(shop, session);
    })
  );
}
