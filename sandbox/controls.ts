import { z } from "zod";
import { APP_ID, appConfig } from "./app-config.ts";
import type { AppProcess } from "./app-process.ts";
import { issueSessionToken } from "./auth/session-token.ts";
import { REVIEW_SCOPE } from "./definitions/product-reviews.ts";
import { install, uninstall } from "./installation.ts";
import type { ShopHandler } from "./platform.ts";
import { seedOptionsSchema, seedShop } from "./seeds/seed-shop.ts";
import { faultsSchema } from "./shops/faults.ts";
import { findByHandle } from "./shops/handles.ts";
import { countryShape } from "./storefront/countries.ts";
import { renderTemplate } from "./storefront/render.ts";
import { sendWebhook } from "./webhooks.ts";
import { freezeListIndex } from "./shops/list-index.ts";
import { removeMetafield } from "./metafields/metafield-store.ts";
import { appInstallation } from "./shops/app-data.ts";
import { localesOf, localesShape, timeZoneShape } from "./shops/settings.ts";
import { localeWebhooks, shopWebhook } from "./shops/settings-webhooks.ts";

export const sessionToken: ShopHandler = async ({ shop, response }) =>
  response.type("text").send(await issueSessionToken(shop));

export const stats: ShopHandler = ({ shop, response }) => response.json(shop.stats);

export const flowTriggers: ShopHandler = ({ shop, response }) => response.json(shop.flowTriggers);

export const setFaults: ShopHandler = ({ shop, request, response }) => {
  const { expireAccessTokens, expireRefreshTokens, ...faults } = faultsSchema.parse(request.body);
  shop.faults = faults.admin === "ok" ? faults : { ...shop.faults, ...faults };
  shop.listIndex = shop.faults.lagLists ? (shop.listIndex ?? freezeListIndex(shop)) : undefined;
  if (shop.installation && expireAccessTokens) shop.installation.accessTokens = [];
  if (shop.installation && expireRefreshTokens) shop.installation.refreshTokens = [];
  return response.json(shop.faults);
};

export const createShop: ShopHandler = async ({ platform, request, response }) => {
  const options = seedOptionsSchema.parse(request.body);
  if (platform.shops.get(options.name)) return response.status(409).json({ errors: `${options.name} exists.` });
  await install(platform, platform.shops.add(seedShop(options, { port: platform.port, ordinal: platform.shops.size })));
  return response.status(201).json({ name: options.name });
};

export const setInstallation: ShopHandler = async ({ platform, shop, request, response }) => {
  const { installed } = z.object({ installed: z.boolean() }).parse(request.body);
  await (installed ? install : uninstall)(platform, shop);
  return response.json({ installed });
};

const liquidShape = z.object({
  template: z.string(),
  product: z.string().nullish(),
  owner: z.string().optional(),
  locale: z.string().optional(),
  country: countryShape.optional(),
});

export const liquid: ShopHandler = async ({ platform, shop, request, response }) => {
  const { template, product, owner, locale, country } = liquidShape.parse(request.body);
  const resource = product ? findByHandle(shop, "Product", product) : shop.resources.get(owner ?? shop.id);
  if (!resource) return response.status(404).json({ errors: `The shop has no ${product ?? owner ?? ""}.` });
  const resources = { [resource.kind.toLowerCase()]: resource };
  return response.type("text").send(await renderTemplate(template, { platform, shop, resources, locale, country }));
};

/** What the merchant's consent, or a later revocation, does. Shopify's approval of the app for reviews is given here too. */
export const setScopes: ShopHandler = async ({ platform, shop, request, response }) => {
  const optional = z.array(z.enum([...appConfig.access_scopes.optional_scopes, REVIEW_SCOPE])).default([]);
  const { grant, revoke } = z.object({ grant: optional, revoke: optional }).parse(request.body);
  if (!shop.installation) return response.status(409).json({ errors: "The app isn't installed." });
  const previous = shop.installation.scopes;
  const current = [...new Set([...previous, ...grant])].filter((scope) => !revoke.includes(scope));
  shop.installation.scopes = current;
  shop.hasReviewAccess = current.includes(REVIEW_SCOPE);
  platform.shops.saveSoon(shop);
  await sendWebhook(platform, shop, { topic: "app/scopes_update", payload: { previous, current } });
  return response.json({ granted: current });
};

export function restartApp(app: AppProcess): ShopHandler {
  return async ({ request, response }) => {
    const { signal } = z.object({ signal: z.enum(["SIGTERM", "SIGKILL"]) }).parse(request.body);
    await app.stop(signal);
    await app.start();
    return response.json({ signal });
  };
}

const appDataShape = z.object({ key: z.string().optional(), value: z.string().nullable().default(null) });

/** The app's own app-data metafields, which nothing else can reach on Shopify. Given a key, it sets or removes one. */
export const appData: ShopHandler = ({ shop, request, response }) => {
  const { key, value } = appDataShape.parse(request.body ?? {});
  const owner = appInstallation(shop, APP_ID);
  const metafield = owner.metafields.find((candidate) => candidate.key === key);
  if (metafield && value === null) removeMetafield(owner, metafield);
  if (metafield && value !== null) metafield.value = value;
  return response.json(Object.fromEntries(owner.metafields.map((stored) => [stored.key, stored.value])));
};

/** What the merchant does under Settings → Languages. */
export const setLocales: ShopHandler = async ({ platform, shop, request, response }) => {
  const before = localesOf(shop);
  shop.locales = z.object({ locales: localesShape }).parse(request.body).locales;
  platform.shops.saveSoon(shop);
  if (shop.installation)
    await Promise.all(localeWebhooks(before, shop.locales).map((webhook) => sendWebhook(platform, shop, webhook)));
  return response.json({ locales: shop.locales });
};

/** What the merchant does under Settings → General. */
export const setTimeZone: ShopHandler = async ({ platform, shop, request, response }) => {
  shop.timeZone = z.object({ timeZone: timeZoneShape }).parse(request.body).timeZone;
  platform.shops.saveSoon(shop);
  if (shop.installation) await sendWebhook(platform, shop, shopWebhook(shop));
  return response.json({ timeZone: shop.timeZone });
};
