import { print } from "graphql";
import { InvalidInput } from "~/model/base/errors";
import { MAX_METAFIELDS_PER_WRITE } from "~/model/base/metafield";
import type { ShopState } from "~/model/content/shop-state";
import { entryLabels } from "~/model/content/targets";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { BATCH_SIZE, watchBulk } from "~/platform/jobs/bulk-steps.server";
import { Cancelled, type Job } from "~/platform/jobs/run-job.server";
import { awaitBulk, bulkLines, jsonLines, startBulkMutation } from "~/platform/shopify/bulk-operations.server";
import { StaleWrite } from "~/platform/shopify/errors";
import { inBatches } from "~/platform/shopify/paging";
import { loadShopState } from "~/platform/shopify/read-metafields.server";
import { SET_METAFIELDS_QUIETLY, setInputOf, setMetafields } from "~/platform/shopify/writes/metafields.server";
import { recordJob } from "~/projections/history/record.server";
import { eachItemBatch, type Item } from "./items.server";
import { changeFor, finishItems, settleItems } from "./metafield-writer.server";

const STEP = "Updating references";
// Up to this many are quicker to write directly than to upload.
const MAX_DIRECT = 250;
// The bulk operation itself may be what keeps failing.
const MAX_BULK_ATTEMPTS = 3;
const MAX_PER_BULK = 25_000;
// Shopify takes 100 MB.
const MAX_BULK_BYTES = 20_000_000;
const READ_SIZE = 500;

async function writeDirectly(job: Job, state: ShopState, items: Item[]): Promise<void> {
  try {
    await setMetafields(job.admin, items.map(changeFor));
  } catch (error) {
    if (!(error instanceof StaleWrite || error instanceof InvalidInput)) throw error;
    // The write is all or nothing, so each is tried alone to find the one at fault.
    if (items.length > 1) for (const item of items) await writeDirectly(job, state, [item]);
    else await settleItems(job, state, items, storable(error.message) || "Shopify refused the write.");
    return;
  }
  await finishItems(job, state, items);
}

interface ResultLine {
  __lineNumber: number;
  data?: { metafieldsSet?: { userErrors: unknown[] } | null } | null;
}

const pendingItems = (job: Job): AsyncGenerator<Item[]> =>
  eachItemBatch({ ...job.items, status: "pending" }, READ_SIZE);

/** The lines of one bulk mutation, and the item that each is for. Only the ids stay in memory. */
async function nextUpload(job: Job): Promise<{ ids: number[]; parts: Blob[] }> {
  const [ids, parts] = [[] as number[], [] as Blob[]];
  let bytes = 0;
  for await (const items of pendingItems(job)) {
    for (const batch of inBatches(items, MAX_METAFIELDS_PER_WRITE)) {
      const part = jsonLines(batch.map((item) => ({ metafields: [setInputOf(changeFor(item))] })));
      ids.push(...batch.map(({ id }) => id));
      parts.push(part);
      if (ids.length >= MAX_PER_BULK || (bytes += part.size) >= MAX_BULK_BYTES) return { ids, parts };
    }
  }
  return { ids, parts };
}

/** Gives the id of the last item that it tried. Those that Shopify didn't write stay pending. */
async function writeInBulk(job: Job, state: ShopState, report: (count?: number) => Promise<void>): Promise<number> {
  const { ids, parts } = await nextUpload(job);
  const bulkId = await startBulkMutation(job.admin, print(SET_METAFIELDS_QUIETLY), parts.splice(0));
  if (!bulkId) return Infinity;
  await job.remember({ bulkId });
  const written = new Set<number | undefined>();
  for await (const line of bulkLines<ResultLine>(await watchBulk(job, bulkId, report))) {
    if (line.data?.metafieldsSet?.userErrors.length === 0) written.add(ids[line.__lineNumber]);
  }
  const [lastId, emptied] = [ids.at(-1) ?? 0, [] as Item[]];
  for await (const items of pendingItems(job)) {
    const landed = items.filter(({ id }) => written.has(id));
    emptied.push(...landed.filter(({ after }) => !after));
    await finishItems(
      job,
      state,
      landed.filter(({ after }) => after),
    );
    if ((items.at(-1)?.id ?? 0) >= lastId) break;
  }
  await finishItems(job, state, emptied);
  await job.remember({ bulkId: undefined });
  return lastId;
}

/** After an interruption, reads which writes had landed, so that none is sent again. */
async function findWhatLanded(job: Job, state: ShopState): Promise<void> {
  if (job.checkpoint.bulkId) await awaitBulk(job.admin, job.checkpoint.bulkId);
  let left = MAX_PER_BULK;
  for await (const items of eachItemBatch({ ...job.items, status: "pending" }, BATCH_SIZE)) {
    await settleItems(job, state, items);
    if ((left -= items.length) <= 0) break;
  }
  await job.remember({ bulkId: undefined });
}

async function writePending(job: Job, state: ShopState): Promise<void> {
  const countPending = (): Promise<number> => db.jobItem.count({ where: { ...job.items, status: "pending" } });
  const total = await db.jobItem.count({ where: job.items });
  for (let pending = await countPending(); pending > 0; pending = await countPending()) {
    const report = (underWay = 0): Promise<void> => job.report(STEP, total - pending + underWay, total);
    await report();
    const lastId =
      pending > MAX_DIRECT && job.attempts < MAX_BULK_ATTEMPTS ? await writeInBulk(job, state, report) : Infinity;
    pending = await countPending();
    for await (const items of pendingItems(job)) {
      const due = items.filter(({ id }) => id <= lastId);
      // After a bulk mutation most of these have changed meanwhile, which one read shows for many.
      const untouched = lastId === Infinity ? due : await settleItems(job, state, due);
      for (const batch of inBatches(untouched, MAX_METAFIELDS_PER_WRITE)) {
        await writeDirectly(job, state, batch);
        pending -= batch.length;
        await report();
      }
      if (due.length < items.length) break;
    }
  }
  await job.report(STEP, total, total);
}

/** Writes a job's planned items. Each is a compare-and-set on what was read, so none can be applied twice. */
export async function writeItems(job: Job): Promise<void> {
  const state = await loadShopState(job.admin);
  await job.remember({ labelsAfter: entryLabels(state) });
  if (job.attempts > 0) await findWhatLanded(job, state);
  try {
    await writePending(job, state);
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
    if (job.checkpoint.bulkId) await findWhatLanded(job, state);
    await recordJob(job);
    throw error;
  }
  await recordJob(job);
}
