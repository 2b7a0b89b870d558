import { print } from "graphql";
import { db } from "~/db/client.server";
import { storable } from "~/db/storable";
import { recordJob } from "~/history/record.server";
import { InvalidInput } from "~/model/errors";
import { MAX_METAFIELDS_PER_WRITE } from "~/model/metafield";
import type { ShopState } from "~/model/shop-state";
import { entryLabels } from "~/references/targets";
import { awaitBulk, bulkLines, startBulkMutation } from "~/shopify/bulk-operations.server";
import { StaleWrite } from "~/shopify/errors";
import { inBatches } from "~/shopify/paging";
import { loadShopState } from "~/shopify/read-metafields.server";
import { SET_METAFIELDS, setInputOf, setMetafields } from "~/shopify/write-metafields.server";
import { BATCH_SIZE, watchBulk } from "./bulk-steps.server";
import { changeFor, finishItems, settleItems } from "./item-outcomes.server";
import { eachItemBatch, listItems, type Item } from "./items.server";
import { Cancelled, type Job } from "./run-job.server";

const STEP = "Updating references";
// Up to this many are quicker to write directly than to upload.
const MAX_DIRECT = 250;
// The bulk operation itself may be what keeps failing.
const MAX_BULK_ATTEMPTS = 3;
const MAX_PER_BULK = 5000;
// Shopify takes 100 MB, and escaping can make a value several times longer.
const MAX_BULK_CHARACTERS = 15_000_000;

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

/** Gives the items that Shopify didn't write. */
async function writeInBulk(
  job: Job,
  state: ShopState,
  items: Item[],
  report: (count: number) => Promise<void>,
): Promise<Item[]> {
  const variables = items.map((item) => ({ metafields: [setInputOf(changeFor(item))] }));
  const bulkId = await startBulkMutation(job.admin, print(SET_METAFIELDS), variables);
  await job.remember({ bulkId });
  const written = new Set<number>();
  for await (const line of bulkLines<ResultLine>(await watchBulk(job, bulkId, report))) {
    if (line.data?.metafieldsSet?.userErrors.length === 0) written.add(line.__lineNumber);
  }
  for (const batch of inBatches(
    items.filter((_item, line) => written.has(line)),
    BATCH_SIZE,
  ))
    await finishItems(job, state, batch);
  await job.remember({ bulkId: undefined });
  return items.filter((_item, line) => !written.has(line));
}

async function nextItems(job: Job): Promise<Item[]> {
  let characters = 0;
  const items = await listItems({ ...job.items, status: "pending" }, MAX_PER_BULK);
  return items.filter(({ after }) => (characters += after?.value.length ?? 0) <= MAX_BULK_CHARACTERS);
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
  const total = await db.jobItem.count({ where: job.items });
  const report = async (underWay = 0): Promise<void> => {
    const pending = await db.jobItem.count({ where: { ...job.items, status: "pending" } });
    await job.report(STEP, total - pending + underWay, total);
  };
  await report();
  for (let items = await nextItems(job); items.length > 0; items = await nextItems(job)) {
    const rest =
      items.length > MAX_DIRECT && job.attempts < MAX_BULK_ATTEMPTS
        ? await writeInBulk(job, state, items, report)
        : items;
    for (const batch of inBatches(rest, MAX_METAFIELDS_PER_WRITE)) {
      await writeDirectly(job, state, batch);
      await report();
    }
    await report();
  }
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
