import { Refusal } from "~/model/base/errors";
import { REVIEW, REVIEW_ACCESS } from "~/model/content/reviews/review-type";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { findMetaobjectType } from "~/platform/shopify/custom-data/custom-definitions.server";
import { enableReviews, reviewSubscriptions } from "~/store/reviews.server";
import { hasReviewAccess, keepRatings } from "./due.server";

export async function requireReviewAccess({ shop }: Admin): Promise<void> {
  if (await hasReviewAccess(shop)) return;
  const message = `Reviews are off. They need the access scope ${REVIEW_ACCESS}, which Shopify grants only to apps that it has approved for reviews. Ask whoever hosts this app.`;
  throw new Refusal(403, "forbidden", message);
}

/** A shop's first import of reviews starts it. The first check of the ratings subscribes to the webhooks. */
export async function setUpReviews(admin: Admin): Promise<void> {
  if (!(await findMetaobjectType(admin, REVIEW.type))) await enableReviews(admin);
  await keepRatings(admin.shop);
}

/** The subscriptions outlive the app's database. An uninstall ends them, since another app may do the job by then. */
export async function rediscoverRatings(admin: Admin): Promise<void> {
  if ((await hasReviewAccess(admin.shop)) && (await reviewSubscriptions(admin)).length > 0)
    await keepRatings(admin.shop);
}
