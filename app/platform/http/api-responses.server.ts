import { InvalidInput, Refusal } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import type { JobView } from "~/model/base/job";
import { config } from "~/platform/runtime/config.server";
import { describeFailure } from "./as-merchant.server";

export const API_ROOT = "/api/v1";

export const apiUrl = (): string => new URL(API_ROOT, config.SHOPIFY_APP_URL).href;

const CODES: Record<number, string> = { 404: "not_found", 502: "shopify_refused", 503: "unavailable" };

export const UNAUTHORIZED = new Refusal(
  401,
  "unauthorized",
  "Send an API key, or a session token that is still valid, as `Authorization: Bearer …`.",
  "Authorization",
);

export function apiError(
  { status, code, message, place, choices }: Pick<Refusal, "status" | "code" | "message" | "place" | "choices">,
  headers?: HeadersInit,
): Response {
  return Response.json({ error: { code, message, place, choices } }, { status, headers });
}

export function accepted(job: JobView): Response {
  return Response.json({ job }, { status: 202, headers: { Location: `/api/v1/jobs/${job.id}` } });
}

export function jobFailed({ id, error }: JobView): Refusal {
  return new Refusal(409, "job_failed", `The job ${id} didn't finish. ${error ?? "It was cancelled."}`);
}

export function failureResponse(error: unknown): Response {
  if (error instanceof Refusal) return apiError(error);
  if (error instanceof Response && error.status < 500) return apiError(UNAUTHORIZED);
  if (error instanceof InvalidInput)
    return apiError({
      status: 400,
      code: "invalid",
      message: error.message,
      place: Object.keys(error.errors)[0] || null,
    });
  if (error instanceof Interrupted) {
    const message = "The store's references are still being read. Try again shortly.";
    return apiError({ status: 503, code: "unavailable", message, place: null }, { "Retry-After": "5" });
  }
  const { status, message } = describeFailure(error);
  return apiError({ status, code: CODES[status] ?? "internal", message, place: status === 404 ? "path" : null });
}
