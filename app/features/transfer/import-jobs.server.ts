import { rewriteItems, rewriteRules } from "~/features/content/changes/change-job.server";
import { REMOVE } from "~/features/content/changes/orphans.server";
import { commitUndo, undoSteps } from "~/features/content/undo-content.server";
import type { UndoStep } from "~/features/content/undo-step";
import { InvalidInput } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import type { ItemStatus } from "~/model/base/job";
import { own } from "~/model/base/json";
import type { ImportSummary } from "~/model/base/transfer";
import { Pins } from "~/model/content/references/pins";
import { referencesIn } from "~/model/content/references/references";
import { aliasesOf } from "~/model/content/values/rename";
import { referenceToken, type Rewrite } from "~/model/content/references/rewrite-references";
import { labelsByReference, hasShifted } from "~/model/content/references/targets";
import { db } from "~/platform/db/client.server";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { asLastSeen, lineageOf, renamesSince } from "~/projections/history/lineage.server";
import { underNames } from "~/projections/history/versions";
import { freshIndex } from "~/projections/usage/index-status.server";
import { commitAndMend, pinReferences } from "~/projections/usage/positions.server";
import { scanReferences } from "~/projections/usage/scan.server";
import { commitItems } from "~/store/commit-items.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { entryWriter } from "~/store/entry-writer.server";
import {
  addItems,
  eachItemBatch,
  isContentSaved,
  markItems,
  planOnce,
  type WriteCheckpoint,
} from "~/store/items.server";
import type { GivenAnswer } from "~/store/questions.server";
import { requireApproval } from "~/store/review.server";
import { planEntryReversal, planReversal } from "~/store/undo.server";
import { commitContent } from "./content/commit-content.server";
import { asAnswered, settleContent, type Decide } from "./content/settle-content.server";
import { isOfEntries, openDataset, SETUP } from "./datasets.server";
import {
  conflictOver,
  contentPlanOf,
  settlementOf,
  type ContentEdit,
  type ContentPlan,
} from "./planning/content-plan.server";
import type { ImportInput } from "./planning/dataset";
import { ImportReport } from "./planning/import-report.server";
import { planSetup } from "./setup/plan-setup.server";
import { commitPlannedTranslations } from "./translations/commit-translations.server";

/** Without `isAsked`, an import goes by its `inUse`. */
export interface Decided {
  isAsked?: boolean;
  answer?: GivenAnswer;
}

export interface ImportCheckpoint extends WriteCheckpoint {
  preview: ImportSummary;
  /** Its list of items is final. */
  isReadyToWrite: boolean;
}

type ImportJob<Input = unknown> = Job<Input, ImportCheckpoint>;
type RevertInput = Decided & { id: string; target: string };

export function importCheckpointOf(row: { checkpoint: string }): Partial<ImportCheckpoint> {
  return JSON.parse(row.checkpoint) as Partial<ImportCheckpoint>;
}

async function runPreview(job: ImportJob<ImportInput>): Promise<void> {
  await planOnce(job, async () => {
    await job.report("Comparing the file with the store");
    const state = await loadWritableState(job.admin);
    const report = await ImportReport.begin(job);
    const isSetup = job.input.target === SETUP;
    if (!isSetup) await (await openDataset(job.admin, state, job.input.target, job.input)).plan(job, report);
    const labelsAfter = labelsByReference(isSetup ? await planSetup(job, report, state) : state);
    await job.remember({ preview: await report.finish(), labelsBefore: labelsByReference(state), labelsAfter });
  });
}

function deciderFor({ isAsked, answer, inUse }: Decided & Partial<ImportInput>): Decide {
  return (change, question) => {
    if (!isAsked && inUse === "remove") return () => REMOVE.value;
    try {
      return asAnswered(answer)(change, question);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      throw new InvalidInput({
        "": "A row that this deletes has come into use since the preview. Nothing was changed.",
      });
    }
  };
}

/** Saves the plan's content, once. Gives how references must follow it. */
async function applyContent(job: ImportJob<Decided>, plan: ContentPlan | undefined): Promise<Rewrite["entries"]> {
  if (!plan) return {};
  let settled = await settlementOf(job.items).first();
  if (!settled) {
    const state = await loadWritableState(job.admin);
    settled = await settleContent(job.admin, state, plan, {
      loadIndex: () => freshIndex(job),
      decide: deciderFor(job.input),
    });
    await settlementOf(job.items).keepOnly(settled);
    await job.remember({ labelsBefore: labelsByReference(state) });
  }
  if (!job.checkpoint.isCommitted) {
    requireApproval(job.admin, plan.publishes ?? []);
    if (settled.saves.some(({ movesRows }) => movesRows)) await pinReferences(job);
    await job.passPointOfNoReturn();
    settled = await commitContent(job, plan.schema, settled);
    const left = await commitPlannedTranslations(job, plan.translations ?? []);
    if (left.length > 0)
      await settlementOf(job.items).keepOnly({ ...settled, conflicts: [...settled.conflicts, ...left] });
    await job.remember({ isCommitted: true });
  }
  return Object.fromEntries(settled.saves.flatMap(({ rewrites }) => Object.entries(rewrites)));
}

async function listsOf(where: Job["items"], status: ItemStatus): Promise<Set<string>> {
  const items = await db.jobItem.findMany({ where: { ...where, status }, select: { ownerId: true, key: true } });
  return new Set(items.map(({ ownerId, key }) => `${ownerId} ${key}`));
}

/** Has rules and references follow rows that moved or went, except in lists that the job writes or puts back anyway. */
async function followRows(job: Job, rewrites: Rewrite["entries"], undoneId?: string): Promise<void> {
  if (Object.keys(rewrites).length === 0) return;
  const state = await loadWritableState(job.admin);
  const putBack = undoneId ? await listsOf({ ...job.items, jobId: undoneId }, "done") : new Set<string>();
  const taken = putBack.difference(await listsOf(job.items, "skipped")).union(await listsOf(job.items, "pending"));
  const pins = new Pins(state);
  const aliases = aliasesOf(state.schema);
  const rewrite = { entries: rewrites, names: {} };
  await scanReferences(job, state, (owners) =>
    addItems(
      job,
      owners
        .flatMap((owner) => rewriteItems(owner, { rewrite }, pins, aliases))
        .filter(({ ownerId, key }) => !taken.has(`${ownerId} ${key}`)),
    ),
  );
  await rewriteRules(job.admin, rewrite);
}

/** The preview turned titles into positions and keys. Since then a row may have moved or gone. */
async function skipMisdirected(job: ImportJob): Promise<void> {
  const then = job.checkpoint.labelsAfter ?? {};
  const now = labelsByReference(await loadWritableState(job.admin));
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

async function finish(job: ImportJob, rewrites: Rewrite["entries"], undoneId?: string): Promise<void> {
  if (!job.checkpoint.isReadyToWrite) {
    await followRows(job, rewrites, undoneId);
    await job.remember({ isReadyToWrite: true });
  }
  await commitAndMend(job);
}

async function runImport(job: ImportJob<ImportInput & Decided>): Promise<void> {
  await runPreview(job);
  if (isOfEntries(job.input.target)) return commitItems(job, entryWriter);
  const rewrites = await applyContent(job, await contentPlanOf(job.items).first());
  if (!job.checkpoint.isReadyToWrite) await skipMisdirected(job);
  await finish(job, rewrites);
}

/** The values that an import replaced, for the globals that they belonged to, under the names that those have now. */
export async function reversedContent(shop: string, jobId: string): Promise<ContentPlan | undefined> {
  const { saves = [] } = (await settlementOf({ shop, jobId }).first()) ?? {};
  const redefined = (await contentPlanOf({ shop, jobId }).first())?.schema?.globals ?? [];
  const edits: ContentEdit[] = [];
  for (const { global, before, after } of saves) {
    const record = await db.historyEntry.findFirst({
      where: { shop, changeId: jobId, subject: global.name, kind: { not: "translations" } },
      orderBy: { id: "desc" },
    });
    const { names = {}, isDeleted = false, privateSince = [] } = record ? await lineageOf(record) : {};
    const storedUnder = redefined.find((change) => change.after.name === global.name)?.before ?? global;
    const from = underNames({ definition: global, content: after }, names);
    const to = underNames({ definition: storedUnder, content: before }, names);
    if (!isDeleted)
      edits.push({
        global: from.definition,
        before: from.content,
        after: to.content,
        storedUnder: asLastSeen(to.definition, privateSince),
      });
  }
  return edits.length > 0 ? { edits } : undefined;
}

export function reversedDefinitions(shop: string, jobId: string): Promise<UndoStep[]> {
  return undoSteps(shop, jobId, ["definition", "reference-field", "rule", "translations"]);
}

async function runRevert(job: ImportJob<RevertInput>): Promise<void> {
  if (isOfEntries(job.input.target)) {
    await planOnce(job, () => planEntryReversal(job, job.input.id));
    return commitItems(job, entryWriter);
  }
  const { admin, input } = job;
  // What was private is so again before its values return. What the import made can go only once it is empty and unused.
  if (!job.checkpoint.isCommitted) await commitUndo(admin, await reversedDefinitions(admin.shop, input.id));
  const rewrites = await applyContent(job, await reversedContent(admin.shop, input.id));
  await planOnce(job, async () => planReversal(job, input.id, await renamesSince(admin.shop, input.id)));
  await finish(job, rewrites, job.input.id);
  const leftAlone = await commitUndo(admin, await reversedDefinitions(admin.shop, input.id));
  const { saves = [], conflicts = [] } = (await settlementOf(job.items).first()) ?? {};
  if (leftAlone.length > 0)
    await settlementOf(job.items).keepOnly({
      saves,
      conflicts: [...conflicts, ...leftAlone.map((label) => conflictOver(label))],
    });
}

const WRITING = { isExclusive: () => true, mustFinish: isContentSaved };

export const PREVIEW_JOB: JobKind<ImportInput, ImportCheckpoint> = {
  name: "preview",
  givesWay: true,
  retentionDays: 1,
  run: runPreview,
};
export const IMPORT_JOB: JobKind<ImportInput & Decided, ImportCheckpoint> = {
  ...WRITING,
  name: "import",
  run: runImport,
};
export const REVERT_JOB: JobKind<RevertInput, ImportCheckpoint> = { ...WRITING, name: "revert", run: runRevert };
