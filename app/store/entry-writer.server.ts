import { setTimeout as sleep } from "node:timers/promises";
import type { ResultOf, VariablesOf } from "gql.tada";
import { print } from "graphql";
import { asItemValue } from "~/features/transfer/metaobjects/plan-entries.server";
import { storable } from "~/platform/db/storable";
import { BATCH_SIZE, watchBulk } from "~/platform/jobs/bulk-steps.server";
import { sliceOf } from "~/platform/jobs/chunks.server";
import { Cancelled, type Job } from "~/platform/jobs/run-job.server";
import { awaitBulk, bulkLines, jsonLines, startBulkMutation } from "~/platform/shopify/bulk-operations.server";
import { ShopifyRefused, ShopifyUnavailable } from "~/platform/shopify/errors";
import { DELETE_ENTRY, UPSERT_ENTRY, type Entry } from "~/platform/shopify/metaobjects.server";
import { inBatches } from "~/platform/shopify/paging";
import { recordJob } from "~/projections/history/record.server";
import { doubtSnapshot } from "~/projections/storefront/snapshot-store.server";
import { hasContent, type EntryContent } from "./entry-values";
import { addItems, eachItemBatch, type Item } from "./items.server";
import { mark } from "./metafield-writer.server";
import { withEntries } from "./read-entries.server";

/** To one write, as a line of a bulk result has it. */
interface Answer {
  data?: ResultOf<typeof UPSERT_ENTRY> | null;
  errors?: { message: string; extensions?: { code?: string } }[];
}

type Operation = typeof UPSERT_ENTRY | typeof DELETE_ENTRY;

interface Write {
  item: Item;
  variables: VariablesOf<typeof UPSERT_ENTRY> | VariablesOf<typeof DELETE_ENTRY>;
}

const STEP = "Saving entries";
const MAX_DIRECT = 20;
const MAX_BULK_BYTES = 15_000_000;
const MAX_ROUNDS = 4;
const FIRST_RETRY_MS = 500;

const contentOf = (side: Item["after"]): EntryContent | null => side && (JSON.parse(side.value) as EntryContent);

function writeFor(item: Item, entry: Entry | undefined): Write {
  const content = contentOf(item.after);
  if (!content) return { item, variables: { id: entry?.id ?? "" } };
  // An empty text clears a field.
  const fields = Object.entries(content.fields).flatMap(([key, value]) =>
    (entry ?? value) ? { key, value: value ?? "" } : [],
  );
  const capabilities = content.status && { publishable: { status: content.status } };
  return {
    item,
    variables: { handle: { type: item.key, handle: item.ownerId }, metaobject: { fields, capabilities } },
  };
}

async function markAll(job: Job, items: Item[], ...outcome: [Item["status"], string?]): Promise<void> {
  for (const batch of inBatches(items, BATCH_SIZE)) await mark(job, batch, ...outcome);
}

/** Shopify has no conditional write for entries, so each is read just before. Gives the writes that are still due. */
async function dueWrites(job: Job): Promise<Write[]> {
  const pending = await sliceOf(eachItemBatch({ ...job.items, status: "pending" }, BATCH_SIZE * 4));
  const writes: Write[] = [];
  for await (const pairs of withEntries(
    job,
    pending[0]?.key ?? "",
    new Map(pending.map((item) => [item.ownerId, item])),
  )) {
    const {
      landed = [],
      due = [],
      changed = [],
    } = Object.groupBy(pairs, ([{ before, after }, entry]) =>
      job.checkpoint.hasSent && hasContent(entry, contentOf(after))
        ? "landed"
        : hasContent(entry, contentOf(before), !after)
          ? "due"
          : "changed",
    );
    await markAll(
      job,
      landed.map(([item]) => item),
      "done",
    );
    await markAll(
      job,
      changed.map(([item]) => item),
      "skipped",
      "It has changed in the meantime, so it was left as it is.",
    );
    writes.push(...due.map(([item, entry]) => writeFor(item, entry)));
  }
  return writes;
}

const isPassing = (code: string | null | undefined): boolean => /^(INTERNAL_|THROTTLED|TIMEOUT)/.test(code ?? "");

function refusalsIn({ data, errors = [] }: Answer): string[] {
  return [
    ...errors.filter(({ extensions }) => !isPassing(extensions?.code)).map(({ message }) => message),
    ...(data?.written?.userErrors ?? [])
      .filter(({ code }) => !isPassing(code))
      .map(({ elementKey, message }) => (elementKey ? `${elementKey}: ${message}` : message)),
  ];
}

/** A write that has no answer, or met a fault of Shopify's own, stays pending. */
async function noteAnswers(job: Job, writes: Write[], answers: (Answer | undefined)[]): Promise<void> {
  const landed = writes.filter((_write, index) => answers[index]?.data?.written?.userErrors.length === 0);
  await markAll(
    job,
    landed.map(({ item }) => item),
    "done",
  );
  for (const [index, { item }] of writes.entries()) {
    const message = refusalsIn(answers[index] ?? {}).join(" ");
    if (message) await mark(job, [item], "failed", storable(`Shopify refused this. ${message}`));
  }
}

/** One write's failure doesn't keep the next from being tried. An outage stops the job at its next read. */
async function sendOne({ admin }: Job, { variables }: Write, operation: Operation): Promise<Answer> {
  try {
    return {
      data: await admin.request(operation as typeof UPSERT_ENTRY, variables as VariablesOf<typeof UPSERT_ENTRY>),
    };
  } catch (error) {
    if (error instanceof ShopifyRefused) return { errors: [error] };
    if (error instanceof ShopifyUnavailable) return {};
    throw error;
  }
}

function inUploads(writes: Write[]): Write[][] {
  let bytes = 0;
  return [
    ...Map.groupBy(writes, ({ variables }) =>
      Math.floor((bytes += Buffer.byteLength(JSON.stringify(variables))) / MAX_BULK_BYTES),
    ).values(),
  ];
}

async function sendDirectly(job: Job, writes: Write[], operation: Operation): Promise<void> {
  for (const [done, write] of writes.entries()) {
    await job.report(STEP, done, writes.length);
    await noteAnswers(job, [write], [await sendOne(job, write, operation)]);
  }
}

async function send(job: Job, writes: Write[], operation: Operation): Promise<void> {
  if (writes.length <= MAX_DIRECT) return sendDirectly(job, writes, operation);
  let done = 0;
  for (const upload of inUploads(writes)) {
    const bulkId = await startBulkMutation(job.admin, print(operation), [
      jsonLines(upload.map(({ variables }) => variables)),
    ]);
    if (!bulkId) return sendDirectly(job, writes.slice(done), operation);
    await job.remember({ bulkId });
    const result = await watchBulk(job, bulkId, (count) => job.report(STEP, done + count, writes.length));
    const answers: (Answer | undefined)[] = [];
    for await (const line of result.isComplete ? bulkLines<Answer & { __lineNumber: number }>(result) : [])
      answers[line.__lineNumber] = line;
    await noteAnswers(job, upload, answers);
    await job.remember({ bulkId: undefined });
    done += upload.length;
  }
}

async function writeInRounds(job: Job): Promise<void> {
  for (let round = 0; ; round += 1) {
    if (job.checkpoint.bulkId) await awaitBulk(job.admin, job.checkpoint.bulkId);
    const writes = await dueWrites(job);
    if (writes.length === 0) return;
    if (round === MAX_ROUNDS)
      return markAll(
        job,
        writes.map(({ item }) => item),
        "failed",
        "Shopify kept failing to save this. Import it again later.",
      );
    await job.remember({ hasSent: true });
    if (round > 0) await sleep(FIRST_RETRY_MS * 2 ** (round - 1));
    await send(
      job,
      writes.filter(({ item }) => item.after),
      UPSERT_ENTRY,
    );
    await send(
      job,
      writes.filter(({ item }) => !item.after),
      DELETE_ENTRY,
    );
  }
}

/** Safe to repeat: each round begins by reading what has landed. */
export async function writeEntries(job: Job): Promise<void> {
  try {
    await writeInRounds(job);
  } catch (error) {
    if (error instanceof Cancelled && job.checkpoint.bulkId) {
      await awaitBulk(job.admin, job.checkpoint.bulkId);
      await job.acceptCancellation();
      await dueWrites(job);
    }
    throw error;
  } finally {
    doubtSnapshot(job.admin.shop);
    await recordJob(job);
  }
}

/** Lists the items that put back what an import wrote. An entry that it made is deleted. */
export async function planEntryReversal(job: Job, undoneId: string): Promise<void> {
  for await (const items of eachItemBatch({ shop: job.admin.shop, jobId: undoneId, status: "done" }, BATCH_SIZE))
    await addItems(
      job,
      items.map(({ ownerId, key, subject, before, after }) => ({
        ownerId,
        key,
        subject,
        before: asItemValue(contentOf(after)),
        after: before,
      })),
    );
}
