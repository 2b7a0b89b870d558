import { createHmac, timingSafeEqual } from "node:crypto";

export interface ProxyQuery {
  shop: string;
  /** Repeated parameters are joined with commas. */
  params: Map<string, string>;
}

const CLOCK_TOLERANCE_SECONDS = 90;
const SHOP_DOMAIN = /^[a-z0-9][a-z0-9-]*\.myshopify\.com$/;
const TWO_SHOPS = /shop=[\w-]+\.myshopify\.com.*shop=[\w-]+\.myshopify\.com/s;

function readParams(search: string): Map<string, string> {
  const params = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(search)) {
    const earlier = params.get(name);
    params.set(name, earlier === undefined ? value : `${earlier},${value}`);
  }
  return params;
}

/** Shopify sorts whole pairs by their bytes. Its own library sorts names by locale, and so refuses valid requests. */
function signedText(params: Map<string, string>): string {
  const pairs = [...params].map(([name, value]) => Buffer.from(`${name}=${value}`));
  return pairs.sort((a, b) => a.compare(b)).join("");
}

/** The parameters of a request that Shopify signed within the last 90 seconds, or nothing. */
export function verifyProxyQuery(search: string, secret: string, now = Date.now()): ProxyQuery | undefined {
  const params = readParams(search);
  const [signature, shop] = [Buffer.from(params.get("signature") ?? ""), params.get("shop") ?? ""];
  params.delete("signature");
  const isRecent = Math.abs(now / 1000 - Number(params.get("timestamp"))) <= CLOCK_TOLERANCE_SECONDS;
  if (!isRecent || !SHOP_DOMAIN.test(shop)) return undefined;

  const text = signedText(params);
  // Pairs are signed without a separator, so a text that names two shops could be split to read as either's.
  if (TWO_SHOPS.test(text)) return undefined;
  const expected = Buffer.from(createHmac("sha256", secret).update(text).digest("hex"));
  return signature.length === expected.length && timingSafeEqual(signature, expected) ? { shop, params } : undefined;
}
