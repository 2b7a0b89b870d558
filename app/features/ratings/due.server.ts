// A change only leaves a note here. The job in `update-ratings.server.ts` reads Shopify, and writes what differs.
import { REVIEW_ACCESS } from "~/model/content/reviews/review-type";
import { db } from "~/platform/db/client.server";
import { sharedTime, wakeShop, wakeShopAt } from "~/platform/jobs/queue.server";

export const EVERYTHING = "*";
/** A wake of this lane asks for a check of everything. */
export const RATINGS_LANE = "ratings";

const LAG_MS = 60_000;

/** It goes by the stored session, so that a shop without reviews pays no call to Shopify for them. */
export async function hasReviewAccess(shop: string): Promise<boolean> {
  return (await db.session.count({ where: { shop, scope: { contains: REVIEW_ACCESS } } })) > 0;
}

/** It does nothing in a shop whose ratings the app doesn't keep. */
export async function noteDue(shop: string, subjects: string[]): Promise<void> {
  const noted = await db.$executeRaw`
    INSERT INTO "RatingDue" (shop, subject)
    SELECT shop, json_array_elements_text(${JSON.stringify(subjects)}::text::json) FROM "RatedShop" WHERE shop = ${shop}`;
  if (noted > 0) await wakeShop(shop);
}

/** Someone may have changed their ratings, which matters only for those that have reviews. */
export async function noteProducts(shop: string, ids: string[]): Promise<void> {
  const noted = await db.$executeRaw`
    INSERT INTO "RatingDue" (shop, subject) SELECT DISTINCT shop, "productId" FROM "CountedReview"
    WHERE shop = ${shop} AND "productId" IN (SELECT json_array_elements_text(${JSON.stringify(ids)}::text::json))`;
  if (noted > 0) await wakeShop(shop);
}

export async function keepRatings(shop: string): Promise<void> {
  const { count } = await db.ratedShop.createMany({ data: { shop }, skipDuplicates: true });
  if (count > 0) await noteDue(shop, [EVERYTHING]);
}

/** By then, Shopify's list of reviews has caught up. Calls within the same minute make one check. */
export function checkRatingsLater(shop: string): Promise<void> {
  return wakeShopAt(shop, sharedTime(LAG_MS), RATINGS_LANE);
}

/** It finds what a lost webhook would have told. */
export async function checkAllRatings(): Promise<void> {
  for (const { shop } of await db.ratedShop.findMany()) await noteDue(shop, [EVERYTHING]);
}
