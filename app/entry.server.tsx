import type { EntryContext } from "@remix-run/node";
import { RemixServer } from "@remix-run/react";
import { renderToString } from "react-dom/server";
import { shopify } from "./shopify.server";

// What server/main.ts needs from the build, which must share these modules' state with the routes.
export { config } from "./config.server";
export { shutDown, startBackgroundWork } from "./background.server";
export { log } from "./log.server";
export { replayWarmAnswer } from "./storefront/reply-cache.server";

export default function handleRequest(
  request: Request,
  status: number,
  headers: Headers,
  context: EntryContext,
): Response {
  shopify.addDocumentResponseHeaders(request, headers);
  headers.set("Content-Type", "text/html; charset=utf-8");
  headers.set("Cache-Control", "no-store");
  const markup = renderToString(<RemixServer context={context} url={request.url} />);
  return new Response(`<!doctype html>${markup}`, { status, headers });
}
