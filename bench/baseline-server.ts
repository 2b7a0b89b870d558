// The usual app proxy: a Remix route that authenticates with Shopify's library and makes one Admin query per request.
import "@shopify/shopify-app-remix/adapters/node";
import { readFileSync } from "node:fs";
import { PGlite } from "@electric-sql/pglite";
import { PrismaClient } from "@prisma/client";
import { createRequestHandler } from "@remix-run/express";
import type { LoaderFunction, ServerBuild } from "@remix-run/node";
import { ApiVersion, LogSeverity, Session } from "@shopify/shopify-api";
import { shopifyApp } from "@shopify/shopify-app-remix/server";
import { PrismaSessionStorage } from "@shopify/shopify-app-session-storage-prisma";
import express from "express";
import { PrismaPGlite } from "pglite-prisma-adapter";
import { CLIENT_ID, CLIENT_SECRET } from "../sandbox/app-config.ts";

const shop = process.env.SHOP ?? "";
const database = new PGlite();
await database.exec(readFileSync("prisma/migrations/001.do.initial.sql", "utf8"));
const sessionStorage = new PrismaSessionStorage(new PrismaClient({ adapter: new PrismaPGlite(database) }));
await sessionStorage.storeSession(
  new Session({ id: `offline_${shop}`, shop, state: "", isOnline: false, accessToken: "token" }),
);

const shopify = shopifyApp({
  apiKey: CLIENT_ID,
  apiSecretKey: CLIENT_SECRET,
  apiVersion: ApiVersion.October26,
  appUrl: "http://app.localhost",
  sessionStorage,
  logger: { level: LogSeverity.Error },
});

const loader: LoaderFunction = async ({ request }) => {
  const { admin } = await shopify.authenticate.public.appProxy(request);
  const response = await admin?.graphql('{ shop { metafield(namespace: "globals", key: "config") { value } } }');
  const { data } = (await response?.json()) as { data: { shop: { metafield: { value: string } } } };
  const { value } = data.shop.metafield;
  return new Response(value, {
    headers: { "Content-Type": "application/json", "Content-Length": String(Buffer.byteLength(value)) },
  });
};

const build = {
  routes: { proxy: { id: "proxy", path: "proxy/*", module: { loader } } },
  entry: { module: {} },
  future: {},
};
const remix = createRequestHandler({ build: build as unknown as ServerBuild, mode: "production" });
express()
  .use((request, response, next) => void remix(request, response, next))
  .listen(Number(process.env.PORT), "127.0.0.1", () => process.send?.("ready"));
