import { db } from "~/platform/db/client.server";
import { latestJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { requireReviewAccess } from "./set-up.server";
import { RATINGS_JOB } from "./update-ratings.server";

export interface RatingsStatus {
  /** The app keeps the ratings from the shop's first import of reviews. */
  isOn: boolean;
  isBehind: boolean;
  /** The published ones, and the products that they are of. */
  reviews: number;
  products: number;
  /** Of those products, how many show someone else's rating. */
  held: number;
  error: string | null;
}

export async function loadRatingsStatus(admin: Admin): Promise<RatingsStatus> {
  await requireReviewAccess(admin);
  const { shop } = admin;
  const last = await latestJob(shop, RATINGS_JOB);
  const [counts] = await db.$queryRaw<Omit<RatingsStatus, "error">[]>`
    SELECT count(*)::int AS reviews, count(DISTINCT "productId")::int AS products,
      (SELECT count(*)::int FROM "RatingDue" WHERE shop = ${shop} AND "isHeld") AS held,
      EXISTS (SELECT FROM "RatingDue" WHERE shop = ${shop} AND NOT "isHeld")
        OR EXISTS (SELECT FROM "Job" WHERE shop = ${shop} AND kind IN ('import', 'revert', 'restore') AND "finishedAt" IS NULL) AS "isBehind",
      EXISTS (SELECT FROM "RatedShop" WHERE shop = ${shop}) AS "isOn"
    FROM "CountedReview" WHERE shop = ${shop}`;
  const { isOn = false, isBehind = false, reviews = 0, products = 0, held = 0 } = counts ?? {};
  const refused = last && (await db.jobItem.findFirst({ where: { shop, jobId: last.id, status: "failed" } }));
  const error =
    last?.status === "cancelled" ? "The last update was cancelled." : (last?.error ?? refused?.message ?? null);
  return { isOn, isBehind: isOn && isBehind, reviews, products, held, error };
}
