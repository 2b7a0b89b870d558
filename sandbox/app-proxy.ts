import { createHmac } from "node:crypto";
import { pipeline } from "node:stream/promises";
import { appConfig, CLIENT_SECRET } from "./app-config.ts";
import { forwardToApp } from "./forward.ts";
import type { ShopHandler } from "./platform.ts";
import { domainOf } from "./shops/shop.ts";

export const PROXY_PATH = `/${appConfig.app_proxy.prefix}/${appConfig.app_proxy.subpath}`;

const REMOVED_RESPONSE_HEADERS = new Set(
  `accept-patch accept-ranges connection cookie date delta-base im p3p pragma preference-applied proxy-authenticate
   public-key-pins server service-worker-allowed set-cookie trailer tk warning x-powered-by`.split(/\s+/),
);

export function proxySignature(params: URLSearchParams, secret: string): string {
  const pairs = [...new Set(params.keys())].map((name) => Buffer.from(`${name}=${params.getAll(name).join(",")}`));
  return createHmac("sha256", secret)
    .update(Buffer.concat(pairs.sort((a, b) => a.compare(b))))
    .digest("hex");
}

export const appProxy: ShopHandler = async ({ platform, shop, request, response }) => {
  if (!shop.installation?.scopes.includes("write_app_proxy")) return response.sendStatus(404);
  const { pathname, searchParams } = new URL(`http://storefront${request.url}`);
  searchParams.delete("signature");
  searchParams.set("shop", domainOf(shop));
  searchParams.set("logged_in_customer_id", "");
  searchParams.set("path_prefix", PROXY_PATH);
  searchParams.set("timestamp", String(Math.floor(Date.now() / 1000)));
  searchParams.set("signature", proxySignature(searchParams, CLIENT_SECRET));

  const { cookie, host, ...headers } = request.headers;
  const answer = await forwardToApp(platform, request, {
    path: `${appConfig.app_proxy.url}${pathname}?${searchParams.toString()}`,
    headers: { ...headers, "x-forwarded-host": domainOf(shop), "x-forwarded-for": request.socket.remoteAddress },
  });
  if (answer.headers.location ?? answer.headers["content-type"]?.startsWith("application/liquid")) {
    answer.destroy();
    return response.status(501).send("The sandbox's proxy neither follows redirects nor renders Liquid.");
  }
  const kept = Object.entries(answer.headers).filter(([name]) => !REMOVED_RESPONSE_HEADERS.has(name));
  return pipeline(answer, response.writeHead(answer.statusCode ?? 502, Object.fromEntries(kept)));
};
