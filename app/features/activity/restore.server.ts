import { z } from "zod";
import type { HistoryEntry } from "@prisma/client";
import { currentIndex, weighDeletions } from "~/features/content/changes/weigh-work.server";
import { approveWork, tryWork } from "~/features/content/changes/work.server";
import { requireOwner } from "~/features/references/owner-pages.server";
import { requireReferenceField } from "~/features/references/reference-fields.server";
import { commitToOwner } from "~/features/resource-fields/owner-content.server";
import { describeTried, tryValueEdits } from "~/features/resource-fields/value-edits.server";
import { answerShape } from "~/model/base/answer-shape";
import { InvalidInput, NotFound } from "~/model/base/errors";
import { Interrupted, type Conversion } from "~/model/base/interruptions";
import { fullKey, type MetafieldChange } from "~/model/base/metafield";
import { findById, idOf } from "~/model/content/definitions/ids";
import { fieldsOf, type GlobalDefinition } from "~/model/content/definitions/schema";
import { apply } from "~/model/content/edits/apply.server";
import { describeLeft } from "~/model/content/edits/describe-edit";
import { diff, diffContent } from "~/model/content/edits/diff";
import {
  invert,
  isShopEdit,
  isTableEdit,
  isValueEdit,
  type Definition,
  type Edit,
  type OwnerEdit,
  type ShopEdit,
} from "~/model/content/edits/edit";
import { applyToOwner } from "~/model/content/edits/owner-edits";
import { underNamesOf } from "~/model/content/edits/store-edits.server";
import { everydayOf } from "~/model/content/layers/layers.server";
import { Pins } from "~/model/content/references/pins";
import {
  readReferences,
  referenceFieldsIn,
  referencesChange,
  referencesIn,
} from "~/model/content/references/references";
import { hasShifted, isDead, labelsByReference, listTargets } from "~/model/content/references/targets";
import { reshapedNames } from "~/model/content/shop/check-against-stored";
import type { ShopState } from "~/model/content/shop/shop-state";
import { fieldIdOf, localeOf, type CellEdit } from "~/model/content/values/content-edit";
import { db } from "~/platform/db/client.server";
import { startJob } from "~/platform/jobs/jobs.server";
import { giveWay } from "~/platform/runtime/give-way.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { editsWhere } from "~/projections/history/log.server";
import { describeList } from "~/projections/history/record.server";
import { OWNER_KINDS, type RecordKind, type Summary } from "~/projections/history/records";
import { upgradeRecords } from "~/projections/history/upgrade.server";
import { commit } from "~/store/commit.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { loadAndNoticeState } from "~/store/known-state.server";
import { requireAnswer, requireConfirmation } from "~/store/questions.server";
import { markedPrivate } from "./old-secrets.server";
import { UNDO_JOB } from "./undo-job.server";
import { previewLines } from "./undo-lines.server";

export const restoreVersionShape = z.object({ id: z.int32(), side: z.enum(["before", "after"]), answer: answerShape });

/** The kinds of record that have versions to go back to. */
export const RESTORABLE: RecordKind[] = [
  "definition",
  "values",
  "references",
  "own-values",
  "reference-field",
  "settings",
];

/** The shop, or an owner, with one thing as it was. Each change is taken back by itself, since one may undo what another needs. */
async function rewound(record: HistoryEntry, side: "before" | "after", now: ShopState): Promise<ShopState> {
  const { shop, subjectId, changeId } = record;
  const records = await db.historyEntry.findMany({
    where: { shop, subjectId },
    select: { id: true, changeId: true },
    orderBy: { id: "desc" },
  });
  const changeIds = [...new Set(records.map((each) => each.changeId))];
  let state = now;
  for (const id of changeIds.slice(0, changeIds.indexOf(changeId) + Number(side === "before"))) {
    const edits = invert(await editsWhere(shop, { subjectId, changeId: id })).filter(
      (edit) => isShopEdit(edit) || isValueEdit(edit),
    );
    state = apply(state, edits, { overwrites: true, ignoresSize: true }).after;
    await giveWay();
  }
  return state;
}

/**
 * A version of the values brings them all back, and one of the definition alone only those of fields that were gone or had
 * another shape. Translations come along with what returns. A name goes back only where the version is of a rename.
 */
function partOfVersion(record: HistoryEntry, now: ShopState, then: ShopState, withValues: boolean): ShopEdit[] {
  const all = diff(now, then);
  const id = record.subjectId ?? "";
  const [current, old] = [now, then].map(({ schema }) => findById(schema.globals, id));
  if (!current || !old) return all;
  const renamed = underNamesOf(current, old);
  const reshaped = new Set(
    fieldsOf(current)
      .filter(({ name }) => reshapedNames(current, renamed).includes(name))
      .map(idOf),
  );
  const isAlike = (fieldId: string): boolean => Boolean(findById(fieldsOf(current), fieldId)) && !reshaped.has(fieldId);
  const returning = new Set(all.flatMap((edit) => (edit.kind === "row" ? edit.row : [])));
  if (record.kind === "values") {
    if (reshaped.keys().some((fieldId) => findById(fieldsOf(old), fieldId)))
      throw new InvalidInput({ "": `${current.label} had another type or shape then. Restore that definition first.` });
    const isInBoth = (edit: CellEdit): boolean => isAlike(fieldIdOf(edit));
    return all.filter(
      (edit) =>
        isTableEdit(edit) && (edit.kind !== "cell" || (isInBoth(edit) && (!edit.locale || returning.has(edit.row)))),
    );
  }
  const isRename = (JSON.parse(record.edits ?? "[]") as Edit[]).some(
    (edit) => edit.kind === "definition" && edit.from && edit.to && edit.from.value.name !== edit.to.value.name,
  );
  return all.flatMap((edit): ShopEdit | [] => {
    if (withValues && isTableEdit(edit) && (!localeOf(edit) || ("row" in edit && returning.has(edit.row)))) return edit;
    if (edit.kind === "cell") return isAlike(fieldIdOf(edit)) ? [] : edit;
    if (isTableEdit(edit)) return fieldsOf(current).some((field) => isAlike(idOf(field))) ? [] : edit;
    if (isRename || edit.kind !== "definition" || !edit.from || !edit.to) return edit;
    const { name, formerNames } = edit.from.value as GlobalDefinition;
    return { ...edit, to: { ...edit.to, value: { ...edit.to.value, name, formerNames } as Definition } };
  });
}

function requirePreview(admin: Admin, note: string, conversions: Conversion[]): void {
  const question = {
    title: "Go back to this version?",
    notes: [note],
    decisions: [],
    conversions,
    confirmLabel: "Go back",
  };
  if (conversions.length > 0) requireConfirmation(note, question, admin.dialog?.answer);
}

async function restoreReferences(admin: Admin, record: HistoryEntry, side: "before" | "after"): Promise<void> {
  const own = JSON.parse(record.edits ?? "[]") as OwnerEdit[];
  const scope = scopeOfId(record.subject);
  await commit(admin, async (state) => {
    const owner = await requireOwner(admin, scope, record.subject, referenceFieldsIn(state.schema, scope.name));
    const [pins, labels, targets] = [new Pins(state), labelsByReference(state), listTargets(state)];
    const { labels: then } = JSON.parse(record.summary) as Summary;
    const changes = own.flatMap((logged): MetafieldChange[] => {
      const stored = owner.metafields.get(logged.key);
      const field = requireReferenceField(state.schema, scope.name, logged.key);
      const from = stored ? { type: stored.type, value: stored.value } : null;
      const outcome = applyToOwner(
        pins,
        state.schema,
        { ...logged, from, to: side === "before" ? logged.from : logged.to },
        stored ?? null,
        { overwrites: true },
      );
      if (!("to" in outcome)) return [];
      const held = new Set(readReferences(stored)?.map((reference) => pins.targetOf(reference)));
      const lost = referencesIn(outcome.to?.value)?.find(
        (reference) =>
          !held.has(pins.targetOf(reference)) &&
          (isDead(targets, reference) || (then && hasShifted(reference, then, labels))),
      );
      if (lost !== undefined)
        throw new InvalidInput({
          "": "Something that it showed then has been moved or deleted since. Restore that first, or pick the content again.",
        });
      return [referencesChange(field, outcome.to, { stored, syntax: state.schema.syntax })];
    });
    const lines = changes.map((change) => ({
      label: requireReferenceField(state.schema, scope.name, fullKey(change)).label,
      before: describeList(owner.metafields.get(fullKey(change))?.value, labels),
      after: describeList(change.value ?? undefined, labels),
    }));
    requirePreview(admin, "These references go back to this version.", lines);
    return { owner, changes };
  });
}

async function restoreOwnValues(admin: Admin, record: HistoryEntry, side: "before" | "after"): Promise<void> {
  const { shop, subject: owner } = record;
  await commitToOwner(admin, scopeOfId(owner), owner, async (current) => {
    const now = everydayOf(current.content);
    const edits = diffContent(now, await rewound(record, side, now)).map((edit) => ({
      ...edit,
      owner,
    }));
    const tried = await tryValueEdits(admin, current, await markedPrivate(shop, edits, record.id));
    requirePreview(
      admin,
      "Its own fields go back to this version. Every change since is taken back too.",
      describeTried(tried),
    );
    return { own: tried.proposal };
  });
}

/** One save may have changed both an owner's own fields and its references. */
async function restoreOwner(
  admin: Admin,
  { shop, changeId, subject }: HistoryEntry,
  side: "before" | "after",
): Promise<null> {
  for (const record of await db.historyEntry.findMany({ where: { shop, changeId, subject }, orderBy: { id: "asc" } }))
    await (record.kind === "references" ? restoreReferences : restoreOwnValues)(admin, record, side);
  return null;
}

/** Going back to a version is `apply(diff(now, then))`. It is asked about and recorded like any other change. */
export async function restoreVersion(
  given: Admin,
  { id, side, answer }: z.infer<typeof restoreVersionShape>,
): Promise<null> {
  const { shop } = given;
  await loadAndNoticeState(given);
  await upgradeRecords(shop);
  const record = await db.historyEntry.findFirst({ where: { shop, id } });
  if (!record) throw new NotFound("That version is no longer kept.");
  if (!RESTORABLE.includes(record.kind as RecordKind))
    throw new InvalidInput({ "": "This kind of change is taken back with Undo." });
  const admin = { ...given, reverses: record.changeId };
  if (OWNER_KINDS.includes(record.kind as RecordKind)) return restoreOwner(admin, record, side);

  return withEditLock(shop, async () => {
    const state = await loadWritableState(admin);
    const now = everydayOf(state);
    const then = await rewound(record, side, now);
    const isOfGlobal = record.kind === "definition" || record.kind === "values";
    const [current, old] = [now, then].map(({ schema }) => findById(schema.globals, record.subjectId ?? ""));
    if (isOfGlobal && !old)
      throw new InvalidInput({
        "": current
          ? `${current.label} didn't exist before this change. To remove it, undo the change or delete it.`
          : `This is the history of something that was deleted. If something else is called ${record.subject} now, rename that first.`,
      });
    const { changeId, subjectId } = record;
    const withValues = (await db.historyEntry.count({ where: { shop, changeId, subjectId, kind: "values" } })) > 0;
    const edits = await markedPrivate(shop, partOfVersion(record, now, then, withValues), record.id);
    const tried = await tryWork(admin, state, { edits });
    const [obstacle] = describeLeft(tried.left, now);
    if (obstacle) throw new InvalidInput({ "": `Nothing was changed. ${obstacle}.` });
    if (tried.proposal.changes.length === 0) return null;

    const note = `${old?.label ?? "This"} goes back to this version. Every change since is taken back too.`;
    requirePreview(admin, note, await previewLines(admin, state, tried));
    const approving = approveWork(admin, tried);
    const rewrite = await weighDeletions(
      admin,
      tried,
      () => currentIndex(admin, state),
      (change, question) => requireAnswer(change, question, answer),
    );
    // The version before a job also has the references that the job took away.
    const input = { id: side === "before" ? record.changeId : undefined, work: { edits, isWhole: true, rewrite } };
    const job = await startJob(approving, UNDO_JOB, `${old ? `${old.label}: b` : "B"}ack to an earlier version`, input);
    throw new Interrupted({ status: "started", job });
  });
}
