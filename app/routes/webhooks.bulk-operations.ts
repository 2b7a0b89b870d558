import { z } from "zod";
import { announce } from "~/platform/db/shop-events.server";
import { webhookAction } from "~/platform/http/verify-webhook.server";

const payloadShape = z.object({ admin_graphql_api_id: z.string() });

export const action = webhookAction(({ shop, payload }) =>
  announce(shop, "bulk", [payloadShape.safeParse(payload).data?.admin_graphql_api_id ?? ""]),
);
