import { z } from "zod";
import { isUndoable } from "~/features/activity/job-pages.server";
import { countOf } from "~/model/base/count-of";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { entriesIn } from "~/model/content/references";
import { entryLabels, hasShifted } from "~/model/content/targets";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { readJob, requireJob, startJob } from "~/platform/jobs/jobs.server";
import type { Checkpoint, Job } from "~/platform/jobs/run-job.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { findOwnersById, type OwnerMetafields } from "~/platform/shopify/owner-queries.server";
import { loadWritableState, withEditLock } from "./commit.server";
import { writeItems } from "./commit-items.server";
import { addItems, eachItemBatch, planOnce, type Item, type PlannedItem } from "./items.server";
import { holdsValue } from "./metafield-writer.server";
import { answerShape, requireAnswer } from "./questions.server";

export const undoShape = z.object({ id: z.string(), answer: answerShape });

export function undoJob(admin: Admin, { id, answer }: z.infer<typeof undoShape>): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    await loadWritableState(admin);
    const job = await readJob(admin, { id });
    if (!isUndoable(job)) throw new InvalidInput({ "": "This job can't be undone." });
    const notes = [
      `${countOf(job.items.done, "list")} of references will be put back. Any that changed since is left alone and reported.`,
    ];
    requireAnswer(id, { title: `Undo “${job.title}”?`, notes, decisions: [], confirmLabel: "Undo" }, answer);
    return startJob(admin, "undo", `Undo: ${job.title}`, { id });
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
export async function planReversal(job: Job, undoneId: string): Promise<void> {
  const { admin } = job;
  const undone = await requireJob(admin.shop, undoneId);
  const [{ labelsBefore: then }, now] = [
    JSON.parse(undone.checkpoint) as Checkpoint,
    entryLabels(await loadWritableState(admin)),
  ];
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

export async function runUndo(job: Job<{ id: string }>): Promise<void> {
  await planOnce(job, () => planReversal(job, job.input.id));
  await writeItems(job);
}
