import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import express, { Router } from "express";
import type { Platform } from "../platform.ts";
import { EXTENSION_ROOT } from "../storefront/extension.ts";
import { downloadRoutes } from "./downloads.ts";
import { fileRoutes } from "./file-routes.ts";
import { drawPicture } from "./pictures.ts";

function adminFile(name: string): string {
  return fileURLToPath(new URL(`../admin/browser/${name}`, import.meta.url));
}

function bundle(name: string): string {
  const { outputFiles } = buildSync({ entryPoints: [adminFile(name)], bundle: true, write: false, target: "es2022" });
  return outputFiles.map((file) => file.text).join("");
}

/** Stands for cdn.shopify.com. */
export function cdnRoutes(platform: Platform): Router {
  const [appBridge, adminScript] = [bundle("app-bridge.ts"), bundle("admin.ts")];
  return Router()
    .use((_request, response, next) => {
      response.set("Access-Control-Allow-Origin", "*");
      next();
    })
    .get("/shopifycloud/app-bridge.js", (_request, response) => response.type("js").send(appBridge))
    .use(fileRoutes(platform), downloadRoutes())
    .use("/extension", express.static(`${EXTENSION_ROOT}/assets`))
    .get("/admin.js", (_request, response) => response.type("js").send(adminScript))
    .get("/admin.css", (_request, response) => response.type("css").send(bundle("admin.css")))
    .get("/static/fonts/inter/v4/styles.css", (_request, response) =>
      response.type("css").send("/* Polaris falls back to the system's fonts. */"),
    )
    .get("/pictures/:name.svg", (request, response) => {
      const picture = drawPicture(request.params.name);
      return picture ? response.type("svg").send(picture) : response.sendStatus(404);
    });
}
