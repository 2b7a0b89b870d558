import { CLIENT_SECRET } from "../sandbox/app-config.ts";
import { proxySignature } from "../sandbox/app-proxy.ts";

/** A request to the proxy, as Shopify would pass it on now. */
export function signedPath(endpoint: string, query: Record<string, string>): string {
  const params = new URLSearchParams({ ...query, timestamp: String(Math.floor(Date.now() / 1000)) });
  return `/proxy/${endpoint}?${params}&signature=${proxySignature(params, CLIENT_SECRET)}`;
}
