import { z } from "zod";
import { approveWork } from "~/features/content/changes/work.server";
import { approveTags } from "~/features/mirror/commit-steps.server";
import { FIELD_JOB } from "~/features/resource-fields/field-job.server";
import { FIELD_JOB_NAME } from "~/features/resource-fields/holds.server";
import { approveFieldEdits } from "~/features/resource-fields/own-work.server";
import { planFieldUndo } from "~/features/resource-fields/undo-field.server";
import { RESTORE_JOB } from "~/features/transfer/restore-backup.server";
import { requireTransfer } from "~/features/transfer/run-import.server";
import { answerShape } from "~/model/base/answer-shape";
import { InvalidInput, NotFound } from "~/model/base/errors";
import type { Question } from "~/model/base/interruptions";
import { REPORTED_KINDS, type JobView } from "~/model/base/job";
import { reversed, type Edit, type FieldEdit } from "~/model/content/edits/edit";
import type { ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { requireJob, startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { editsWhere, requireChange, shortTitleOfChange, type LoggedChange } from "~/projections/history/log.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { noticeState } from "~/store/known-state.server";
import { requireConfirmation } from "~/store/questions.server";
import { requireApproval } from "~/store/review.server";
import { exposuresOfJob } from "./old-secrets.server";
import { tryUndo, isNeeded, type TriedUndo } from "./try-undo.server";
import { UNDO_JOB, REVERT_JOB, type UndoInput } from "./undo-job.server";
import { undoLines } from "./undo-lines.server";
import { undoNotes, whyNothingIsUndone, restoreNote } from "./undo-notes.server";

export const undoShape = z.object({ id: z.string(), answer: answerShape });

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

async function undoRestore(admin: Admin, { id }: LoggedChange, confirm: Confirm): Promise<JobView> {
  const { areRatings } = JSON.parse((await requireJob(admin.shop, id)).input) as { areRatings?: boolean };
  return startJob(admin, RESTORE_JOB, confirm({ notes: [restoreNote(areRatings)] }), { id, undoes: true, areRatings });
}

/** The edit of a change that is about one resource field. */
function fieldEditOf({ job }: LoggedChange, all: Edit[]): FieldEdit | undefined {
  const edit = all.find((logged) => logged.kind === "resource-field");
  const jobKind = job?.summary.jobKind;
  return (jobKind ? jobKind === FIELD_JOB_NAME : all.length === 1 || edit?.from) ? edit : undefined;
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

/** The job can't ask, so it starts with the answers to all that its commits would. */
async function approveUndo(admin: Admin, undo: TriedUndo): Promise<Admin> {
  const { change, tried, fields, ofOwners, movesBack = [], written } = undo;
  const withEdits = approveFieldEdits(approveWork(admin, tried), fields);
  const allFields = [...fields, ...movesBack.map(({ work }) => work.edit)];
  const withTags = await approveTags(withEdits, tried.before, tried.after, allFields);
  const approved = requireApproval(withTags, [
    ...ofOwners.flatMap(({ proposal }) => proposal.alsoDoes ?? []),
    ...(written.values > 0 ? await exposuresOfJob(admin.shop, tried.after, change) : []),
    ...movesBack.flatMap(({ effects }) => effects),
  ]);
  return { ...withTags, approved };
}

function inputFor(undo: TriedUndo, target: string | undefined): UndoInput {
  const { change, work, values, fields, movesBack, written, lists, endsAdoption } = undo;
  return {
    id: change.id,
    undoes: true,
    work,
    values,
    isOfValuesOnly: written.values > 0 && lists + work.edits.length + fields.length === 0,
    ...(fields.length + written.values > 0 && { fields }),
    ...(movesBack && { moves: movesBack.map((move) => move.work) }),
    endsAdoption,
    isOfCopy: change.job?.summary.jobKind === "copy-images",
    target,
  };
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

    if (jobKind === RESTORE_JOB.name) return undoRestore(admin, change, confirm);
    const edits = await editsWhere(shop, { changeId: change.id });
    const fieldEdit = fieldEditOf(change, edits);
    if (fieldEdit) return undoField(admin, state, change, fieldEdit, confirm);

    const undo = await tryUndo(admin, state, change, edits, isAsked);
    if (!isNeeded(undo)) throw nothingToUndo(whyNothingIsUndone(state, undo));

    const { target } = JSON.parse(imported?.input ?? "{}") as UndoInput;
    const notes = undoNotes(state, undo, target);
    const conversions = await undoLines(admin, state, undo, isAsked);
    const title = confirm({ notes, conversions });
    const approving = await approveUndo(admin, undo);
    return startJob(approving, imported ? REVERT_JOB : UNDO_JOB, title, inputFor(undo, target));
  });
}
