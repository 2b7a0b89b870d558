import { createServer, type Server } from "node:http";
import express, { type ErrorRequestHandler, type RequestHandler } from "express";
import { LiquidError } from "liquidjs";
import { z } from "zod";
import { extensionStatus, saveThemeBlock, THEME_EDITOR_PATH, themeEditorPage } from "./admin/theme-editor.ts";
import { graphqlEndpoint } from "./admin-api/graphql-endpoint.ts";
import { adminPage, APP_PATH } from "./admin/admin-page.ts";
import { tunnel, tunnelUpgrade } from "./admin/tunnel.ts";
import { API_VERSION } from "./app-config.ts";
import type { AppProcess } from "./app-process.ts";
import { appProxy, PROXY_PATH } from "./app-proxy.ts";
import { accessTokenEndpoint } from "./auth/access-token-endpoint.ts";
import { isAccentuateHost, serveAccentuateFile } from "./cdn/accentuate-cdn.ts";
import { cdnRoutes } from "./cdn/cdn-routes.ts";
import * as controls from "./controls.ts";
import { CUSTOMER_API_PATH, customerEndpoint, signIn } from "./customer-api/endpoint.ts";
import { BLOCK_PATH, PROFILE_PATH, profileBlock, profilePage } from "./customer-api/profile-page.ts";
import { runFlowAction } from "./flow/run-action.ts";
import { HOOKS_HOST, listDeliveries, receiveHook } from "./hooks.ts";
import type { Platform, ShopHandler } from "./platform.ts";
import { allowAnyOrigin, STOREFRONT_API_PATH, storefrontEndpoint } from "./storefront-api/endpoint.ts";
import { PAGE_PATHS, storefrontPage } from "./storefront/pages.ts";
import { legacyThemeZip } from "./storefront/theme-zip.ts";
import { behindPassword, PASSWORD_PATH, passwordPage } from "./storefront/password.ts";
import { PRODUCTS_PATH, productsPage, saveTags } from "./admin/products-page.ts";

const reportError: ErrorRequestHandler = (
  error: Error & { status?: number; code?: string },
  _request,
  response,
  _next,
) => {
  if (response.headersSent) response.destroy();
  else if (error instanceof z.ZodError) response.status(400).json({ errors: z.prettifyError(error) });
  else if (error instanceof LiquidError) response.status(422).json({ errors: `Liquid error: ${error.message}` });
  else response.status(error.status ?? (error.code?.startsWith("ECONN") ? 502 : 500)).json({ errors: error.message });
};

export function createSandboxServer(platform: Platform, app: AppProcess, isReady: () => boolean): Server {
  const inShop =
    (handler: ShopHandler): RequestHandler =>
    (request, response, next) => {
      const shop = platform.shops.forRequest(request);
      if (shop) Promise.resolve(handler({ platform, shop, request, response })).catch(next);
      else response.status(404).json({ errors: "The sandbox has no such shop." });
    };
  const cdn = cdnRoutes(platform);

  const routes = express()
    .disable("x-powered-by")
    .use((request, response, next) => {
      const host = request.get("X-Forwarded-Host") ?? request.hostname;
      if (request.hostname === "app.localhost") tunnel(platform, request, response).catch(next);
      else if (host === "cdn.localhost") cdn(request, response, next);
      else if (host === HOOKS_HOST) receiveHook(platform, request, response).catch(next);
      else if (isAccentuateHost(host)) serveAccentuateFile(request, response);
      else next();
    })
    .use(PROXY_PATH, inShop(behindPassword(appProxy)))
    .use(STOREFRONT_API_PATH, allowAnyOrigin)
    .use("/sandbox", express.json({ type: () => true, limit: "10mb" }))
    .use(express.json({ limit: "10mb" }), express.urlencoded({ extended: false }))
    .get(["/admin", APP_PATH, `${APP_PATH}/*`], inShop(adminPage))
    .post("/admin/oauth/access_token", inShop(accessTokenEndpoint))
    .post(`/admin/api/${API_VERSION}/graphql.json`, inShop(graphqlEndpoint))
    .post(STOREFRONT_API_PATH, inShop(storefrontEndpoint))
    .post(CUSTOMER_API_PATH, inShop(customerEndpoint))
    .get("/admin/extensions", inShop(extensionStatus))
    .get(PRODUCTS_PATH, inShop(productsPage))
    .post(PRODUCTS_PATH, inShop(saveTags))
    .get(THEME_EDITOR_PATH, inShop(themeEditorPage))
    .post(THEME_EDITOR_PATH, inShop(saveThemeBlock))
    .get(PROFILE_PATH, inShop(profilePage))
    .get(BLOCK_PATH, inShop(profileBlock))
    .get(PAGE_PATHS, inShop(storefrontPage))
    .get(PASSWORD_PATH, inShop(passwordPage))
    .post(PASSWORD_PATH, inShop(passwordPage))
    .get("/sandbox/ready", (_request, response) => response.sendStatus(isReady() ? 200 : 503))
    .get("/sandbox/session-token", inShop(controls.sessionToken))
    .get("/sandbox/legacy-theme.zip", inShop(legacyThemeZip))
    .get("/sandbox/deliveries", inShop(listDeliveries))
    .get("/sandbox/stats", inShop(controls.stats))
    .get("/sandbox/flow-triggers", inShop(controls.flowTriggers))
    .all("/sandbox/app-data", inShop(controls.appData))
    .post("/sandbox/faults", inShop(controls.setFaults))
    .post("/sandbox/flow-actions", inShop(runFlowAction))
    .post("/sandbox/liquid", inShop(controls.liquid))
    .post("/sandbox/locales", inShop(controls.setLocales))
    .post("/sandbox/time-zone", inShop(controls.setTimeZone))
    .post("/sandbox/restart-app", inShop(controls.restartApp(app)))
    .post("/sandbox/scopes", inShop(controls.setScopes))
    .post("/sandbox/sign-in", inShop(signIn))
    .post("/sandbox/shops", inShop(controls.createShop))
    .post("/sandbox/installation", inShop(controls.setInstallation))
    .use((request, response) => {
      response.status(404).json({ errors: `The sandbox doesn't implement ${request.method} ${request.path}.` });
    })
    .use(reportError);

  return createServer({ keepAliveTimeout: 60_000 }, routes).on("upgrade", (request, socket) => {
    tunnelUpgrade(platform, request, socket);
  });
}
