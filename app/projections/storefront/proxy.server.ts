import { log } from "~/platform/runtime/log.server";
import { NotAuthorized, ShopifyUnavailable } from "~/platform/shopify/errors";
import { BadProxyRequest, findEndpoint } from "./endpoints.server";
import { logRefusedSignature } from "./proxy-signature-log.server";
import { replyTo, signedQuery } from "./reply-cache.server";
import { StorefrontBusy } from "./storefront-budget.server";

function failure(status: number, code: string, message: string, headers?: Record<string, string>): Response {
  return Response.json({ error: { code, message } }, { status, headers: { "Cache-Control": "no-store", ...headers } });
}

function failureFor(error: unknown, shop: string): Response {
  const retrySoon = { "Retry-After": "5" };
  if (error instanceof BadProxyRequest) return failure(400, "bad_request", error.message);
  if (error instanceof NotAuthorized)
    return failure(404, "not_installed", "Open Global Fields in the store's admin first.");
  if (error instanceof StorefrontBusy) return failure(429, "busy", "Too many lookups. Try again shortly.", retrySoon);
  if (!(error instanceof ShopifyUnavailable)) log.error({ shop, err: error }, "The proxy failed");
  return failure(503, "unavailable", "This content can't be loaded right now. Try again shortly.", retrySoon);
}

export async function respondToProxy(request: Request, path: string): Promise<Response> {
  const { search } = new URL(request.url);
  const query = signedQuery(search);
  if (!query) {
    logRefusedSignature(search);
    return failure(400, "bad_signature", "The signature is missing, wrong or more than 90 seconds old.");
  }
  if (!["GET", "HEAD"].includes(request.method)) return failure(405, "read_only", "Use GET.", { Allow: "GET, HEAD" });
  const answer = findEndpoint(path);
  if (!answer) return failure(404, "not_found", "The proxy serves /config and /references.");
  try {
    const reply = await replyTo(answer, query);
    const { body, ...init } = reply.represent(
      request.headers.get("Accept-Encoding"),
      request.headers.get("If-None-Match"),
    );
    return new Response(body as Uint8Array<ArrayBuffer> | undefined, init);
  } catch (error) {
    return failureFor(error, query.shop);
  }
}
