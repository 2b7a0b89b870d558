import { Pins } from "~/model/content/references/pins";
import { referencesIn } from "~/model/content/references/references";
import type { Aliases } from "~/model/content/values/rename";
import { labelsByReference, hasShifted } from "~/model/content/references/targets";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Job } from "~/platform/jobs/job.server";
import { requireJob } from "~/platform/jobs/jobs.server";
import { findOwnersById, type OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { loadWritableState } from "./edit-lock.server";
import { asItemValue, entryContentOf } from "./entry-writer.server";
import { addItems, eachItemBatch, type PlannedItem, type WriteCheckpoint, type WriteJob } from "./items.server";
import { meanTheSame } from "./metafield-writer.server";

/** The item that takes back one write, unless its list has changed again or is back already. */
export function reversalOf(
  pins: Pins,
  { ownerId, key, subject, ...written }: Omit<PlannedItem, "before"> & { before: PlannedItem["after"] },
  owner: OwnerMetafields | undefined,
  isShifted: (reference: unknown) => boolean,
  renames: Aliases,
): PlannedItem[] {
  const [before, after] = [written.before, written.after].map(
    (side) => side && { ...side, value: pins.renameIn(side.value, renames) },
  );
  const stored = pins.pinStored(owner?.metafields.get(key));
  const isMisdirected = referencesIn(before?.value)?.some(isShifted);
  if (!owner || (!isMisdirected && meanTheSame(pins, stored?.value, before?.value))) return [];
  const message = !meanTheSame(pins, stored?.value, after?.value)
    ? "Its references have changed since."
    : isMisdirected && "A row that it pointed at by position has moved or changed since.";
  const item = { ownerId, key, subject, before: stored };
  const restored = before && { type: stored?.type ?? before.type, value: pins.renameIn(before.value) };
  return [message ? { ...item, after: stored, status: "skipped", message } : { ...item, after: restored ?? null }];
}

/** Lists the items that put back what another job wrote. */
export async function planReversal(job: WriteJob, undoneId: string, renames: Aliases): Promise<void> {
  const { admin } = job;
  const undone = await requireJob(admin.shop, undoneId);
  const { labelsBefore: then } = JSON.parse(undone.checkpoint) as Partial<WriteCheckpoint>;
  const state = await loadWritableState(admin);
  const pins = new Pins(state);
  const now = labelsByReference(state);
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
      items.flatMap((item) =>
        reversalOf(pins, item, owners.get(item.ownerId), (reference) => hasShifted(reference, then, now), renames),
      ),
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
