import type { Server } from "node:http";
import type { ServerBuild } from "@remix-run/node";
import compression from "compression";
import express, { type RequestHandler } from "express";
import type * as Entry from "../app/entry.server.tsx";

export type AppBuild = ServerBuild & { entry: { module: typeof Entry } };

export interface LoadedApp {
  build: AppBuild;
  /** The build to answer with. It differs from `build` only after a hot reload. */
  latestBuild: AppBuild | (() => Promise<AppBuild>);
  assets: RequestHandler[];
}

export async function loadBuiltApp(): Promise<LoadedApp> {
  const build = (await import(new URL("../build/server/index.js", import.meta.url).href)) as AppBuild;
  const fingerprinted = express
    .Router()
    .use("/assets", express.static("build/client/assets", { immutable: true, maxAge: "1y" }));
  return { build, latestBuild: build, assets: [compression(), fingerprinted, express.static("build/client")] };
}

export async function loadWatchedApp(server: Server): Promise<LoadedApp> {
  const { createServer } = await import("vite");
  const appUrl = URL.parse(process.env.SHOPIFY_APP_URL ?? process.env.APP_URL ?? "");
  const vite = await createServer({
    // Hot reloading shares the app's port, the only one that a tunnel carries.
    server: {
      middlewareMode: true,
      hmr: { server },
      allowedHosts: appUrl ? [appUrl.hostname] : [],
      fs: { allow: ["app", "node_modules", ".cache/graphiql", "extensions/theme", "docs/merchants"] },
    },
  });
  const latestBuild = async (): Promise<AppBuild> =>
    (await vite.ssrLoadModule("virtual:remix/server-build")) as AppBuild;
  return { build: await latestBuild(), latestBuild, assets: [vite.middlewares] };
}
