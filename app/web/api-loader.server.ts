import type { LoaderFunction } from "@remix-run/node";
import { InvalidInput } from "~/model/errors";
import { Interrupted } from "~/model/interruptions";
import { api } from "~/shopify.server";
import type { Admin } from "~/shopify/gateway.server";
import type { Place } from "./admin-loader.server";
import { asMerchant, describeFailure } from "./as-merchant.server";

const CODES: Record<number, string> = {
  400: "invalid",
  401: "unauthorized",
  404: "not_found",
  405: "method_not_allowed",
  502: "shopify_refused",
  503: "unavailable",
};

export function apiError(
  status: number,
  message: string,
  place: string | null = null,
  headers?: HeadersInit,
): Response {
  return Response.json({ error: { code: CODES[status] ?? "internal", message, place } }, { status, headers });
}

const unauthorized = (): Response =>
  apiError(401, "Send a session token that is still valid, as `Authorization: Bearer …`.", "Authorization");

function failureResponse(error: unknown): Response {
  if (error instanceof Response && error.status < 500) return unauthorized();
  if (error instanceof InvalidInput) return apiError(400, error.message, Object.keys(error.errors)[0]);
  if (error instanceof Interrupted)
    return apiError(503, "The store's references are still being read. Try again shortly.", null, {
      "Retry-After": "5",
    });
  const { status, message } = describeFailure(error);
  return apiError(status, message, status === 404 ? "path" : null);
}

/** A read under /api/v1. `read` gives the answer, or a whole response. */
export function apiLoader(read: (admin: Admin, place: Place) => Promise<object>): LoaderFunction {
  return async ({ request, params }) => {
    const token = /^Bearer (\S+)$/i.exec(request.headers.get("Authorization") ?? "")?.[1] ?? "";
    if (!(await api.session.decodeSessionToken(token).catch(() => undefined))) return unauthorized();
    const url = new URL(request.url);
    // The Shopify library turns away callers that look like programs, so it is shown the token alone.
    const bare = new Request(url.origin + url.pathname, { headers: { Authorization: `Bearer ${token}` } });
    return asMerchant(bare, (admin) => read(admin, { params, search: url.searchParams })).then(
      (answer) =>
        answer instanceof Response ? answer : Response.json(answer, { headers: { "Cache-Control": "no-store" } }),
      failureResponse,
    );
  };
}

export function refuseWrites(): Response {
  return apiError(405, "This route takes only GET.", "method", { Allow: "GET" });
}
