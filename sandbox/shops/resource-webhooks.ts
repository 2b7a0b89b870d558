import type { Webhook } from "../webhooks.ts";
import { OTHER_APP_ID } from "../app-config.ts";
import { definitionOfType } from "./metaobjects.ts";
import { gid, isOnStorefront, numericId, timestamp, type Metaobject, type Resource, type ShopData } from "./shop.ts";
import { categoryOf } from "./categories.ts";

export type ResourceEvent = "create" | "update" | "delete";

const DETAILED_VARIANTS = 100;

/** The webhook that Shopify sends about a resource, if it has a topic for that kind. */
export function webhookFor(resource: Resource, event: ResourceEvent): Webhook | undefined {
  if (resource.kind !== "Product" && resource.kind !== "Collection") return undefined;
  const topic = `${resource.kind.toLowerCase()}s/${event}`;
  const id = numericId(resource.id);
  if (event === "delete") return { topic, payload: { id } };

  const category = resource.kind === "Product" ? categoryOf(resource) : null;
  return {
    topic,
    payload: {
      id,
      admin_graphql_api_id: resource.id,
      handle: resource.handle,
      title: resource.title,
      ...("status" in resource && {
        status: resource.status.toLowerCase(),
        vendor: resource.vendor,
        product_type: resource.productType,
        tags: resource.tags.join(", "),
        category: category && { admin_graphql_api_id: category.id, name: category.name, full_name: category.fullName },
        variants: resource.variantIds.slice(0, DETAILED_VARIANTS).map((variantId) => ({ id: numericId(variantId) })),
        variant_gids: resource.variantIds.map((variantId) => ({
          admin_graphql_api_id: variantId,
          updated_at: timestamp(),
        })),
      }),
      published_at: isOnStorefront(resource) ? timestamp() : null,
      updated_at: timestamp(),
    },
  };
}

/** An app hears of an entry only if it has subscribed to that topic for the entry's type. */
export function entryWebhook(shop: ShopData, entry: Metaobject, event: ResourceEvent): Webhook | undefined {
  const { id, type, handle, appId = OTHER_APP_ID } = entry;
  const subscription = shop.installation?.subscriptions?.find(
    ({ topic, filter }) => topic === `METAOBJECTS_${event.toUpperCase()}` && filter === `type:${type}`,
  );
  if (!subscription) return undefined;
  const details = event !== "delete" && {
    created_at: entry.createdAt,
    updated_at: entry.updatedAt,
    definition_id: definitionOfType(shop, type)?.id,
    fields: entry.values,
    created_by_staff_id: null,
    capabilities: { publishable: { status: entry.status.toLowerCase() } },
  };
  const payload = { id, type, handle, created_by_app_id: gid("ApiClient", appId), ...details };
  return { topic: `metaobjects/${event}`, payload, uri: subscription.uri };
}
