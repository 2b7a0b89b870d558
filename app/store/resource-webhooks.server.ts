import { z } from "zod";
import { announce } from "~/platform/db/shop-events.server";
import { writtenTogether } from "~/platform/db/write-together";
import type { Webhook } from "~/platform/http/verify-webhook.server";
import { requireScope, SCOPES } from "~/platform/shopify/scopes.server";
import { dropChangedOwners, type OwnerChange } from "~/projections/storefront/owner-store.server";
import { noteChangedOwners } from "~/projections/usage/changed-owners.server";

const payloadShape = z.object({
  id: z.union([z.number(), z.string()]),
  handle: z.string().optional(),
  status: z.string().optional(),
  published_at: z.string().nullish(),
  variants: z.array(z.object({ id: z.union([z.number(), z.string()]) })).default([]),
});

// An import of 100,000 products brings as many webhooks.
const noteChanges = writtenTogether<OwnerChange[]>(async (shop, deliveries) => {
  const changes = deliveries.flat();
  await announce(
    shop,
    "resources",
    deliveries.flatMap(([resource]) => resource?.id ?? []),
  );
  await dropChangedOwners(shop, changes);
  await noteChangedOwners(
    shop,
    changes.map(({ id }) => id),
  );
});

/** It only ever marks things to be read again, so a repeated or late delivery does no harm. */
export async function handleResourceWebhook({ shop, topic, payload }: Webhook): Promise<void> {
  const scope = SCOPES.find(
    ({ connection }) => connection && topic.replaceAll(/_[A-Z]+$|_/g, "") === connection.toUpperCase(),
  );
  const { data } = payloadShape.safeParse(payload);
  if (!scope || !data) return;
  const isHidden =
    topic.endsWith("_DELETE") || data.published_at === null || ["draft", "archived"].includes(data.status ?? "");
  const id = `gid://shopify/${scope.typeName}/${data.id}`;
  const variants = data.variants.map((variant) => ({
    scope: requireScope("variant"),
    id: `gid://shopify/ProductVariant/${variant.id}`,
    handle: String(variant.id),
  }));
  await noteChanges(
    shop,
    [{ scope, id, handle: data.handle }, ...variants].map((owner) => ({ ...owner, mayBeVisible: !isHidden })),
  );
}
