import { editJob, UPDATED_MEANWHILE, type EditCheckpoint } from "~/features/content/changes/edit-job.server";
import { REMOVE } from "~/features/content/changes/orphans.server";
import { weighDeletions, type Decide } from "~/features/content/changes/weigh-work.server";
import { approveWork, tryWork, workOf, type Work } from "~/features/content/changes/work.server";
import { setUpReviews } from "~/features/ratings/set-up.server";
import { approveFieldEdits, doOwnWork, ownWorkOf } from "~/features/resource-fields/own-work.server";
import { updateScheduledOwners } from "~/features/schedules/update-owners.server";
import { InvalidInput } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import { own } from "~/model/base/json";
import type { ImportSummary } from "~/model/base/transfer";
import { partsOf, type Schema } from "~/model/content/definitions/schema";
import { everydayOf } from "~/model/content/layers/layers.server";
import { referenceKey, referencesIn } from "~/model/content/references/references";
import { referenceToken } from "~/model/content/references/rewrite-references";
import { hasShifted, labelsByReference } from "~/model/content/references/targets";
import type { ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { freshIndex } from "~/projections/usage/index-status.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { eachItemBatch, markItems, planOnce } from "~/store/items.server";
import { requireAnswer, type GivenAnswer } from "~/store/questions.server";
import { DEFINITIONS, isOfEntries, isOfOwnValues, openDataset, REVIEWS, SETUP } from "./datasets.server";
import { previewPush, PUSH_JOB } from "./definitions/run-push.server";
import type { Dataset, ImportInput } from "./planning/dataset";
import { ImportReport } from "./planning/import-report.server";
import { planSetup } from "./setup/plan-setup.server";

/** Without `isAsked`, an import goes by its `inUse`. */
export interface Decided {
  isAsked?: boolean;
  answer?: GivenAnswer;
}

export interface ImportCheckpoint extends EditCheckpoint {
  preview: ImportSummary;
  /** By the name that a change gives its column. */
  columnLabels: Record<string, string>;
  /** Its list of items is final. */
  isReadyToWrite: boolean;
}

type ImportJob<Input = unknown> = Job<Input, ImportCheckpoint>;

export function importCheckpointOf(row: { checkpoint: string }): Partial<ImportCheckpoint> {
  return JSON.parse(row.checkpoint) as Partial<ImportCheckpoint>;
}

function columnLabelsIn({ globals, referenceFields }: Schema): Record<string, string> {
  return Object.fromEntries([
    ...globals.flatMap(partsOf).map(({ name, label }) => [name, label] as const),
    ...referenceFields.map((field) => [referenceKey(field), field.label] as const),
  ]);
}

/** Gives what plans a job's rows. Nothing for a set-up. */
type Opener<Input> = (job: Job<Input>, state: ShopState) => Promise<Pick<Dataset, "plan" | "columnLabels"> | undefined>;

const openTarget: Opener<ImportInput> = async ({ admin, input }, state) =>
  input.target === SETUP ? undefined : openDataset(admin, state, input.target, input);

async function runPreview<Input extends ImportInput>(
  job: ImportJob<Input>,
  open: Opener<Input> = openTarget,
): Promise<void> {
  await planOnce(job, async () => {
    await job.report("Comparing the file with the store");
    const state = await loadWritableState(job.admin);
    const report = await ImportReport.begin(job);
    const dataset = await open(job, state);
    await dataset?.plan(job, report);
    const after = dataset ? state : await planSetup(job, report, state);
    await job.remember({
      preview: await report.finish(),
      columnLabels: dataset?.columnLabels ?? columnLabelsIn(after.schema),
      labelsBefore: labelsByReference(state),
      labelsAfter: labelsByReference(after),
    });
  });
}

function deciderFor({ isAsked, answer, inUse }: Decided & Partial<ImportInput>): Decide {
  return (change, question) => {
    if (!isAsked && inUse === "remove") return () => REMOVE.value;
    try {
      return requireAnswer(change, question, answer);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      throw new InvalidInput({
        "": "A row that this deletes has come into use since the preview. Nothing was changed.",
      });
    }
  };
}

/** The edits that the preview promised, with what becomes of the references to the rows that they delete. */
async function planImport(job: ImportJob<ImportInput & Decided>): Promise<Work | undefined> {
  const { admin, items } = job;
  const work = await workOf(items).first();
  if (!work && (await db.jobChunk.count({ where: { ...items, name: "plan" } })) > 0)
    throw new InvalidInput({ "": UPDATED_MEANWHILE });
  if (!work || work.rewrite) return work;
  const tried = await tryWork(admin, await loadWritableState(admin), work);
  approveWork(admin, tried);
  const weighed = {
    ...work,
    rewrite: await weighDeletions(admin, tried, () => freshIndex(job), deciderFor(job.input)),
  };
  if (Object.keys(weighed.rewrite.entries).length > 0) await workOf(items).keepOnly(weighed);
  return weighed;
}

/** The preview turned titles into positions and keys. Since then a row may have moved or gone. */
async function skipMisdirected(job: ImportJob<ImportInput>): Promise<void> {
  if (isOfEntries(job.input.target) || (await db.jobItem.count({ where: job.items, take: 1 })) === 0) return;
  const state = await loadWritableState(job.admin);
  const then = job.checkpoint.labelsAfter ?? {};
  const now = labelsByReference(
    job.input.target === SETUP && !(await workOf(job.items).first())?.isOfShown ? everydayOf(state) : state,
  );
  if (Object.entries(then).every(([token, label]) => own(now, token) === label)) return;
  const isMisdirected = (reference: unknown): boolean =>
    hasShifted(reference, then, now) ||
    (own(then, referenceToken(reference)) !== undefined && own(now, referenceToken(reference)) === undefined);
  for await (const items of eachItemBatch({ ...job.items, status: "pending" }, BATCH_SIZE)) {
    const outdated = items.filter(({ subject, after }) => subject && referencesIn(after?.value)?.some(isMisdirected));
    await markItems(
      job,
      outdated,
      "skipped",
      "A row that it would point at has moved, changed or gone since the preview.",
    );
  }
}

export const PREVIEW_JOB: JobKind<ImportInput, ImportCheckpoint> = {
  name: "preview",
  givesWay: true,
  retentionDays: 1,
  run: (job) => (job.input.target === DEFINITIONS ? previewPush(job) : runPreview(job)),
};

/** A job that makes the edits which some stored rows ask for. */
export function sheetJob<Input extends ImportInput & Decided>(
  kind: Pick<JobKind<Input>, "name" | "isExclusive">,
  open: Opener<Input>,
): JobKind<Input, EditCheckpoint> {
  return editJob<Input>({
    ...kind,
    async plan(job) {
      await runPreview(job, open);
      const work = await planImport(job);
      // Values go first, since a live schedule that arrives with the content is laid over them.
      const ownWork = await ownWorkOf(job.items).first();
      approveFieldEdits(job.admin, ownWork?.edits);
      if (ownWork) await doOwnWork(job, ownWork);
      return work;
    },
    async beforeOwners(job: ImportJob<Input>) {
      if (job.checkpoint.isReadyToWrite) return;
      if (job.input.target === REVIEWS) await setUpReviews(job.admin);
      await skipMisdirected(job);
      await updateScheduledOwners(job.admin.shop, job.id);
      const hasFields = Boolean((await ownWorkOf(job.items).first())?.edits.length);
      await job.remember({ isReadyToWrite: true, ...(hasFields && { isCommitted: true }) });
    },
  });
}

// Each write of an owner is a compare-and-set, so an import of values holds nothing.
const FILE_JOB = sheetJob<ImportInput & Decided>(
  { name: "import", isExclusive: ({ target }) => !isOfOwnValues(target) },
  openTarget,
);

/** A push is an import, with the same report and the same Undo. Only its plan and its order of work are its own. */
export const IMPORT_JOB: typeof FILE_JOB = {
  ...FILE_JOB,
  run: (job) => (job.input.target === DEFINITIONS ? PUSH_JOB : FILE_JOB).run(job),
};
