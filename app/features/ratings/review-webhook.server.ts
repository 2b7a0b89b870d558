import { z } from "zod";
import { ENTRY_HANDLE } from "~/model/content/custom-data/custom-fields";
import { REVIEW } from "~/model/content/reviews/review-type";
import { db } from "~/platform/db/client.server";
import { writtenTogether } from "~/platform/db/write-together";
import type { Webhook } from "~/platform/http/verify-webhook.server";
import { noteDue } from "./due.server";

const payloadShape = z.object({
  id: z.string().regex(/^gid:\/\/shopify\/Metaobject\/\d+$/),
  type: z.literal(REVIEW.type),
  handle: z.string().regex(ENTRY_HANDLE),
});

const note = writtenTogether<z.infer<typeof payloadShape>>(async (shop, reviews) => {
  // A review may have been counted under another handle.
  const known = await db.countedReview.findMany({ where: { shop, entryId: { in: reviews.map(({ id }) => id) } } });
  await noteDue(shop, [...new Set([...reviews, ...known].map(({ handle }) => handle))]);
});

/** Deliveries come in any order, so the review is read again, and the payload's fields are left unread. */
export async function handleReviewWebhook({ shop, payload }: Webhook): Promise<void> {
  const { data } = payloadShape.safeParse(payload);
  if (data) await note(shop, data);
}
