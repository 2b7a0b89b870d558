import { randomUUID } from "node:crypto";
import { dequal } from "dequal";
import { countOf } from "~/model/base/count-of";
import type { Line } from "~/model/base/differences";
import { IMPORT_KINDS, REPORTED_KINDS } from "~/model/base/job";
import { mapValues } from "~/model/base/json";
import { Pins } from "~/model/content/references/pins";
import { referencesIn, referenceKey } from "~/model/content/references/references";
import { referenceToken } from "~/model/content/references/rewrite-references";
import type { ShopState } from "~/model/content/shop/shop-state";
import { labelsByReference, labelIn } from "~/model/content/references/targets";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import type { Change, MetafieldValues } from "~/store/events.server";
import type { WriteJob } from "~/store/items.server";
import { summarize, type NewRecord, type ReferencesVersion } from "./versions";

export async function addRecords(
  { shop, actor = "app", changeId, reverses }: Pick<Admin, "shop" | "actor" | "changeId" | "reverses">,
  records: NewRecord[],
): Promise<void> {
  // What was only noticed may be many changes, so each subject has an Undo of its own.
  const own = new Map(records.map(({ subject }) => [subject, randomUUID()]));
  const data = records.map(({ kind, subject, summary, before, after }) => ({
    shop,
    actor,
    changeId: changeId ?? own.get(subject),
    reverses,
    kind,
    subject: storable(subject),
    summary: JSON.stringify(summary),
    before: before && JSON.stringify(before),
    after: after && JSON.stringify(after),
  }));
  if (data.length > 0) await db.historyEntry.createMany({ data });
}

export function referenceRecords(state: ShopState, changes: Change<MetafieldValues>[]): NewRecord[] {
  const pins = new Pins(state);
  const pinned = (stored: MetafieldValues): MetafieldValues =>
    mapValues(stored, (value) => value && pins.pinText(value));
  const labels = labelsByReference(state);
  const labelOf = (reference: unknown): string => labelIn(labels, reference);
  const fieldLabels = new Map(state.schema.referenceFields.map((field) => [referenceKey(field), field.label]));
  const linesOf = (stored: MetafieldValues): Line[] =>
    Object.entries(stored).flatMap(([id, value]) =>
      value === null
        ? []
        : { id, label: fieldLabels.get(id) ?? id, text: referencesIn(value)?.map(labelOf).join(", ") ?? value },
    );
  const versionFrom = (stored: MetafieldValues, other: MetafieldValues): ReferencesVersion => {
    const keys = [...linesOf(other), ...linesOf(stored)].map(({ id }) => id);
    const lists = Object.fromEntries(
      keys.map((key) => [key, (referencesIn(stored[key] ?? undefined) ?? []).map((reference) => pins.pin(reference))]),
    );
    return {
      lists,
      labels: Object.fromEntries(
        Object.values(lists)
          .flat()
          .map((reference) => [referenceToken(reference), labelOf(reference)]),
      ),
    };
  };
  return changes
    .filter(({ before, after }) => !dequal(pinned(before), pinned(after)))
    .map(({ owner: { id }, before, after }): NewRecord => ({
      kind: "references",
      subject: id,
      before: versionFrom(before, after),
      after: versionFrom(after, before),
      summary: summarize("references changed", linesOf(before), linesOf(after)),
    }));
}

/** One record stands for all that a job wrote, and links to its report. */
export async function recordJob({ id, kind, title, admin, items, checkpoint }: WriteJob): Promise<void> {
  const { shop } = admin;
  if (!REPORTED_KINDS.includes(kind)) return;
  const count = await db.jobItem.count({ where: { ...items, status: "done" } });
  const isImport = IMPORT_KINDS.includes(kind);
  if (count === 0 && !(isImport && checkpoint.isCommitted)) return;
  if ((await db.historyEntry.count({ where: { shop, subject: id } })) > 0) return;
  const summary = {
    title: isImport ? title : `${title}: ${countOf(count, "list")} of references changed`,
    differences: [],
    more: 0,
    jobId: id,
    jobKind: kind,
  };
  await addRecords(admin, [{ kind: "job", subject: id, summary }]);
}
