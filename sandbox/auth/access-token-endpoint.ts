import { randomBytes } from "node:crypto";
import { CLIENT_ID, CLIENT_SECRET } from "../app-config.ts";
import type { ShopHandler } from "../platform.ts";
import type { Shop } from "../shops/shop-registry.ts";
import type { Installation } from "../shops/shop.ts";
import { isSessionTokenFor } from "./session-token.ts";

const ACCESS_SECONDS = 60 * 60;
const REFRESH_SECONDS = 90 * 24 * 60 * 60;
/** How long a used refresh token works at most. */
const GRACE_SECONDS = 30 * 24 * 60 * 60;

type Params = Record<string, unknown>;
type Answer = { error: string; error_description?: string } | Record<string, string | number>;

function issueTokens(installation: Installation, replaces: string | null): Answer {
  const now = Date.now();
  const accessToken = `shpat_${randomBytes(16).toString("hex")}`;
  const refreshToken = `shprt_${randomBytes(16).toString("hex")}`;
  installation.accessTokens = [
    ...installation.accessTokens.filter(({ expiresAt }) => expiresAt > now),
    { token: accessToken, expiresAt: now + ACCESS_SECONDS * 1000 },
  ];
  installation.refreshTokens = [
    ...installation.refreshTokens.filter(({ token }) => token === replaces),
    { token: refreshToken, expiresAt: now + REFRESH_SECONDS * 1000 },
  ];
  return {
    access_token: accessToken,
    scope: installation.scopes.join(","),
    expires_in: ACCESS_SECONDS,
    refresh_token: refreshToken,
    refresh_token_expires_in: REFRESH_SECONDS,
  };
}

async function exchange(shop: Shop, params: Params): Promise<Answer> {
  const isValid =
    params.subject_token_type === "urn:ietf:params:oauth:token-type:id_token" &&
    (await isSessionTokenFor(shop, String(params.subject_token)));
  if (!isValid || !shop.installation) return { error: "invalid_subject_token" };
  const isOffline = params.requested_token_type === "urn:shopify:params:oauth:token-type:offline-access-token";
  if (!isOffline || String(params.expiring) !== "1") {
    return { error: "invalid_request", error_description: "The sandbox issues expiring offline tokens only." };
  }
  return issueTokens(shop.installation, null);
}

function refresh(shop: Shop, params: Params): Answer {
  shop.stats.tokenRefreshes += 1;
  const used = shop.installation?.refreshTokens.find(({ token }) => token === params.refresh_token);
  if (!shop.installation || !used || used.expiresAt <= Date.now()) return { error: "invalid_grant" };
  used.expiresAt = Math.min(used.expiresAt, Date.now() + GRACE_SECONDS * 1000);
  return issueTokens(shop.installation, used.token);
}

function grant(shop: Shop, params: Params): Answer | Promise<Answer> {
  if (params.client_id !== CLIENT_ID || params.client_secret !== CLIENT_SECRET) return { error: "invalid_client" };
  if (params.grant_type === "urn:ietf:params:oauth:grant-type:token-exchange") return exchange(shop, params);
  if (params.grant_type === "refresh_token") return refresh(shop, params);
  return { error: "unsupported_grant_type" };
}

export const accessTokenEndpoint: ShopHandler = async ({ platform, shop, request, response }) => {
  if (shop.faults.admin === "down") return response.status(503).json({ errors: "Service Unavailable" });
  const answer = await grant(shop, request.body as Params);
  platform.shops.saveSoon(shop);
  return response.status("error" in answer ? 400 : 200).json(answer);
};
