// The app's list of the published reviews, from which the averages are worked out.
import { dequal } from "dequal";
import { ratingOf, type Rating } from "~/model/content/reviews/ratings";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE, queryInBulk } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import {
  ALL_REVIEWS_QUERY,
  countedAmong,
  findCountedReviews,
  type CountedReview,
  type ReviewLine,
} from "~/platform/shopify/custom-data/reviews.server";
import { inBatches } from "~/platform/shopify/queries/paging";

/** Reading more than this many one by one would use up the shop's rate limit. */
export const MAX_READ_SINGLY = 250;
const PAGE_SIZE = 5000;

/** Their products are noted in the same transaction, so a crash can't leave one with an old rating. */
async function replace(shop: string, handles: string[], reviews: CountedReview[]): Promise<void> {
  const where = { shop, handle: { in: handles } };
  const products = new Set([...(await db.countedReview.findMany({ where })), ...reviews].map((own) => own.productId));
  await db.$transaction([
    db.countedReview.deleteMany({ where }),
    db.countedReview.createMany({ data: reviews.map((review) => ({ ...review, shop })) }),
    db.ratingDue.createMany({ data: [...products].map((subject) => ({ shop, subject })) }),
  ]);
}

export async function recount({ admin }: Job, handles: string[]): Promise<void> {
  if (handles.length > 0) await replace(admin.shop, handles, await findCountedReviews(admin, handles));
}

/** By handle, each review that Shopify's list has otherwise than the app's. Null is for one that no longer counts. */
async function listDifferences(job: Job): Promise<Map<string, CountedReview | null>> {
  const { shop } = job.admin;
  const differing = new Map<string, CountedReview | null>();
  for await (const lines of queryInBulk<ReviewLine>(job, "Reading reviews", ALL_REVIEWS_QUERY))
    for (const review of countedAmong(lines)) differing.set(review.handle, review);
  for (let after: string | undefined = ""; after !== undefined;) {
    const page: CountedReview[] = await db.countedReview.findMany({
      where: { shop, handle: { gt: after } },
      omit: { shop: true },
      orderBy: { handle: "asc" },
      take: PAGE_SIZE,
    });
    for (const known of page)
      if (dequal(differing.get(known.handle), known)) differing.delete(known.handle);
      else if (!differing.has(known.handle)) differing.set(known.handle, null);
    after = page[PAGE_SIZE - 1]?.handle;
  }
  return differing;
}

/** Shopify's list may lag, so a few differences are confirmed singly. False where there were too many for that. */
export async function recountAll(job: Job): Promise<boolean> {
  const differing = await listDifferences(job);
  const isFew = differing.size <= MAX_READ_SINGLY;
  for (const handles of inBatches([...differing.keys()], BATCH_SIZE))
    await (isFew
      ? recount(job, handles)
      : replace(
          job.admin.shop,
          handles,
          handles.flatMap((handle) => differing.get(handle) ?? []),
        ));
  return isFew;
}

/** By product, for those that have a published review. */
export async function trueRatings(shop: string, productIds: string[]): Promise<Map<string, Rating>> {
  const groups = await db.countedReview.groupBy({
    by: "productId",
    where: { shop, productId: { in: productIds } },
    _sum: { stars: true },
    _count: true,
  });
  return new Map(groups.map(({ productId, _sum, _count }) => [productId, ratingOf(_sum.stars ?? 0, _count)]));
}
