import "@shopify/shopify-app-remix/adapters/node";
import { ApiVersion, LogSeverity, shopifyApi, type Shopify } from "@shopify/shopify-api";
import { AppDistribution, shopifyApp } from "@shopify/shopify-app-remix/server";
import { z } from "zod";
import { config } from "~/platform/runtime/config.server";
import { db } from "~/platform/db/client.server";
import { EncryptedSessionStorage } from "~/platform/db/session-storage.server";
import { log } from "~/platform/runtime/log.server";
import { API_VERSION } from "./api-version";

const settings = {
  apiKey: config.SHOPIFY_API_KEY,
  apiSecretKey: config.SHOPIFY_API_SECRET,
  apiVersion: z.enum(ApiVersion).parse(API_VERSION),
  logger: {
    // At debug level the library logs session tokens.
    level: LogSeverity.Warning,
    log: (_severity: LogSeverity, message: string) => {
      log.warn(message);
    },
  },
};

export const sessionStorage = new EncryptedSessionStorage(db);

/** The shops whose session token has just been exchanged for an access token. */
export const justAuthorized = new Set<string>();

export const shopify = shopifyApp({
  ...settings,
  appUrl: config.SHOPIFY_APP_URL,
  sessionStorage,
  hooks: { afterAuth: ({ session }) => void justAuthorized.add(session.shop) },
  distribution: AppDistribution.AppStore,
  future: { unstable_newEmbeddedAuthStrategy: true, expiringOfflineAccessTokens: true },
});

/** The layer beneath, for what the Remix package does only together with an unlocked token refresh. */
export const api: Shopify = shopifyApi({
  ...settings,
  hostName: new URL(config.SHOPIFY_APP_URL).host,
  isEmbeddedApp: true,
  _logDisabledFutureFlags: false,
});
