import { splitKey } from "~/model/base/metafield";
import { isAnothers, isSameRating, NO_RATING, RATING_KEYS, ratingIn, writesFor } from "~/model/content/reviews/ratings";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE, ownersInBulk } from "~/platform/jobs/bulk-steps.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { latestJob, startJob } from "~/platform/jobs/jobs.server";
import { ShopifyRefused } from "~/platform/shopify/client/errors";
import { findOwnersById, type OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { inBatches } from "~/platform/shopify/queries/paging";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { commitItems } from "~/store/commit-items.server";
import { addValueItems, planOnce, type WriteCheckpoint } from "~/store/items.server";
import { valueWriter } from "~/store/metafield-writer.server";
import { subscribeToReviews } from "~/store/reviews.server";
import { MAX_READ_SINGLY, recount, recountAll, trueRatings } from "./counted-reviews.server";
import { checkRatingsLater, EVERYTHING, hasReviewAccess } from "./due.server";

interface RatingsCheckpoint extends WriteCheckpoint {
  refusal: string | undefined;
  /** The ids of the last notes that its items take into account. */
  lastOfReviews: number;
  lastOfProducts: number;
}

type RatingsJob = Job<unknown, RatingsCheckpoint>;

const OF_PRODUCTS = { subject: { startsWith: "gid:" } };

async function lastNote(shop: string): Promise<number> {
  return (await db.ratingDue.findFirst({ where: { shop, isHeld: false }, orderBy: { id: "desc" } }))?.id ?? 0;
}

async function notedUpTo(shop: string, lte: number, filter: object): Promise<Set<string>> {
  const notes = await db.ratingDue.groupBy({ by: "subject", where: { shop, isHeld: false, id: { lte }, ...filter } });
  return new Set(notes.map(({ subject }) => subject));
}

async function readReviews(job: RatingsJob, handles: string[], isWhole: boolean): Promise<void> {
  const isMany = handles.length > MAX_READ_SINGLY;
  const isConfirmed = isWhole || isMany ? await recountAll(job) : true;
  if (!isMany) await recount(job, handles);
  if (isMany || !isConfirmed) await checkRatingsLater(job.admin.shop);
}

/** Lists the writes for these products, and holds back those that show someone else's rating. */
async function planProducts(job: RatingsJob, ids: string[], products: OwnerMetafields[]): Promise<void> {
  const { shop } = job.admin;
  const ratings = await trueRatings(shop, ids);
  const { others = [], own = [] } = Object.groupBy(products, ({ metafields }) =>
    isAnothers(metafields) ? "others" : "own",
  );
  const held = others.filter(({ id, metafields }) => {
    const rating = ratings.get(id);
    return rating && !isSameRating(rating, ratingIn(metafields));
  });
  await db.$transaction([
    db.ratingDue.deleteMany({ where: { shop, isHeld: true, subject: { in: ids } } }),
    db.ratingDue.createMany({ data: held.map(({ id }) => ({ shop, subject: id, isHeld: true })) }),
  ]);
  await addValueItems(
    job,
    own.flatMap(({ id: ownerId, metafields }) =>
      writesFor(metafields, ratings.get(ownerId) ?? NO_RATING).map(([key, after]) => ({
        ownerId,
        key,
        before: metafields.get(key) ?? null,
        after,
      })),
    ),
  );
}

async function readProducts(job: RatingsJob, due: Set<string>, isWhole: boolean): Promise<void> {
  if (isWhole || due.size > MAX_READ_SINGLY)
    for await (const products of ownersInBulk(job, requireScope("product"), RATING_KEYS.map(splitKey))) {
      const ids = products.map(({ id }) => id);
      await planProducts(job, ids, products);
      for (const id of ids) due.delete(id);
    }
  // After a bulk query, what is left is deleted or too new to be listed.
  for (const ids of inBatches([...due], BATCH_SIZE))
    await planProducts(job, ids, [...(await findOwnersById(job.admin, ids, () => RATING_KEYS)).values()]);
}

/** Without the webhooks, the ratings still follow imports and the hourly check. */
async function refusalToSubscribe({ admin }: RatingsJob): Promise<string | undefined> {
  try {
    await subscribeToReviews(admin);
    return undefined;
  } catch (error) {
    if (error instanceof ShopifyRefused) return error.message;
    throw error;
  }
}

async function updateRatings(job: RatingsJob): Promise<void> {
  const { shop } = job.admin;
  await planOnce(job, async () => {
    const lastOfReviews = await lastNote(shop);
    const handles = await notedUpTo(shop, lastOfReviews, { NOT: OF_PRODUCTS });
    const isWhole = handles.delete(EVERYTHING);
    // It subscribes first, so that no change falls between the reading and the webhooks.
    const refusal = isWhole ? await refusalToSubscribe(job) : undefined;
    await readReviews(job, [...handles], isWhole);
    const lastOfProducts = await lastNote(shop);
    await readProducts(job, await notedUpTo(shop, lastOfProducts, OF_PRODUCTS), isWhole);
    await job.remember({ lastOfReviews, lastOfProducts, refusal });
  });
  await commitItems(job, valueWriter);
  const { lastOfReviews = 0, lastOfProducts = 0, refusal } = job.checkpoint;
  const OR = [{ id: { lte: lastOfReviews } }, { id: { lte: lastOfProducts }, ...OF_PRODUCTS }];
  await db.ratingDue.deleteMany({ where: { shop, isHeld: false, OR } });
  if (refusal) throw new ShopifyRefused(refusal);
}

/** Its writes follow from changes of reviews, so they aren't changes in the log themselves. */
export const RATINGS_JOB: JobKind<{ note: number }, RatingsCheckpoint> = {
  name: "ratings",
  givesWay: true,
  retentionDays: 1,
  run: updateRatings,
};

/** The background step. After a job that failed, it waits for another note, which the hourly check brings at the latest. */
export async function startRatings(shop: string): Promise<boolean> {
  const note = await lastNote(shop);
  if (note === 0) return false;
  if (!(await hasReviewAccess(shop))) {
    await db.ratingDue.deleteMany({ where: { shop, subject: { not: EVERYTHING } } });
    return false;
  }
  const last = await latestJob(shop, RATINGS_JOB);
  if (last && last.status !== "done" && (JSON.parse(last.input) as { note: number }).note >= note) return false;
  await startJob({ shop }, RATINGS_JOB, "Update ratings", { note });
  return true;
}
