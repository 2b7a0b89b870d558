import type { Request, Response } from "express";
import type { Shop, ShopRegistry } from "./shops/shop-registry.ts";

export interface Platform {
  shops: ShopRegistry;
  port: number;
  appPort: number;
}

export type ShopHandler = (call: { platform: Platform; shop: Shop; request: Request; response: Response }) => unknown;

/** The address of a shop, or of `app` (the tunnel to the app) or `cdn`. */
export function originOf(platform: Pick<Platform, "port">, subdomain: string): string {
  return `http://${subdomain}.localhost:${platform.port}`;
}

export function appOrigin(platform: Platform): string {
  return `http://127.0.0.1:${platform.appPort}`;
}
