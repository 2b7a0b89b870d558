import { InvalidInput } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import { fullKey } from "~/model/base/metafield";
import { GLOBALS_NAMESPACE } from "~/model/content/definitions/schema";
import type { WrittenCounts } from "~/model/content/edits/count-edits";
import { diff } from "~/model/content/edits/diff";
import { isOfEntry, isTableEdit } from "~/model/content/edits/edit";
import { effectsOf } from "~/model/content/edits/effects";
import { NO_REWRITE, type Rewrite } from "~/model/content/references/rewrite-references";
import { changesBetween } from "~/model/content/shop/changes-between";
import type { Aliases } from "~/model/content/values/rename";
import { db } from "~/platform/db/client.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { commitAndMend } from "~/projections/usage/positions.server";
import { commitItems } from "~/store/commit-items.server";
import type { Prepared } from "~/store/commit.server";
import { entryWriter } from "~/store/entry-writer.server";
import type { Item, WriteCheckpoint } from "~/store/items.server";
import { requireApproval } from "~/store/review.server";
import { requireSizes } from "~/store/write.server";
import { dropFormerMetafields } from "./follow-references.server";
import { saveContent } from "./save-content.server";
import type { Work } from "./work.server";

export interface EditCheckpoint extends WriteCheckpoint {
  /** The id of its last item of its own. Those after it make references follow the content. */
  plannedThrough: number;
  isFollowed: boolean;
  /** Its items for owners' own values are listed. */
  areValuesPlanned: boolean;
  /** The content may have been saved. */
  isSent: boolean;
  /** Shopify took some of its writes, and refused a later one. */
  isPartlySaved: boolean;
  isSaved: boolean;
  /** How many rows and definitions it added, changed and removed. */
  written: WrittenCounts;
  /** What it couldn't change. */
  leftAlone: string[];
  /** By former name, the new one. */
  renames: Aliases;
}

export type EditJob<Input = unknown> = Job<Input, EditCheckpoint>;

/** For a job or a preview that an earlier version planned, and hadn't begun to write. */
export const UPDATED_MEANWHILE = "The app was updated while this waited. Nothing was changed. Do it again.";

/** What differs between the jobs that apply edits. */
interface Recipe<Input> extends Pick<JobKind<Input>, "name" | "isExclusive"> {
  /** Gives its work, and lists its items where it changes owners too. It is safe to repeat. */
  plan: (job: EditJob<Input>) => Promise<Work | undefined>;
  /** Runs between the content and the owners. */
  beforeOwners?: (job: EditJob<Input>) => Promise<void>;
  afterOwners?: (job: EditJob<Input>) => Promise<void>;
}

/**
 * The one job that applies edits. It pins references, saves the shop's content, and then writes the owners. A reference
 * that it hasn't reached yet shows its row or nothing.
 */
export function editJob<Input>({
  plan,
  beforeOwners,
  afterOwners,
  ...kind
}: Recipe<Input>): JobKind<Input, EditCheckpoint> {
  return {
    isExclusive: () => true,
    ...kind,
    isChange: true,
    mustFinish: ({ checkpoint }) => checkpoint.isCommitted === true || checkpoint.isPartlySaved === true,
    async run(job) {
      const { isSaved, isCommitted } = job.checkpoint;
      const work = isSaved || isCommitted ? undefined : await plan(job);
      if (work) await saveContent(job, work);
      await beforeOwners?.(job);
      const first = await db.jobItem.findFirst({
        where: { ...job.items, isValue: false },
        select: { before: true, after: true },
      });
      if (first && isOfEntry({ from: sideOf(first.before), to: sideOf(first.after) }))
        return commitItems(job, entryWriter);
      if (first ?? job.checkpoint.isCommitted) await commitAndMend(job);
      await dropFormerMetafields(job);
      await afterOwners?.(job);
    },
  };
}

const sideOf = (stored: string): Item["after"] => JSON.parse(stored) as Item["after"];

export const CHANGE_JOB = editJob<Work>({
  name: "change",
  // Rows that only move need no lock: their references are pinned.
  isExclusive: ({ edits, rewrite = NO_REWRITE }) =>
    edits.length === 0 || !edits.every(isTableEdit) || Object.keys(rewrite.entries).length > 0,
  plan({ input }) {
    const { edits = [] } = input as Partial<Work>;
    if (["values", "definition", "deletion", "renaming"].some((part) => part in input))
      throw new InvalidInput({ "": UPDATED_MEANWHILE });
    return Promise.resolve({ ...input, edits });
  },
});

/** Hands a change to a job, with all that goes along with it. The request is then repeated, and finds it made. */
export async function deferChange(admin: Admin, title: string, change: Prepared, rewrite: Rewrite): Promise<never> {
  const { before, after, stored, result } = change;
  const writes = changesBetween(stored, result);
  requireSizes(change, writes);
  const values = writes.filter(({ namespace }) => namespace === GLOBALS_NAMESPACE);
  const basedOn = Object.fromEntries(values.map((write) => [fullKey(write), write.compareDigest]));
  const approved = requireApproval(admin, effectsOf(before, after), change.asked);
  const work = { edits: diff(before, after), isWhole: true, basedOn, rewrite };
  throw new Interrupted({ status: "started", job: await startJob({ ...admin, approved }, CHANGE_JOB, title, work) });
}
