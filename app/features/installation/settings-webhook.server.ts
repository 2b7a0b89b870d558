import { db } from "~/platform/db/client.server";
import { announce } from "~/platform/db/shop-events.server";
import type { Webhook } from "~/platform/http/verify-webhook.server";
import { checkSoon } from "~/projections/page-copy/check-copy.server";
import { withEditLock } from "~/store/edit-lock.server";

/** The store's languages or its time zone may have changed. They are only read again, so a repeat does no harm. */
export async function handleSettingsWebhook({ shop }: Webhook): Promise<void> {
  await announce(shop, "settings");
  // Without the lock, a check that has already read the old settings could mark the copy as done.
  await withEditLock(shop, async () => {
    if ((await db.pageCopy.count({ where: { shop } })) > 0) await checkSoon(shop);
  });
}
