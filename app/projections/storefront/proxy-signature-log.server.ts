import { config } from "~/platform/runtime/config.server";
import { log } from "~/platform/runtime/log.server";
import { signatureCheck, verifyProxyQuery } from "./proxy-signature";

const INTERVAL_MS = 60_000;
const MESSAGES = {
  secret:
    "Refused a proxy request with a wrong signature. If the storefront's blocks are empty, SHOPIFY_API_SECRET is probably not the client secret of the app that this store installed.",
  clock:
    "Refused a proxy request that was signed correctly, but not within 90 seconds of now. This server's clock is probably wrong.",
};

const isSigned = signatureCheck(config.SHOPIFY_API_SECRET);
// By cause and not by shop: anyone can send these requests, with any shop's name.
const nextLogAt = { secret: 0, clock: 0 };

/** For the query of a refused request. One that doesn't look like Shopify's says nothing about the set-up. */
export function logRefusedSignature(search: string): void {
  const params = new URLSearchParams(search);
  const signedAt = Number(params.get("timestamp")) * 1000;
  const claimed = params.has("signature") && verifyProxyQuery(search, () => true, signedAt);
  if (!claimed) return;
  const cause = verifyProxyQuery(search, isSigned, signedAt) ? "clock" : "secret";
  if (performance.now() < nextLogAt[cause]) return;
  nextLogAt[cause] = performance.now() + INTERVAL_MS;
  log.warn({ claimedShop: claimed.shop.slice(0, 100) }, MESSAGES[cause]);
}
