import { InvalidInput } from "~/model/base/errors";
import { holdsJson } from "~/model/base/metafield";
import { versionOf } from "~/model/base/version.server";
import { Pins } from "~/model/content/references/pins";
import { referenceKeysIn } from "~/model/content/references/references";
import { db } from "~/platform/db/client.server";
import type { JobKind } from "~/platform/jobs/job.server";
import { latestJob, startJob, viewJob } from "~/platform/jobs/jobs.server";
import { findOwnersById, type OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { commitItems } from "~/store/commit-items.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { addItems, PINNING, type PlannedItem, type WriteCheckpoint, type WriteJob } from "~/store/items.server";
import { loadKnownState } from "~/store/known-state.server";
import { metafieldWriter } from "~/store/metafield-writer.server";
import { MAX_READ_SINGLY, noteChangedOwners } from "./changed-owners.server";
import { SCAN_JOB, scanReferences } from "./scan.server";
import { outdatedPositions, POSITION_PREFIX } from "./tokens";
import { UsageIndex } from "./usage-queries.server";

const PAUSE_AFTER_FAILURE_MS = 10 * 60 * 1000;

/** The lists whose references lack a pin, or state another index than their rows have. */
function pinningItems(pins: Pins, { id: ownerId, metafields }: OwnerMetafields): PlannedItem[] {
  return [...metafields].flatMap(([key, before]) => {
    const after = holdsJson(before.type) ? pins.pinStored(before) : before;
    return after?.value === before.value ? [] : { ownerId, key, before, after };
  });
}

/** Reads every owner, and pins its references by position, so that rows can move. That changes no meaning. */
export async function pinReferences(
  job: WriteJob,
  visit?: (owners: OwnerMetafields[]) => Promise<void>,
): Promise<void> {
  const { labelsAfter } = job.checkpoint;
  const only = { subject: PINNING };
  const forget = (): Promise<unknown> => db.jobItem.deleteMany({ where: { ...job.items, ...only } });
  const state = await loadWritableState(job.admin);
  const pins = new Pins(state);
  await forget();
  try {
    await scanReferences(job, state, async (owners) => {
      await addItems(
        job,
        owners.flatMap((owner) => pinningItems(pins, owner)).map((item) => ({ ...item, ...only })),
      );
      await visit?.(owners);
    });
    await commitItems(job, metafieldWriter, only);
    const refused = await db.jobItem.findFirst({ where: { ...job.items, ...only, status: "failed" } });
    if (refused)
      throw new InvalidInput({
        "": `Nothing was changed, since a list of references couldn't be prepared. ${refused.message ?? ""}`,
      });
  } finally {
    await forget();
  }
  await job.remember({ sentThrough: 0, labelsAfter });
}

export const PIN_JOB: JobKind<{ purpose: string }, WriteCheckpoint> = {
  name: "pin",
  retentionDays: 1,
  run: (job) => pinReferences(job),
};

/** Adds items for the references whose index is outdated. */
async function planMending(job: WriteJob): Promise<void> {
  const state = await loadWritableState(job.admin);
  const index = await UsageIndex.load(job.admin.shop);
  const ids = await index.ownerIds(outdatedPositions(state, index.tokens), MAX_READ_SINGLY + 1);
  if (ids.length === 0) return;
  const pins = new Pins(state);
  const add = (owners: OwnerMetafields[]): Promise<void> =>
    addItems(
      job,
      owners.flatMap((owner) => pinningItems(pins, owner)),
    );
  if (ids.length > MAX_READ_SINGLY) return scanReferences(job, state, add);
  const owners = await findOwnersById(job.admin, ids, ({ name }) => referenceKeysIn(state.schema, name));
  await add([...owners.values()]);
  // The index may be what is outdated.
  await noteChangedOwners(
    job.admin.shop,
    ids.filter((id) => pinningItems(pins, owners.get(id) ?? { id, metafields: new Map() }).length === 0),
  );
}

/** Writes a job's items, and with them brings every index up to date for Liquid. */
export async function commitAndMend(job: WriteJob): Promise<void> {
  await commitItems(job, metafieldWriter);
  const before = await db.jobItem.count({ where: job.items });
  await planMending(job);
  if ((await db.jobItem.count({ where: job.items })) > before) await commitItems(job, metafieldWriter);
}

/** It needs no plan but the index, so whatever left a position outdated, running it again is the cure. */
export const MEND_JOB: JobKind<{ outdated: string }, WriteCheckpoint> = {
  name: "mend",
  retentionDays: 1,
  run: commitAndMend,
};

export async function hasStatedPositions(shop: string): Promise<boolean> {
  return (
    (await db.usageCount.count({
      where: { shop, count: { gt: 0 }, token: { startsWith: POSITION_PREFIX } },
      take: 1,
    })) > 0
  );
}

/** False where nothing is outdated, or where the same was tried in vain since the last check. */
export async function startMending(shop: string): Promise<boolean> {
  const state = (await hasStatedPositions(shop)) && (await withEditLock(shop, () => loadKnownState(shop)));
  if (!state || state.readOnly) return false;
  const tokens = outdatedPositions(state, (await UsageIndex.load(shop)).tokens);
  if (tokens.length === 0) return false;
  const outdated = versionOf([
    tokens.toSorted(),
    [...state.metafields.values()].map(({ compareDigest }) => compareDigest),
  ]);
  const last = await latestJob(shop, MEND_JOB);
  const isRecent = last?.input.includes(outdated) && Date.now() - Number(last.finishedAt) < PAUSE_AFTER_FAILURE_MS;
  const isCheckedSince = Number((await latestJob(shop, SCAN_JOB))?.createdAt) > Number(last?.createdAt);
  if (last && isRecent && !isCheckedSince && (await viewJob(last)).items.done === 0) return false;
  await startJob({ shop }, MEND_JOB, "Update positions for Liquid", { outdated });
  return true;
}
