// The part of an import, or of its Undo, that is about resource fields: their definitions and many owners' values.
import type { EditJob } from "~/features/content/changes/edit-job.server";
import { namesOf, type ResourceField } from "~/model/content/definitions/schema";
import type { FieldEdit } from "~/model/content/edits/edit";
import {
  applyToField,
  asOfToday,
  holdsAlike,
  keysTakenFor,
  movesValues,
  namesInFieldEdit,
} from "~/model/content/resource-fields/field-edits";
import { metafieldKeysOf } from "~/model/content/resource-fields/owner-state";
import { recordChanges } from "~/model/content/resource-fields/stored-fields";
import { changesBetween } from "~/model/content/shop/changes-between";
import { withChanges } from "~/model/content/shop/shop-state";
import { otherLocales } from "~/model/content/translations/localize";
import { db } from "~/platform/db/client.server";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { requireScope, type Scope } from "~/platform/shopify/resources/scopes.server";
import { commitItems } from "~/store/commit-items.server";
import { commit } from "~/store/commit.server";
import type { Job } from "~/platform/jobs/job.server";
import { changedDefinitions, removeDefinitions } from "~/store/field-definitions.server";
import { valueWriter } from "~/store/metafield-writer.server";
import { requireApproval } from "~/store/review.server";
import { ownersFor } from "./follow-values.server";
import { loadHolds } from "./holds.server";
import { obstacleTo, publishingUnseen } from "./review-field.server";

export interface OwnWork {
  /** None of them renames or retypes a field. */
  edits: FieldEdit[];
  /** The fields as they were when the job's items were worked out. */
  basedOn?: ResourceField[];
}

const CHANGED = "Its field has been changed or deleted since the preview.";

export const ownWorkOf = (owner: Job["items"]): ChunkedList<OwnWork> => new ChunkedList(owner, "own-work");

/** Asks before edits make a private field public. Gives the caller with that approval. */
export function approveFieldEdits(admin: Admin, edits: FieldEdit[] = []): Admin {
  return { ...admin, approved: requireApproval(admin, edits.filter(({ from }) => from).flatMap(publishingUnseen)) };
}

function leaveAlone(job: EditJob, { from, to }: FieldEdit): Promise<void> {
  const subject = `the field “${(from ?? to)?.label ?? ""}” itself`;
  return job.remember({ leftAlone: [...(job.checkpoint.leftAlone ?? []), subject] });
}

/** Makes one scope's edits as one save, where the fields are still as the edits expect. Gives those that it made. */
async function makeEdits(job: EditJob, scope: Scope, edits: FieldEdit[]): Promise<FieldEdit[]> {
  const last = { made: [] as FieldEdit[], left: [] as FieldEdit[] };
  await commit(job.admin, async (state) => {
    const { fields } = await loadScopeFields(job.admin, scope, { state });
    const holds = await loadHolds(job.admin, scope.name);
    Object.assign(last, { made: [], left: [] });
    for (const edit of edits) {
      const outcome = applyToField(fields, edit);
      const taken = keysTakenFor(edit, fields, state.schema);
      if ("made" in outcome && !namesInFieldEdit(outcome.made).some((name) => taken.includes(name) || holds.has(name)))
        last.made.push(outcome.made);
      else if (!("reason" in outcome && outcome.reason === "made-already")) last.left.push(edit);
    }
    const after = last.made.reduce((current, edit) => withChanges(current, recordChanges(current, edit)), state);
    return { changes: changesBetween(state, after), fields: last.made };
  });
  for (const edit of last.left) await leaveAlone(job, edit);
  return last.made;
}

/** A field goes only once no owner has a value for it, and nothing else depends on it. */
async function removeUnused(job: EditJob, scope: Scope, edits: FieldEdit[]): Promise<void> {
  const context = await loadScopeFields(job.admin, scope);
  // A field may have been renamed since, and have its values under the new name.
  const today = edits.map((edit) => asOfToday(context.fields, edit));
  const filled = new Set<string>();
  for await (const owners of ownersFor(job, { ...context, shopifyLocales: [] }, ...today))
    for (const key of owners.flatMap(({ metafields }) => [...metafields.keys()])) filled.add(key);
  const free: FieldEdit[] = [];
  for (const [index, edit] of edits.entries()) {
    const { from, to } = today[index] ?? edit;
    const going = (from ? namesOf(from) : []).filter((name) => !to || !namesOf(to).includes(name));
    const isFree =
      !going.some((name) => filled.has(name)) &&
      (await obstacleTo(job.admin, context, { ...edit, from })) === undefined;
    if (isFree) free.push(edit);
    else await leaveAlone(job, edit);
  }
  const made = await makeEdits(job, scope, free);
  await removeDefinitions(
    job.admin,
    scope,
    made.flatMap((edit) => changedDefinitions(edit).removed),
  );
}

async function skipOutdated(job: EditJob, scope: Scope, basedOn: ResourceField[]): Promise<void> {
  const { fields, shop } = await loadScopeFields(job.admin, scope);
  const holds = await loadHolds(job.admin, scope.name);
  const outdated = basedOn.filter((old) => holds.has(old.name) || !fields.some((field) => holdsAlike(old, field)));
  await db.jobItem.updateMany({
    where: {
      ...{ ...job.items, isValue: true, status: "pending" },
      ownerId: { startsWith: `gid://shopify/${scope.typeName}/` },
      key: { in: metafieldKeysOf(outdated, otherLocales(shop)) },
    },
    data: { status: "skipped", message: CHANGED },
  });
}

/** It is safe to repeat. `planValues` lists the job's items, where they can be worked out only once the fields exist. */
export async function doOwnWork(
  job: EditJob,
  { edits, basedOn = [] }: OwnWork,
  planValues?: () => Promise<void>,
): Promise<void> {
  const byScope = <Owned extends { scope: string }>(all: Owned[]): Map<Scope, Owned[]> =>
    Map.groupBy(all, ({ scope }) => requireScope(scope));
  // A field that was adopted goes at once, since its values stay.
  const removals = new Set(edits.filter((edit) => movesValues(edit) && !edit.keepsValues));
  for (const [scope, some] of byScope(edits.filter((edit) => !removals.has(edit)))) await makeEdits(job, scope, some);
  await planValues?.();
  for (const [scope, fields] of byScope(basedOn)) await skipOutdated(job, scope, fields);
  if ((await db.jobItem.count({ where: { ...job.items, isValue: true, status: "pending" }, take: 1 })) > 0)
    await commitItems(job, valueWriter, { isValue: true });
  for (const [scope, some] of byScope([...removals])) await removeUnused(job, scope, some);
}
