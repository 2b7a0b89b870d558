import { webhookFor } from "../shops/resource-webhooks.ts";
import { fillCollectionsLater } from "../shops/smart-collections.ts";
import { sendWebhook } from "../webhooks.ts";
import type { Context } from "./context.ts";

export function announceChanges({ platform, shop, changes }: Context): void {
  if (changes.size > 0) void fillCollectionsLater(platform, shop);
  for (const [resource, event] of changes) {
    const webhook = webhookFor(resource, event);
    if (webhook && shop.installation) void sendWebhook(platform, shop, webhook);
  }
}
