import { z } from "zod";
import { noteBulkFinish } from "~/shopify/bulk-operations.server";
import { webhookAction } from "~/web/verify-webhook.server";

const payloadShape = z.object({ admin_graphql_api_id: z.string() });

export const action = webhookAction(({ shop, payload }) => {
  noteBulkFinish(shop, payloadShape.safeParse(payload).data?.admin_graphql_api_id ?? "");
  return Promise.resolve();
});
