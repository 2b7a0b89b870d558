import { entryWebhook, webhookFor } from "../shops/resource-webhooks.ts";
import { fillCollectionsLater } from "../shops/smart-collections.ts";
import { sendWebhook } from "../webhooks.ts";
import type { Context } from "./context.ts";

export function announceChanges({ platform, shop, changes }: Context): void {
  if (changes.keys().some(({ kind }) => kind !== "Metaobject")) void fillCollectionsLater(platform, shop);
  for (const [resource, event] of changes) {
    const webhook = resource.kind === "Metaobject" ? entryWebhook(shop, resource, event) : webhookFor(resource, event);
    if (webhook && shop.installation) void sendWebhook(platform, shop, webhook);
  }
}
