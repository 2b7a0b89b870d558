import type { EntryContext } from "@remix-run/node";
import { isRouteErrorResponse, RemixServer } from "@remix-run/react";
import { renderToString } from "react-dom/server";
import { projectSearch } from "~/features/search/projection.server";
import { rediscoverShop } from "./background.server";
import { COMMIT_PATH } from "./commit-path.server";
import { projectEvents } from "./features/events/projection.server";
import { projectMirror } from "./features/mirror/projection.server";
import { projectRatings } from "./features/ratings/projection.server";
import { projectRules } from "./features/rules/projection.server";
import { findPreview } from "./features/schedules/preview.server";
import { projectSchedules } from "./features/schedules/projection.server";
import { projectTypedSchema } from "./features/typed-graphql/projection.server";
import { onTokenExchange } from "./platform/http/as-merchant.server";
import { log } from "./platform/runtime/log.server";
import { shopify } from "./platform/shopify/client/shopify.server";
import { projectCustomerForm } from "./projections/customer-form/projection.server";
import { projectHistory } from "./projections/history/projection.server";
import { checkIfBehind } from "./projections/page-copy/check-copy.server";
import { projectPageCopy } from "./projections/page-copy/projection.server";
import { setPreviewFinder } from "./projections/storefront/endpoints.server";
import { projectStorefront } from "./projections/storefront/projection.server";
import { onSnapshotRefresh } from "./projections/storefront/snapshot-store.server";
import { projectUsage } from "./projections/usage/projection.server";
import { setCommitPath } from "./store/commit.server";
import { setProjections } from "./store/events.server";

// What server/main.ts needs from the build, which must share these modules' state with the routes.
export { config } from "./platform/runtime/config.server";
export { readinessError, startBackgroundWork } from "./background.server";
export { closeDatabase } from "./platform/db/client.server";
export { pauseQueue as pauseBackgroundWork } from "./platform/jobs/queue.server";
export { log };
export { startMetrics } from "./platform/metrics/metrics.server";
export { FRONT_SETTINGS } from "./projections/storefront/proxy.server";
export { observeRequest } from "./platform/http/observe-request.server";
export { receiveResourceWebhook } from "./store/resource-webhooks.server";

// Usage is first, since it may find an earlier change from outside. The mirror is last, since it may wait.
setProjections([
  projectUsage,
  projectStorefront,
  projectPageCopy,
  projectHistory,
  projectCustomerForm,
  projectRules,
  projectSchedules,
  projectTypedSchema,
  projectSearch,
  projectRatings,
  projectEvents,
  projectMirror,
]);
onSnapshotRefresh(checkIfBehind);
setPreviewFinder(findPreview);
onTokenExchange(rediscoverShop);
setCommitPath(COMMIT_PATH);

/** Remix would print the error as it is, and for an unknown route the whole address. */
export function handleError(error: unknown, { request }: { request: Request }): void {
  if (!request.signal.aborted && !isRouteErrorResponse(error)) log.error({ err: error }, "A request failed");
}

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
