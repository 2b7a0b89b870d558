import { createHmac } from "node:crypto";
import { CLIENT_SECRET } from "../app-config.ts";
import { issueSessionToken } from "../auth/session-token.ts";
import { domainOf, type ShopData } from "../shops/shop.ts";

/** The address at which the admin opens one of the app's pages in its frame. */
export async function launchUrl(shop: ShopData, origin: string, path: string): Promise<URL> {
  const url = new URL(`${origin}/${path.replace(/^\/+/, "")}`);
  const params = {
    embedded: "1",
    host: Buffer.from(`admin.shopify.com/store/${shop.name}`).toString("base64url"),
    id_token: await issueSessionToken(shop),
    locale: "en",
    shop: domainOf(shop),
    timestamp: String(Math.floor(Date.now() / 1000)),
  };
  for (const [name, value] of Object.entries(params)) url.searchParams.set(name, value);
  url.searchParams.sort();
  url.searchParams.set("hmac", createHmac("sha256", CLIENT_SECRET).update(url.searchParams.toString()).digest("hex"));
  return url;
}
