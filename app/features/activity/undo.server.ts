import { mirrorNotesBetween } from "~/model/content/mirror/describe-mirror";
import { approveTags } from "~/features/mirror/commit-steps.server";
import { z } from "zod";
import { forgetBlankSchema } from "~/features/adoption/forget-schema.server";
import { RESTORE_JOB } from "~/features/transfer/restore-backup.server";
import { FIELD_JOB } from "~/features/resource-fields/field-job.server";
import { FIELD_JOB_NAME } from "~/features/resource-fields/holds.server";
import { approveFieldEdits, doOwnWork } from "~/features/resource-fields/own-work.server";
import { planValuesBack, previewValuesBack } from "~/features/resource-fields/values-back.server";
import type { FieldWork } from "~/features/resource-fields/follow-values.server";
import { makeMoves, movesOf, type Move } from "~/features/resource-fields/moves.server";
import { planFieldUndo, planMovesBack } from "~/features/resource-fields/undo-field.server";
import { describeTried, makeValueEdits, previewValueEdits } from "~/features/resource-fields/value-edits.server";
import { updateScheduledOwners } from "~/features/schedules/update-owners.server";
import { referenceLabel } from "~/model/content/references/references";
import {
  editJob,
  UPDATED_MEANWHILE,
  type EditCheckpoint,
  type EditJob,
} from "~/features/content/changes/edit-job.server";
import { approveWork, tryWork, type Tried, type Work } from "~/features/content/changes/work.server";
import { REVIEWS } from "~/features/transfer/datasets.server";
import { requireTransfer } from "~/features/transfer/run-import.server";
import { answerShape } from "~/model/base/answer-shape";
import { countOf } from "~/model/base/count-of";
import { aboutSubject } from "~/model/base/differences";
import { InvalidInput, NotFound } from "~/model/base/errors";
import type { Conversion, Question } from "~/model/base/interruptions";
import { REPORTED_KINDS, type JobView } from "~/model/base/job";
import { findById, idOf } from "~/model/content/definitions/ids";
import { fieldsOf, privateFields, type GlobalDefinition } from "~/model/content/definitions/schema";
import { renamesBetween } from "~/model/content/edits/definition-lists";
import { changeDescriber, subjectOf } from "~/model/content/edits/describe-change";
import { describeLeft, describeLeftAlone, subjectFinder } from "~/model/content/edits/describe-edit";
import { diff } from "~/model/content/edits/diff";
import {
  invert,
  isShopEdit,
  isTableEdit,
  isValueEdit,
  reversed,
  type FieldEdit,
  type ShopEdit,
  type ValueEdit,
} from "~/model/content/edits/edit";
import { asOfNow } from "~/model/content/layers/course.server";
import { scheduleNotes } from "~/model/content/layers/schedule-notes.server";
import { asOfToday, describeFieldEdit, movesValues } from "~/model/content/resource-fields/field-edits";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import { mapCells, tableIdOf } from "~/model/content/values/content-edit";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import type { Job } from "~/platform/jobs/job.server";
import { requireJob, startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { editsWhere, requireChange, shortTitleOfChange, type LoggedChange } from "~/projections/history/log.server";
import { RECORD_FORMAT } from "~/projections/history/record.server";
import { loadCoverage } from "~/projections/usage/coverage.server";
import { scanReferences } from "~/projections/usage/scan.server";
import { prepare } from "~/store/commit.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { countDone, planOnce } from "~/store/items.server";
import { noticeState } from "~/store/known-state.server";
import { requireConfirmation } from "~/store/questions.server";
import { requireApproval } from "~/store/review.server";
import { listLines } from "./describe-items.server";
import { withoutBreaking } from "./in-use.server";
import { itemsForOwners, ownerInverses, planOwners } from "./undo-owners.server";

export const undoShape = z.object({ id: z.string(), answer: answerShape });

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

const MAX_PREVIEWED = 100;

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

/** The merchant may have seen an old value as private after it was recorded, so it counts as private if it has been since. */
export async function markedPrivate<Given extends ShopEdit>(
  shop: string,
  edits: Given[],
  sinceRecord: number,
): Promise<Given[]> {
  const later = await editsWhere(shop, { kind: { in: ["definition", "resource-field"] }, id: { gt: sinceRecord } });
  const hidden = new Set(
    later.flatMap((edit) => {
      if (edit.kind === "resource-field") return edit.to ? privateFields(edit.to).map(idOf) : [];
      return edit.kind === "definition" && (edit.to?.value as GlobalDefinition | undefined)?.private ? edit.id : [];
    }),
  );
  return edits.map((edit) =>
    isTableEdit(edit) && hidden.size > 0
      ? mapCells(edit, (cell, fieldId) =>
          hidden.has(fieldId) || hidden.has(tableIdOf(edit)) ? { ...cell, private: true } : cell,
        )
      : edit,
  );
}

/** The globals and fields that an Undo removes from the app while their values stay in Shopify. */
function releasedNote({ made }: Tried, fields: FieldEdit[]): string[] {
  const globals = [...made.keys()].flatMap((edit) =>
    edit.kind === "definition" && edit.kept && !edit.to ? (edit.from?.value.label ?? []) : [],
  );
  const own = fields.flatMap(({ from, to, keepsValues }) => (keepsValues && from && !to ? fieldsOf(from) : []));
  const labels = [
    ...globals,
    ...(own.length > 0 ? [`${countOf(own.length, "field")} of products, pages or others`] : []),
  ];
  return labels.length > 0
    ? [
        `${new Intl.ListFormat("en").format(labels)} will no longer be edited here or shown by the app's blocks. The values were there before, and stay in Shopify.`,
      ]
    : [];
}

function renameNotes({ before, after }: Tried): string[] {
  return Object.entries(renamesBetween(before.schema, after.schema)).map(
    ([from, to]) =>
      `${from} will be called ${to} again, and products will go on showing it. Theme code that says “${from}” must be changed back by hand.`,
  );
}

/** What some work does, as a question lists it: what shoppers will see, or failing that its own edits. */
export async function previewLines(admin: Admin, state: ShopState, tried: Tried): Promise<Conversion[]> {
  const { result } = await prepare(admin, state, tried.proposal);
  const isOfSchedule = (edit: ShopEdit): boolean => edit.kind === "definition" && edit.of === "schedule";
  const shown = diff(state, result).filter((edit) => !isOfSchedule(edit));
  const own = diff(tried.before, tried.after);
  const edits = shown.length > 0 ? [...own.filter(isOfSchedule), ...shown] : own;
  const describe = changeDescriber(state, result);
  return edits
    .filter((edit) => edit.kind !== "definition" || !edit.kept)
    .slice(0, MAX_PREVIEWED)
    .flatMap((edit) => aboutSubject(subjectOf(result, edit), describe(edit)));
}

/** Whether a field can go is known only once the job has looked at every owner. */
function fieldLines(state: ShopState, edit: FieldEdit): Conversion[] {
  const fields = recordedFields(state);
  if (!edit.to && (edit.keepsValues || !findById(fields, edit.id))) return [];
  const lines = describeFieldEdit(asOfToday(fields, edit), state.schema.globals);
  return edit.to
    ? aboutSubject(edit.to.label, lines)
    : lines.map((line) => ({ ...line, after: "Removed, unless it is in use" }));
}

/** A job's title is stored, so it names no customer. */
async function titleToUndo(admin: Admin, change: LoggedChange): Promise<string> {
  const { kind, subject } = change.leading;
  const isOfOwner = kind === "references" && !scopeOfId(subject).isCustomerData;
  const [owner] = isOfOwner ? await summarizeOwners(admin, [subject]) : [];
  return (owner ? `${owner.title}: ` : "") + shortTitleOfChange(change);
}

/** Taking an Undo back is a Redo of what it undid. */
function reversalOf(title: string): [verb: string, subject: string] {
  const [, verb, undone = title] = /^(Undo|Redo): (.*)/s.exec(title) ?? [];
  return [verb === "Undo" ? "Redo" : "Undo", undone];
}

/** Asks, where someone is there to be asked, and gives the title of the Undo's job. */
type Confirm = (preview: Pick<Question, "notes" | "conversions">) => string;

function cantUndo(...reasons: string[]): InvalidInput {
  return new InvalidInput({ "": reasons.join(" ") });
}

function nothingToUndo(reasons: string[]): InvalidInput {
  return cantUndo("There is nothing to undo.", ...reasons);
}

async function requireUndoable(admin: Admin, id: string): Promise<LoggedChange> {
  const job = await db.job.findFirst({ where: { shop: admin.shop, id: storable(id), kind: { in: REPORTED_KINDS } } });
  if (job && !job.finishedAt) throw cantUndo("This is still running. Undo it once it has finished.");
  if (job?.kind === "rules")
    throw cantUndo(
      "The rule would do this again at once. Undo the change to the rule, switch it off, or remove the content from a product to make that an exception.",
    );
  return requireChange(admin.shop, id).catch((error: unknown) => {
    throw job && error instanceof NotFound ? nothingToUndo(["This changed nothing."]) : error;
  });
}

/** A field's values follow its definition back, so its job holds only that field. */
async function undoField(
  admin: Admin,
  state: ShopState,
  change: LoggedChange,
  edit: FieldEdit,
  confirm: Confirm,
): Promise<JobView> {
  const restores = change.job?.summary.jobId;
  const { work, effects, ...preview } = await planFieldUndo(admin, state, reversed(edit), { restores });
  const title = confirm(preview);
  requireApproval(admin, effects);
  return startJob(admin, FIELD_JOB, title, { ...work, undoes: true });
}

/** Takes back one change, whole, and nothing that came after it. This is the only code that takes a change back. */
export function undoChange(
  given: Admin,
  { id, answer }: z.infer<typeof undoShape>,
  { isAsked = true } = {},
): Promise<JobView> {
  const { shop } = given;
  return withEditLock(shop, async () => {
    const state = await loadWritableState(given);
    await noticeState(shop, state);
    const change = await requireUndoable(given, id);
    const admin = { ...given, reverses: change.id };
    const jobKind = change.job?.summary.jobKind;
    const imported = jobKind === "import" ? await requireTransfer(admin, change.id, ["import"]) : undefined;

    const [verb, subject] = reversalOf(await titleToUndo(admin, change));
    const confirm: Confirm = (preview) => {
      const question = { title: `${verb} “${subject}”?`, decisions: [], confirmLabel: verb, ...preview };
      if (isAsked) requireConfirmation(id, question, answer);
      return `${verb}: ${subject}`;
    };

    if (jobKind === RESTORE_JOB.name) {
      const { isByOwner } = JSON.parse((await requireJob(shop, change.id)).input) as { isByOwner?: boolean };
      const notes = [
        isByOwner
          ? "Each product gets back the rating that it had, unless its rating has changed since."
          : "The metafields get back what they held before the restore, unless they have changed since.",
      ];
      return startJob(admin, RESTORE_JOB, confirm({ notes }), { id: change.id, undoes: true, isByOwner });
    }

    const all = await editsWhere(shop, { changeId: change.id });
    const ofFields = all.filter((edit) => edit.kind === "resource-field");
    if (ofFields[0] && (jobKind ? jobKind === FIELD_JOB_NAME : all.length === 1 || ofFields[0].from))
      return undoField(admin, state, change, ofFields[0], confirm);
    const moved = change.job && (await movesOf(shop, change.id));
    const isMoved = ({ id: fieldId }: FieldEdit): boolean =>
      moved?.some(({ work }) => work.edit.id === fieldId) ?? false;
    const fields = invert(ofFields.filter((edit) => !isMoved(edit)));
    const inverses = await markedPrivate(shop, invert(all.filter(isValueEdit)), change.number);
    const ofOwners = await previewValueEdits(admin, inverses);
    const values = ofOwners.flatMap(({ made }) => [...made.keys()]);

    // Nothing else sets the syntax along with other edits and without a job.
    const endsAdoption = !change.job && all.length > 1 && all.some(({ kind }) => kind === "syntax");
    const logged = all.filter(isShopEdit).filter(({ kind }) => !endsAdoption || kind !== "syntax");
    const { edits, barred } = asOfNow(await markedPrivate(shop, invert(logged), change.number), Date.now());
    // Released records are of what shoppers saw.
    const isOfShown = change.leading.format !== RECORD_FORMAT;
    const work = await withoutBreaking(admin, state, change, { edits, isOfShown }, barred);
    const tried = await tryWork(admin, state, work);
    const movesBack = await planMovesBack(admin, tried.after, change.id, moved ?? []);

    const saved = await Array.fromAsync(ownerInverses(shop, change, { withJob: false }));
    const items = saved[0] ? await itemsForOwners(admin, state, state, saved[0]) : [];
    const { pending = [], skipped = [] } = Object.groupBy(items, ({ status }) => status ?? "pending");
    const written = change.job
      ? { ...(await countDone({ shop, jobId: change.id })), ...(moved && { values: 0 }) }
      : { values: 0, lists: 0, areEntries: false };
    const lists = pending.length + written.lists;
    const passed = describeLeft(
      tried.left.filter(({ reason }) => reason === "passed"),
      tried.before,
    ).map((sentence) => `${sentence}.`);
    const valuesBack =
      isAsked && written.values > 0 ? await previewValuesBack(admin, change.id, written.values) : undefined;
    const left = describeLeftAlone([
      ...(valuesBack?.left ?? []),
      ...tried.left
        .filter(({ reason }) => reason !== "passed")
        .map(({ edit }) => edit)
        .map(subjectFinder(tried.before)),
      ...ofOwners.flatMap(({ left, current }) => left.map(({ edit }) => subjectFinder(current.content)(edit))),
      ...skipped.map(({ key }) => `What was added under ${referenceLabel(state.schema, key)}`),
    ]);
    const hasValuesBack = valuesBack?.isNeeded ?? written.values > 0;
    const isFieldBack = fields.some(({ from }) => !from);
    const lost = isFieldBack ? [] : (valuesBack?.lost ?? []);
    if (
      tried.proposal.changes.length === 0 &&
      lists + values.length + fields.length + movesBack.length === 0 &&
      !hasValuesBack
    )
      throw nothingToUndo([
        ...passed,
        ...left,
        ...lost,
        ...(left.length > 0 && change.leading.kind !== "schedule" && !valuesBack
          ? ["To take later changes back too, go back to a version."]
          : []),
      ]);

    const { target } = JSON.parse(imported?.input ?? "{}") as UndoInput;
    const notes = [
      ...releasedNote(tried, fields),
      ...(endsAdoption
        ? [
            "Edits that you have made since stay on your store. To take those back, undo them first: without anything adopted, the app is read-only.",
          ]
        : []),
      ...renameNotes(tried),
      ...movesBack.flatMap((undo) => undo.notes),
      ...mirrorNotesBetween(tried.before.schema, tried.after.schema),
      ...(jobKind === "copy-images"
        ? [
            "The images get their addresses at Accentuate back, in shared content and on every product and page, and depend on its servers again. The copies stay in Files.",
          ]
        : []),
      ...(lists > 0
        ? [
            `${written.areEntries ? `${target === REVIEWS ? "Reviews" : "Entries"} get back what they held` : "Products get back what they showed"}, in ${countOf(lists, "place")}. Any that changed since is left alone and reported.`,
          ]
        : []),
      ...(hasValuesBack
        ? [
            `Products get back the values that their own fields had, unless someone has edited those since.${valuesBack?.isPartial ? " Only the first are listed." : ""}`,
          ]
        : []),
      ...(fields.some((edit) => movesValues(edit) && !edit.keepsValues)
        ? ["A field that was added is removed again, unless it has been filled in since."]
        : []),
      ...(isFieldBack && written.values > 0 ? ["A field that comes back gets its values back too."] : []),
      ...passed,
      ...left,
      ...lost,
      ...Object.values(scheduleNotes(tried.before, tried.after)),
    ];
    const conversions = [
      ...(await previewLines(admin, state, tried)),
      ...ofOwners.flatMap(describeTried),
      ...(isAsked ? await listLines(admin, state, pending.slice(0, MAX_PREVIEWED)) : []),
      ...(valuesBack?.conversions ?? []),
      ...fields.flatMap((edit) => fieldLines(state, edit)),
      ...movesBack.flatMap((undo) => undo.conversions),
    ];
    const title = confirm({ notes, conversions });
    const approving = await approveTags(
      approveFieldEdits(approveWork(admin, tried), fields),
      tried.before,
      tried.after,
      [...fields, ...movesBack.map((undo) => undo.work.edit)],
    );
    const approved = requireApproval(approving, [
      ...ofOwners.flatMap(({ proposal }) => proposal.alsoDoes ?? []),
      ...movesBack.flatMap((undo) => undo.effects),
    ]);
    return startJob({ ...approving, approved }, imported ? REVERT_JOB : UNDO_JOB, title, {
      id: change.id,
      undoes: true,
      work,
      values,
      isOfValuesOnly: written.values > 0 && lists + work.edits.length + fields.length === 0,
      ...(fields.length + written.values > 0 && { fields }),
      ...(moved && { moves: movesBack.map((undo) => undo.work) }),
      endsAdoption,
      isOfCopy: jobKind === "copy-images",
      target,
    });
  });
}
