import type { JobItem } from "@prisma/client";
import type { ItemStatus } from "~/model/base/job";
import type { Metafield } from "~/model/base/metafield";
import { isOfEntry, type OwnEdit, type TargetIds } from "~/model/content/edits/edit";
import type { Pins } from "~/model/content/references/pins";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { whileLatest, type Job } from "~/platform/jobs/job.server";
import { letPagesLoad } from "~/platform/runtime/give-way.server";
import { inBatches } from "~/platform/shopify/queries/paging";

/** One metafield of one owner, as it was read and as it should become. */
export interface PlannedItem {
  ownerId: string;
  /** `namespace.key` */
  key: string;
  before: Metafield | null;
  /** Null for no metafield. */
  after: Pick<Metafield, "type" | "value" | "translations"> | null;
  status?: ItemStatus;
  message?: string | null;
  row?: number | null;
  subject?: string | null;
  /** It is of a resource field, and not of a reference field. */
  isValue?: boolean;
  /** On an owner's first item: the edits that its items make, where their values alone don't show those. */
  edits?: OwnEdit[];
}

export type Item = PlannedItem & { id: number; status: ItemStatus };

export async function addItems(
  job: Pick<Job, "items"> & Partial<Pick<Job, "run">>,
  items: PlannedItem[],
): Promise<void> {
  await letPagesLoad(job.items.shop);
  if (items.length === 0) return;
  const rows = items.map(({ before, after, status = "pending", isValue = false, edits, ...item }) => ({
    ...item,
    edits: edits && JSON.stringify(edits),
    status,
    isValue,
    before: JSON.stringify(before),
    after: JSON.stringify(after),
  }));
  // One parameter for them all, which is several times quicker than one for each value.
  await db.$executeRaw`
    INSERT INTO "JobItem" (shop, "jobId", "ownerId", key, before, after, status, message, "row", subject, "isValue", edits)
    SELECT ${job.items.shop}, ${job.items.jobId}, i.* FROM json_to_recordset(${JSON.stringify(rows)}::text::json)
    AS i("ownerId" text, key text, before text, after text, status text, message text, "row" int, subject text, "isValue" boolean, edits text)
    ${whileLatest(job.run)}`;
}

export function addValueItems(job: Parameters<typeof addItems>[0], items: PlannedItem[]): Promise<void> {
  return addItems(
    job,
    items.map((item) => ({ ...item, isValue: true })),
  );
}

function parseItem({ shop, jobId, status, before, after, edits, ...item }: JobItem): Item {
  return {
    ...item,
    edits: edits === null ? undefined : (JSON.parse(edits) as OwnEdit[]),
    status: status as ItemStatus,
    before: JSON.parse(before) as Item["before"],
    after: JSON.parse(after) as Item["after"],
  };
}

interface Selection {
  shop: string;
  jobId: string;
  status: ItemStatus;
  subject?: string;
  isValue?: boolean;
}

export async function listItems(where: Selection, take: number, afterId = 0): Promise<Item[]> {
  await letPagesLoad(where.shop);
  return (await db.jobItem.findMany({ where: { ...where, id: { gt: afterId } }, orderBy: { id: "asc" }, take })).map(
    parseItem,
  );
}

/** How many items a job wrote: owners' own values, and the rest, which are lists of references or else entries. */
export async function countDone(job: Job["items"]): Promise<{ values: number; lists: number; areEntries: boolean }> {
  const where = { ...job, status: "done" as const };
  const [first] = await listItems(where, 1);
  if (!first) return { values: 0, lists: 0, areEntries: false };
  const count = (isValue: boolean): Promise<number> => db.jobItem.count({ where: { ...where, isValue } });
  return {
    values: await count(true),
    lists: await count(false),
    areEntries: isOfEntry({ from: first.before, to: first.after }),
  };
}

export async function itemsOfOwners(job: Job["items"], ownerIds: string[]): Promise<Item[]> {
  return (await db.jobItem.findMany({ where: { ...job, ownerId: { in: ownerIds } }, orderBy: { id: "asc" } })).map(
    parseItem,
  );
}

export async function* eachItemBatch(where: Selection, size: number, afterId = 0): AsyncGenerator<Item[]> {
  for (
    let items = await listItems(where, size, afterId);
    items.length > 0;
    items = await listItems(where, size, items.at(-1)?.id)
  )
    yield items;
}

export interface PlanCheckpoint {
  /** Its items are all listed. */
  isPlanned: boolean;
}

export type Labels = Record<string, string>;

/** What every job that writes items keeps. */
export interface WriteCheckpoint extends PlanCheckpoint {
  /** The id of the last item that may have been sent. */
  sentThrough: number;
  /** In jobs that version 0.1.0 began: any entry may have been sent. */
  hasSent: boolean;
  /** A bulk mutation that may still be running. */
  bulkId: string | undefined;
  /** By token, what references were called before and after the job, since positions and titles change. */
  labelsBefore: Labels;
  labelsAfter: Labels;
  /** For the names in its items, which may be changed or taken again before its Undo. */
  targetIds: TargetIds;
  /** It has saved the shop's content, which its items must now follow. */
  isCommitted: boolean;
}

export type WriteJob<Input = unknown> = Job<Input, WriteCheckpoint>;

/** Both sides are pinned, so that the item means the same rows whenever it is written or undone. */
export function pinnedItem(pins: Pins, item: PlannedItem): PlannedItem {
  return { ...item, before: pins.pinStored(item.before), after: pins.pinStored(item.after) };
}

/** The subject of items that only pin references, ahead of a job's own. No handle or title is like it. */
export const PINNING = " pinning";

export async function markItems(job: Job, items: Item[], status: ItemStatus, message?: string): Promise<void> {
  await letPagesLoad(job.items.shop);
  for (const batch of inBatches(items, BATCH_SIZE)) {
    const where = { ...job.items, id: { in: batch.map(({ id }) => id) } };
    await db.jobItem.updateMany({ where, data: { status, message: message && storable(message) } });
  }
}

/** Lists a job's items once. A run that was cut off while listing starts the list afresh. */
export async function planOnce(job: Job<unknown, PlanCheckpoint>, plan: () => Promise<void>): Promise<void> {
  if (job.checkpoint.isPlanned) return;
  await db.jobItem.deleteMany({ where: job.items });
  await plan();
  await job.remember({ isPlanned: true });
}
