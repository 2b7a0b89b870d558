import { z } from "zod";
import type { AppProcess } from "./app-process.ts";
import { issueSessionToken } from "./auth/session-token.ts";
import { install, uninstall } from "./installation.ts";
import type { ShopHandler } from "./platform.ts";
import { seedOptionsSchema, seedShop } from "./seeds/seed-shop.ts";
import { faultsSchema } from "./shops/faults.ts";
import { findByHandle } from "./shops/handles.ts";
import { renderTemplate } from "./storefront/render.ts";

export const sessionToken: ShopHandler = async ({ shop, response }) =>
  response.type("text").send(await issueSessionToken(shop));

export const stats: ShopHandler = ({ shop, response }) => response.json(shop.stats);

export const setFaults: ShopHandler = ({ shop, request, response }) => {
  const { expireAccessTokens, expireRefreshTokens, ...faults } = faultsSchema.parse(request.body);
  shop.faults = faults.admin === "ok" ? faults : { ...shop.faults, ...faults };
  if (shop.installation && expireAccessTokens) shop.installation.accessTokens = [];
  if (shop.installation && expireRefreshTokens) shop.installation.refreshTokens = [];
  return response.json(shop.faults);
};

export const createShop: ShopHandler = async ({ platform, request, response }) => {
  const options = seedOptionsSchema.parse(request.body);
  if (platform.shops.get(options.name)) return response.status(409).json({ errors: `${options.name} exists.` });
  await install(platform, platform.shops.add(seedShop(options, platform.shops.size)));
  return response.status(201).json({ name: options.name });
};

export const setInstallation: ShopHandler = async ({ platform, shop, request, response }) => {
  const { installed } = z.object({ installed: z.boolean() }).parse(request.body);
  await (installed ? install : uninstall)(platform, shop);
  return response.json({ installed });
};

export const liquid: ShopHandler = async ({ platform, shop, request, response }) => {
  const body = z.object({ template: z.string(), product: z.string().nullish() }).parse(request.body);
  const product = body.product ? findByHandle(shop, "Product", body.product) : undefined;
  if (body.product && !product) return response.status(404).json({ errors: `No product is called ${body.product}.` });
  return response
    .type("text")
    .send(await renderTemplate(body.template, { platform, shop, resources: product && { product } }));
};

export function restartApp(app: AppProcess): ShopHandler {
  return async ({ request, response }) => {
    const { signal } = z.object({ signal: z.enum(["SIGTERM", "SIGKILL"]) }).parse(request.body);
    await app.stop(signal);
    await app.start();
    return response.json({ signal });
  };
}
