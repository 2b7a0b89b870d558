import type { HistoryEntry } from "@prisma/client";
import { z } from "zod";
import { CHANGE_JOB } from "~/features/content/changes/change-job.server";
import { requireRenamable } from "~/features/content/changes/move-values.server";
import { commitUndo, describeLeftAlone, previewUndo, undoSteps } from "~/features/content/undo-content.server";
import type { UndoStep } from "~/features/content/undo-step";
import { revertImport } from "~/features/transfer/run-import.server";
import { answerShape } from "~/model/base/answer-shape";
import { countOf } from "~/model/base/count-of";
import { InvalidInput, NotFound } from "~/model/base/errors";
import { REPORTED_KINDS, type JobView } from "~/model/base/job";
import { own } from "~/model/base/json";
import { revivalNotes, scheduleNotes } from "~/model/content/follow-schedules";
import { Pins } from "~/model/content/references/pins";
import { referencesValue } from "~/model/content/references/references";
import { IN_USE } from "~/model/content/reverse";
import { namesOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import type { ShopState } from "~/model/content/shop/shop-state";
import { hasStoredValue } from "~/model/content/shop/check-against-stored";
import { labelsByReference, hasShifted } from "~/model/content/references/targets";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { startJob, viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { findOwnersById } from "~/platform/shopify/owners/owner-queries.server";
import { lineageOf, renamesIn, renamesSince, versionsOf, type Lineage } from "~/projections/history/lineage.server";
import { translationRecords } from "~/projections/history/translation-records";
import { recordsBetween, type RecordKind, type ReferencesVersion, type Summary } from "~/projections/history/versions";
import { loadCoverage } from "~/projections/usage/coverage.server";
import { requireCurrentIndex } from "~/projections/usage/index-status.server";
import { commitAndMend, pinIfShifted } from "~/projections/usage/positions.server";
import { scanReferences } from "~/projections/usage/scan.server";
import { UsageIndex } from "~/projections/usage/usage-queries.server";
import { commitItems } from "~/store/commit-items.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { entryWriter } from "~/store/entry-writer.server";
import {
  addItems,
  isContentSaved,
  listItems,
  planOnce,
  type Item,
  type PlannedItem,
  type WriteCheckpoint,
  type WriteJob,
} from "~/store/items.server";
import { noticeState } from "~/store/known-state.server";
import { requireAnswer, requireConfirmation } from "~/store/questions.server";
import { requireApproval } from "~/store/review.server";
import { planEntryReversal, planReversal, reversalOf } from "~/store/undo.server";

export const undoShape = z.object({ id: z.string(), answer: answerShape });

interface UndoInput {
  /** Of the change. For a job's it is the job's id. */
  id: string;
  /** Its content has been put back by other means. */
  isOnlyReferences?: boolean;
}

export interface UndoCheckpoint extends WriteCheckpoint {
  leftAlone: string[];
}

const CONTENT_KINDS: RecordKind[] = ["definition", "values", "reference-field", "rule", "settings", "translations"];

/** For what was saved on one owner, and not by a job. */
async function reversedSaves(admin: Admin, state: ShopState, changeId: string): Promise<PlannedItem[]> {
  const pins = new Pins(state);
  const now = labelsByReference(state);
  const items: PlannedItem[] = [];
  for (const record of await db.historyEntry.findMany({ where: { shop: admin.shop, changeId, kind: "references" } })) {
    const { before, after } = versionsOf<ReferencesVersion>(record) as Record<"before" | "after", ReferencesVersion>;
    const keys = Object.keys(before.lists).filter(
      (key) => JSON.stringify(before.lists[key]) !== JSON.stringify(after.lists[key]),
    );
    const renames = await renamesSince(admin.shop, changeId);
    const owner = (await findOwnersById(admin, [record.subject], () => keys)).get(record.subject);
    for (const key of keys) {
      const valueOf = ({ lists }: ReferencesVersion): PlannedItem["after"] =>
        referencesValue(lists[key] ?? [], owner?.metafields.get(key), state.schema.syntax);
      const written = { ownerId: record.subject, key, before: valueOf(before), after: valueOf(after) };
      items.push(...reversalOf(pins, written, owner, (held) => hasShifted(held, before.labels, now), renames));
    }
  }
  return items;
}

function firstWrite(shop: string, jobId: string): Promise<Item | undefined> {
  return listItems({ shop, jobId, status: "done" }, 1).then(([item]) => item);
}

/** Gives what it left alone. */
async function undoContent(job: WriteJob, steps: UndoStep[]): Promise<string[]> {
  const state = await loadWritableState(job.admin);
  await pinIfShifted(job, state, previewUndo(state, await UsageIndex.load(job.admin.shop), steps).after);
  await job.passPointOfNoReturn();
  return commitUndo(job.admin, steps);
}

async function runUndo(job: Job<UndoInput, UndoCheckpoint>): Promise<void> {
  const { admin, input } = job;
  const steps = input.isOnlyReferences ? [] : await undoSteps(admin.shop, input.id, CONTENT_KINDS);
  if (steps.length > 0 && !job.checkpoint.isCommitted) {
    await job.remember({ leftAlone: await undoContent(job, steps), isCommitted: true });
  }
  const written = await firstWrite(admin.shop, input.id);
  if ((written?.after ?? written?.before)?.type === "metaobject") {
    await planOnce(job, () => planEntryReversal(job, input.id));
    return commitItems(job, entryWriter);
  }
  await planOnce(job, async () => {
    const state = await loadWritableState(admin);
    await job.remember({ labelsBefore: labelsByReference(state) });
    await (written
      ? planReversal(job, input.id, await renamesSince(admin.shop, input.id))
      : addItems(job, await reversedSaves(admin, state, input.id)));
  });
  // A reference field that is back has references that the index doesn't know.
  const state = await loadWritableState(admin);
  if (steps.length > 0 && !(await loadCoverage(admin, state.schema)).builtAt) await scanReferences(job, state);
  await commitAndMend(job);
  const { leftAlone = [] } = job.checkpoint;
  if (!written || !leftAlone.some((label) => label.endsWith(IN_USE))) return;
  // A row that was in use only through the references that have just been put back can go now.
  const stillLeft = await undoContent(job, steps);
  await job.remember({ leftAlone: stillLeft.filter((label) => label.endsWith(IN_USE) || leftAlone.includes(label)) });
  await commitAndMend(job);
}

export const UNDO_JOB: JobKind<UndoInput, UndoCheckpoint> = {
  name: "undo",
  isExclusive: () => true,
  mustFinish: isContentSaved,
  run: runUndo,
};

/** A rename is undone by a rename, which takes its references along. */
async function undoRename(
  admin: Admin,
  state: ShopState,
  title: string,
  lineage: Lineage,
  [to, given]: [string, string],
): Promise<JobView> {
  const renaming = { from: given, to };
  if (lineage.isDeleted || own(lineage.names, given) !== given)
    throw new InvalidInput({ "": `${given} has been renamed or deleted since, so it was left as it is.` });
  await requireRenamable(admin, state, renaming);
  const notes = [
    `${given} will be called ${to} again, and products will go on showing it. Theme code that says “${given}” must be changed back by hand.`,
  ];
  requireConfirmation(
    renaming,
    { title: `Undo “${title}”?`, notes, decisions: [], confirmLabel: "Undo" },
    admin.dialog?.answer,
  );
  return startJob(admin, CHANGE_JOB, `Undo: ${title}`, { renaming, rewrite: { entries: {}, names: {} } });
}

/** The record that a change is named after. An adoption's first one is only about the theme syntax. */
async function leadingRecord(shop: string, changeId: string): Promise<HistoryEntry | undefined> {
  const records = await db.historyEntry.findMany({ where: { shop, changeId }, orderBy: { id: "asc" }, take: 2 });
  return records.find(({ kind }) => kind !== "settings") ?? records[0];
}

/** The globals that an undo removes from the app while their values stay in Shopify. */
function releasedGlobals(state: ShopState, after: ShopState): GlobalDefinition[] {
  return state.schema.globals.filter(
    (global) =>
      !after.schema.globals.some(({ name }) => name === global.name) &&
      namesOf(global).some((name) => hasStoredValue(after, name)),
  );
}

/** Takes back one change, whole, and nothing that came after it. */
export async function undoChange(given: Admin, { id: changeId, answer }: z.infer<typeof undoShape>): Promise<JobView> {
  const id = storable(changeId);
  const admin = { ...given, reverses: id };
  const { shop } = admin;
  const job = await db.job.findFirst({ where: { shop, id, kind: { in: REPORTED_KINDS } } });
  if (job?.kind === "import") return revertImport(admin, { id, answer });
  return withEditLock(shop, async () => {
    const state = await loadWritableState(admin);
    await noticeState(shop, state);
    const record = await leadingRecord(shop, id);
    if (!record && !job) throw new NotFound("That change is no longer kept.");
    if (job && !job.finishedAt) throw new InvalidInput({ "": "This is still running. Undo it once it has finished." });
    const title = job?.title ?? (JSON.parse(record?.summary ?? "{}") as Summary).title;
    const [renamed] = Object.entries(record?.kind === "definition" ? renamesIn(versionsOf(record)) : {});
    if (record && renamed) return undoRename(admin, state, title, await lineageOf(record), renamed);
    const steps = await undoSteps(shop, id, CONTENT_KINDS);
    if (steps.length > 0) await requireCurrentIndex(admin, state, { trustsLastScan: true });
    const { after, effects, leftAlone } = previewUndo(state, await UsageIndex.load(shop), steps);
    const { pending = [], skipped = [] } = Object.groupBy(
      await reversedSaves(admin, state, id),
      ({ status }) => status ?? "pending",
    );
    const lists = pending.length + (job ? (await viewJob(job)).items.done : 0);
    const left = describeLeftAlone([
      ...leftAlone.filter((label) => !(lists > 0 && label.endsWith(IN_USE))),
      ...skipped.map(({ key }) => `The references in ${key}`),
    ]);
    if (after === state && lists === 0)
      throw new InvalidInput({
        "": [
          "There is nothing to undo.",
          ...left,
          ...(left.length > 0 ? ["To take later changes back too, go back to a version."] : []),
        ].join(" "),
      });
    const approved = requireApproval(admin, effects);
    const released = releasedGlobals(state, after);
    const notes = [
      ...(released.length > 0
        ? [
            `${new Intl.ListFormat("en").format(released.map(({ label }) => label))} will no longer be edited here or shown by the app's blocks. The values were there before, and stay in Shopify.`,
          ]
        : []),
      ...(job?.kind === "copy-images"
        ? [
            "The images get their addresses at Accentuate back, and depend on its servers again. The copies stay in Files.",
          ]
        : []),
      ...(lists > 0
        ? [
            `Products get back what they showed, in ${countOf(lists, "place")}. Any that changed since is left alone and reported.`,
          ]
        : []),
      ...left,
      ...Object.values(scheduleNotes(state, after)),
      ...revivalNotes(state, after),
    ];
    const conversions = [...recordsBetween(state, after), ...translationRecords(state, after)].flatMap(
      ({ subject, summary }) => (released.some(({ name }) => name === subject) ? [] : summary.differences),
    );
    requireAnswer(id, { title: `Undo “${title}”?`, notes, decisions: [], conversions, confirmLabel: "Undo" }, answer);
    return startJob({ ...admin, approved }, UNDO_JOB, `Undo: ${title}`, { id });
  });
}
