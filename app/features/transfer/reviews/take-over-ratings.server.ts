import { z } from "zod";
import { trueRatings } from "~/features/ratings/counted-reviews.server";
import { requireReviewAccess } from "~/features/ratings/set-up.server";
import { answerShape } from "~/model/base/answer-shape";
import { countOf } from "~/model/base/count-of";
import { InvalidInput } from "~/model/base/errors";
import type { Conversion } from "~/model/base/interruptions";
import type { JobView } from "~/model/base/job";
import { describeRating, RATING_KEYS, ratingIn, writesFor } from "~/model/content/reviews/ratings";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { findOwnersById } from "~/platform/shopify/owners/owner-queries.server";
import { inBatches } from "~/platform/shopify/queries/paging";
import { requireConfirmation } from "~/store/questions.server";
import { startRestore } from "../restore-backup.server";

export const takeOverShape = z.object({ answer: answerShape });

const MAX_LISTED = 100;

async function compare(admin: Admin, ids: string[]): Promise<Conversion[]> {
  const ratings = await trueRatings(admin.shop, ids);
  const products = await findOwnersById(admin, ids, () => RATING_KEYS);
  return [...products.values()].flatMap(({ id, title, handle, metafields }) => {
    const rating = ratings.get(id);
    return rating
      ? {
          label: `${title} (${handle ?? ""})`,
          before: describeRating(ratingIn(metafields)),
          after: describeRating(rating),
        }
      : [];
  });
}

/** It is a change of its own, whose Undo gives the products their former ratings. The API is asked no question. */
export async function takeOverRatings(admin: Admin, asked?: z.infer<typeof takeOverShape>): Promise<JobView> {
  await requireReviewAccess(admin);
  const { shop } = admin;
  const held = await db.ratingDue.findMany({ where: { shop, isHeld: true }, orderBy: { subject: "asc" } });
  const ids = held.map(({ subject }) => subject);
  if (ids.length === 0) throw new InvalidInput({ "": "No product with reviews shows a rating from another app." });
  const title = `Take over the ${ids.length === 1 ? "rating" : "ratings"} of ${countOf(ids.length, "product")}`;
  if (asked) {
    const notes = [
      "From now on, each shows the average and the count of its published reviews in this store.",
      "Switch off the ratings in your other review app first. If it writes one again, this app leaves that product alone and asks again.",
      ...(ids.length > MAX_LISTED ? [`Only the first ${MAX_LISTED} are listed.`] : []),
    ];
    const conversions = await compare(admin, ids.slice(0, MAX_LISTED));
    const question = { title: `${title}?`, notes, decisions: [], conversions, confirmLabel: "Take over" };
    requireConfirmation(ids, question, asked.answer);
  }
  return startRestore(admin, title, { areRatings: true }, async (wanted) => {
    for (const batch of inBatches(ids, BATCH_SIZE))
      for (const [ownerId, rating] of await trueRatings(shop, batch))
        for (const [key, value] of writesFor(new Map(), rating)) await wanted.push({ ownerId, key, value });
  });
}
