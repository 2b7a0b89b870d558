import { createHmac, createSecretKey, timingSafeEqual } from "node:crypto";
import { unescape } from "node:querystring";

export interface ProxyQuery {
  shop: string;
  /** Repeated parameters are joined with commas. */
  params: Map<string, string>;
}

const CLOCK_TOLERANCE_SECONDS = 90;
const SHOP_DOMAIN = /^[a-z0-9][a-z0-9-]*\.myshopify\.com$/;
const TWO_SHOPS = /shop=[\w-]+\.myshopify\.com.*shop=[\w-]+\.myshopify\.com/s;

const BEYOND_ASCII = /[\u0080-\uffff]/;

// Every storefront request passes through here, and most of its text needs no decoding.
function decode(text: string): string {
  return text.includes("%") || text.includes("+") ? unescape(text.replaceAll("+", " ")) : text;
}

function readParams(search: string): Map<string, string> {
  const params = new Map<string, string>();
  for (const pair of search.slice(1).split("&")) {
    if (pair === "") continue;
    const split = pair.indexOf("=");
    const name = decode(split < 0 ? pair : pair.slice(0, split));
    const value = split < 0 ? "" : decode(pair.slice(split + 1));
    const earlier = params.get(name);
    params.set(name, earlier === undefined ? value : `${earlier},${value}`);
  }
  return params;
}

/** Shopify sorts whole pairs by their bytes. Its own library sorts names by locale, and so refuses valid requests. */
function signedText(params: Map<string, string>): string {
  const pairs: string[] = [];
  params.forEach((value, name) => pairs.push(`${name}=${value}`));
  const text = pairs.sort().join("");
  return BEYOND_ASCII.test(text) ? pairs.sort((a, b) => Buffer.from(a).compare(Buffer.from(b))).join("") : text;
}

type SignatureCheck = (text: string, hexSignature: string) => boolean;

export function signatureCheck(secret: string): SignatureCheck {
  const key = createSecretKey(Buffer.from(secret));
  return (text, hexSignature) => {
    const expected = Buffer.from(createHmac("sha256", key).update(text).digest("hex"));
    const given = Buffer.from(hexSignature);
    return given.length === expected.length && timingSafeEqual(given, expected);
  };
}

/** The parameters of a request that Shopify signed within the last 90 seconds, or nothing. */
export function verifyProxyQuery(search: string, isSigned: SignatureCheck, now = Date.now()): ProxyQuery | undefined {
  const params = readParams(search);
  const signature = params.get("signature") ?? "";
  const shop = params.get("shop") ?? "";
  params.delete("signature");
  const isRecent = Math.abs(now / 1000 - Number(params.get("timestamp"))) <= CLOCK_TOLERANCE_SECONDS;
  if (!isRecent || !SHOP_DOMAIN.test(shop)) return undefined;

  const text = signedText(params);
  // Pairs are signed without a separator, so a text that names two shops could be split to read as either's.
  if (text.indexOf("shop=") !== text.lastIndexOf("shop=") && TWO_SHOPS.test(text)) return undefined;
  return isSigned(text, signature) ? { shop, params } : undefined;
}
