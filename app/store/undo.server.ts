import { z } from "zod";
import { countOf } from "~/model/base/count-of";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { entriesIn } from "~/model/content/references";
import { entryLabels, hasShifted } from "~/model/content/targets";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { readJob, requireJob, startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { findOwnersById, type OwnerMetafields } from "~/platform/shopify/owner-queries.server";
import { commitItems } from "./commit-items.server";
import { loadWritableState, withEditLock } from "./edit-lock.server";
import { asItemValue, entryContentOf } from "./entry-writer.server";
import {
  addItems,
  eachItemBatch,
  planOnce,
  type Item,
  type PlannedItem,
  type WriteCheckpoint,
  type WriteJob,
} from "./items.server";
import { holdsValue, METAFIELD_WRITER } from "./metafield-writer.server";
import { answerShape, requireAnswer } from "./questions.server";

export const undoShape = z.object({ id: z.string(), answer: answerShape });

export const UNDO_JOB: JobKind<{ id: string }, WriteCheckpoint> = {
  name: "undo",
  isExclusive: true,
  async run(job) {
    await planOnce(job, () => planReversal(job, job.input.id));
    await commitItems(job, METAFIELD_WRITER);
  },
};

export function isUndoable({ kind, items, status }: JobView): boolean {
  return ["assign", "fix", "undo"].includes(kind) && items.done > 0 && ["done", "cancelled", "failed"].includes(status);
}

export function undoJob(admin: Admin, { id, answer }: z.infer<typeof undoShape>): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    await loadWritableState(admin);
    const job = await readJob(admin, { id });
    if (!isUndoable(job)) throw new InvalidInput({ "": "This job can't be undone." });
    const notes = [
      `${countOf(job.items.done, "list")} of references will be put back. Any that changed since is left alone and reported.`,
    ];
    requireAnswer(id, { title: `Undo “${job.title}”?`, notes, decisions: [], confirmLabel: "Undo" }, answer);
    return startJob(admin, UNDO_JOB, `Undo: ${job.title}`, { id });
  });
}

function reversalOf(
  { ownerId, key, before, after, subject }: Item,
  owner: OwnerMetafields | undefined,
  isShifted: (entry: unknown) => boolean,
): PlannedItem[] {
  const stored = owner?.metafields.get(key);
  if (!owner || holdsValue(stored, before?.value)) return [];
  const message = !holdsValue(stored, after?.value)
    ? "Its references have changed since."
    : entriesIn(before?.value)?.some(isShifted) && "A row that it pointed at by position has moved or changed since.";
  const item = { ownerId, key, subject, before: stored ?? null };
  return [message ? { ...item, after: stored ?? null, status: "skipped", message } : { ...item, after: before }];
}

/** Lists the items that put back what another job wrote. */
export async function planReversal(job: WriteJob, undoneId: string): Promise<void> {
  const { admin } = job;
  const undone = await requireJob(admin.shop, undoneId);
  const { labelsBefore: then } = JSON.parse(undone.checkpoint) as Partial<WriteCheckpoint>;
  const now = entryLabels(await loadWritableState(admin));
  await job.remember({ labelsBefore: now });
  let done = 0;
  for await (const items of eachItemBatch({ shop: admin.shop, jobId: undone.id, status: "done" }, BATCH_SIZE)) {
    await job.report("Reading references", done, undone.total);
    const owners = await findOwnersById(
      admin,
      items.map(({ ownerId }) => ownerId),
      () => [...new Set(items.map(({ key }) => key))],
    );
    await addItems(
      job,
      items.flatMap((item) => reversalOf(item, owners.get(item.ownerId), (entry) => hasShifted(entry, then, now))),
    );
    done += items.length;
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
        before: asItemValue(entryContentOf(after)),
        after: before,
      })),
    );
}
