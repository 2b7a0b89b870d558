import { forgetBlankSchema } from "~/features/adoption/forget-schema.server";
import {
  editJob,
  UPDATED_MEANWHILE,
  type EditCheckpoint,
  type EditJob,
} from "~/features/content/changes/edit-job.server";
import { tryWork, type Work } from "~/features/content/changes/work.server";
import type { FieldWork } from "~/features/resource-fields/follow-values.server";
import { makeMoves, type Move } from "~/features/resource-fields/moves.server";
import { doOwnWork } from "~/features/resource-fields/own-work.server";
import { makeValueEdits } from "~/features/resource-fields/value-edits.server";
import { planValuesBack } from "~/features/resource-fields/values-back.server";
import { updateScheduledOwners } from "~/features/schedules/update-owners.server";
import { InvalidInput } from "~/model/base/errors";
import type { FieldEdit, ValueEdit } from "~/model/content/edits/edit";
import type { Job } from "~/platform/jobs/job.server";
import { requireChange } from "~/projections/history/log.server";
import { loadCoverage } from "~/projections/usage/coverage.server";
import { scanReferences } from "~/projections/usage/scan.server";
import { prepare } from "~/store/commit.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { planOnce } from "~/store/items.server";
import { planOwners } from "./undo-owners.server";

export interface UndoInput {
  /** Of the change whose edits of owners are taken back. For a job's it is the job's id. */
  id?: string;
  /** It takes that change back whole, and doesn't go back to a version. */
  undoes?: boolean;
  work?: Work;
  /** The edits of owners' own values. */
  values?: ValueEdit[];
  /** The edits of resource fields. With them, the values that the change's job wrote are taken back too. */
  fields?: FieldEdit[];
  /** Where the change renamed, retyped or deleted resource fields among other edits: what takes those back. */
  moves?: FieldWork[];
  /** It only writes owners' own values, each by compare-and-set, so the merchant can go on editing. */
  isOfValuesOnly?: boolean;
  /** The change was the adoption that made the shop's schema. */
  endsAdoption?: boolean;
  /** For the report, where the change was a copy of images. */
  isOfCopy?: boolean;
  /** For the report, where the change was an import. */
  target?: string;
}

async function planUndo(job: EditJob<UndoInput>): Promise<Work> {
  const { admin, input } = job;
  const { work } = input;
  if (!work) throw new InvalidInput({ "": UPDATED_MEANWHILE });
  await planOnce(job, async () => {
    if (!input.id) return;
    const state = await loadWritableState(admin);
    const { result } = await prepare(admin, state, (await tryWork(admin, state, work)).proposal);
    await planOwners(job, await requireChange(admin.shop, input.id), state, result);
  });
  return work;
}

/** A reference field that is back has references that the index doesn't know. */
async function indexReturned(job: EditJob<UndoInput>): Promise<void> {
  if (!job.input.work?.edits.some((edit) => edit.kind === "definition" && edit.of === "referenceField")) return;
  const state = await loadWritableState(job.admin);
  if (!(await loadCoverage(job.admin, state.schema)).builtAt) await scanReferences(job, state);
}

async function undoValues(job: Job<UndoInput, EditCheckpoint & { moves: Move[] }>): Promise<void> {
  const { id, values = [], fields, moves } = job.input;
  await makeValueEdits(job.admin, values);
  if (values.length > 0 || fields?.length) await job.remember({ isCommitted: true });
  // A live schedule that has just gone must be off the values first.
  await updateScheduledOwners(job.admin.shop, job.id);
  if (moves) {
    // Once the moves have begun, the values that wait are theirs to write.
    if (!job.checkpoint.moves) await doOwnWork(job, { edits: fields ?? [] });
    return makeMoves(job, moves);
  }
  if (!id || !fields) return;
  await doOwnWork(job, { edits: fields }, async () => {
    if (job.checkpoint.areValuesPlanned) return;
    await planValuesBack(job, id);
    await job.remember({ areValuesPlanned: true });
  });
}

export const UNDO_JOB = editJob<UndoInput>({
  name: "undo",
  isExclusive: ({ isOfValuesOnly }) => !isOfValuesOnly,
  plan: planUndo,
  beforeOwners: (job) => indexReturned(job).then(() => undoValues(job)),
  afterOwners: async ({ admin, input }) => {
    if (input.endsAdoption) await forgetBlankSchema(admin);
  },
});

/** An import's Undo is reported as imports are. */
export const REVERT_JOB = { ...UNDO_JOB, name: "revert" };
