import { launchUrl } from "./admin/launch-url.ts";
import { APP_ID, appConfig } from "./app-config.ts";
import { REVIEW_SCOPE } from "./definitions/product-reviews.ts";
import { appOrigin, type Platform } from "./platform.ts";
import type { Shop } from "./shops/shop-registry.ts";
import { domainOf, numericId } from "./shops/shop.ts";
import { sendWebhook } from "./webhooks.ts";
import { appInstallation } from "./shops/app-data.ts";

export const BROWSER =
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36";

/** Shopify's managed installation: the scopes are granted before the app hears of the shop. */
export function markInstalled(platform: Platform, shop: Shop): void {
  // The demo's merchant has let the app see what the theme shows.
  shop.installation ??= { scopes: shop.name === "demo" ? ["read_themes"] : [], accessTokens: [], refreshTokens: [] };
  const required = [...appConfig.access_scopes.scopes, ...(shop.hasReviewAccess ? [REVIEW_SCOPE] : [])];
  shop.installation.scopes = [...new Set([...shop.installation.scopes, ...required])];
  platform.shops.saveSoon(shop);
}

/** Installs the app and opens it once, as the merchant's browser would, so that it exchanges a token. */
export async function install(platform: Platform, shop: Shop): Promise<void> {
  markInstalled(platform, shop);
  const response = await fetch(await launchUrl(shop, appOrigin(platform), "/"), { headers: { "User-Agent": BROWSER } });
  await response.arrayBuffer();
  if (!response.ok) throw new Error(`The app answered ${response.status} when ${shop.name} opened it.`);
}

/** The tokens are dead before the webhook arrives. Ordinary metafields stay, and app-data metafields go. */
export async function uninstall(platform: Platform, shop: Shop): Promise<void> {
  shop.installation = null;
  shop.resources.delete(appInstallation(shop, APP_ID).id);
  platform.shops.saveSoon(shop);
  const payload = { id: numericId(shop.id), name: shop.title, myshopify_domain: domainOf(shop) };
  await sendWebhook(platform, shop, { topic: "app/uninstalled", payload });
}
