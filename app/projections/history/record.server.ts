import { randomUUID } from "node:crypto";
import { dequal } from "dequal";
import { countOf } from "~/model/base/count-of";
import { shorten } from "~/model/base/differences";
import { REPORTED_KINDS, TITLED_KINDS } from "~/model/base/job";
import { jsonTypeFor } from "~/model/base/metafield";
import { targetIdsIn } from "~/model/content/edits/definition-lists";
import type { OwnerEdit, StoredValue } from "~/model/content/edits/edit";
import { namesInEdit } from "~/model/content/edits/owner-edits";
import { Pins } from "~/model/content/references/pins";
import { exceptionsIn, referenceLabel, referencesIn } from "~/model/content/references/references";
import { labelIn, labelsByReference } from "~/model/content/references/targets";
import type { ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { Change, MetafieldValues } from "~/store/events.server";
import { countDone, type Labels, type WriteJob } from "~/store/items.server";
import { summarize, type NewRecord } from "./records";

/** Of the records that this version writes. */
export const RECORD_FORMAT = 2;

export async function addRecords(
  { shop, actor = "app", changeId, reverses }: Pick<Admin, "shop" | "actor" | "changeId" | "reverses">,
  records: NewRecord[],
): Promise<void> {
  // What was only noticed may be many changes, so each subject has an Undo of its own. A schedule goes with its content.
  const own = new Map(records.map(({ subjectId }) => [subjectId, randomUUID()]));
  const data = records.map(({ kind, subject, subjectId, summary, edits, count = edits.length }) => ({
    shop,
    actor,
    changeId:
      changeId ??
      own.get(kind === "schedule" ? (records.find((other) => other.kind !== kind)?.subjectId ?? subjectId) : subjectId),
    reverses,
    kind,
    count,
    format: RECORD_FORMAT,
    subject: storable(subject),
    subjectId: storable(subjectId),
    summary: JSON.stringify(summary),
    edits: JSON.stringify(edits),
  }));
  if (data.length > 0) await db.historyEntry.createMany({ data });
}

/** What one reference field holds, in words. */
export function describeList(value: string | undefined, labels: Labels | undefined): string {
  const names = referencesIn(value)?.map((reference) => labelIn(labels, reference));
  return shorten(names?.join(", ") ?? value ?? "");
}

export function referenceRecords(state: ShopState, changes: Change<MetafieldValues>[]): NewRecord[] {
  const pins = new Pins(state);
  const labels = labelsByReference(state);
  const sideOf = (value: string | null | undefined): StoredValue | null =>
    value == null ? null : { type: jsonTypeFor(state.schema.syntax), value: pins.pinText(value) };
  return changes.flatMap(({ owner: { id }, before, after }): NewRecord | [] => {
    const edits = Object.keys({ ...before, ...after })
      .map((key): OwnerEdit => ({ kind: "owner", owner: id, key, from: sideOf(before[key]), to: sideOf(after[key]) }))
      .filter(({ from, to }) => !dequal(from, to))
      .map((edit) => ({ ...edit, targetIds: targetIdsIn(state.schema, namesInEdit(edit)) }));
    const exceptionsOf = (side: StoredValue | null): string =>
      describeList(JSON.stringify({ references: exceptionsIn(side?.value) }), labels);
    const lines = edits.flatMap(({ key, from, to }) => [
      {
        label: referenceLabel(state.schema, key),
        before: describeList(from?.value, labels),
        after: describeList(to?.value, labels),
      },
      { label: "Left out of what rules give", before: exceptionsOf(from), after: exceptionsOf(to) },
    ]);
    const summary = summarize(
      "references changed",
      lines.filter((line) => line.before !== line.after),
    );
    return edits.length > 0 ? { kind: "references", subject: id, subjectId: id, edits, summary } : [];
  });
}

async function hasLeftSome(items: WriteJob["items"], { leftAlone = [] }: { leftAlone?: string[] }): Promise<boolean> {
  return (
    leftAlone.length > 0 || (await db.jobItem.count({ where: { ...items, status: { not: "done" } }, take: 1 })) > 0
  );
}

/** One record stands for all that a job wrote to owners, and links to its report. */
export async function recordJob({ id, kind, title, admin, items, input, checkpoint }: WriteJob): Promise<void> {
  const { shop } = admin;
  if (!REPORTED_KINDS.includes(kind)) return;
  const { values, lists, areEntries } = await countDone(items);
  const count = values + lists;
  const { undoes } = input as { undoes?: boolean };
  const isNamed = TITLED_KINDS.includes(kind) || kind === "undo" || undoes === true;
  if (count === 0 && !(isNamed && checkpoint.isCommitted)) return;
  // A job that is tried again has one record still.
  await db.historyEntry.deleteMany({ where: { shop, subject: id } });
  const summary = {
    ...summarize(
      TITLED_KINDS.includes(kind) || areEntries || lists === 0
        ? title
        : `${title}: ${countOf(lists, "list")} of references changed`,
      [],
    ),
    jobId: id,
    jobKind: kind,
    jobTitle: title,
    ...(undoes && { isUndo: true }),
    ...(undoes && (await hasLeftSome(items, checkpoint as object)) && { isPartial: true }),
    targetIds: checkpoint.targetIds,
  };
  await addRecords(admin, [{ kind: "job", subject: id, subjectId: id, summary, edits: [], count }]);
}
