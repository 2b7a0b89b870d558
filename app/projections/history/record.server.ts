import type { Prisma } from "@prisma/client";
import { countOf } from "~/model/base/count-of";
import type { Line } from "~/model/base/differences";
import { IMPORT_KINDS } from "~/model/base/job";
import { mapValues } from "~/model/base/json";
import { indexMetafields, type Metafield } from "~/model/base/metafield";
import { versionOf } from "~/model/base/version.server";
import { entriesIn, referenceKey } from "~/model/content/references";
import { entryToken } from "~/model/content/rewrite";
import { readShopState, type ShopState } from "~/model/content/shop-state";
import { entryLabels, labelIn } from "~/model/content/targets";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import type { Job } from "~/platform/jobs/run-job.server";
import { log } from "~/platform/runtime/log.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { loadShopState } from "~/platform/shopify/read-metafields.server";
import type { OwnerDifference, Stored } from "~/projections/usage/index-store.server";
import { entriesBetween, summarize, type NewEntry, type ReferencesVersion } from "./versions";

/** The actor of a change that the app only found afterwards. */
export const OUTSIDE = "outside";

function insert(shop: string, actor: string | undefined, entries: NewEntry[]): Prisma.PrismaPromise<unknown> {
  const data = entries.map(({ kind, subject, summary, before, after }) => ({
    shop,
    actor: actor ?? "app",
    kind,
    subject: storable(subject),
    summary: JSON.stringify(summary),
    before: before && JSON.stringify(before),
    after: after && JSON.stringify(after),
  }));
  return db.historyEntry.createMany({ data });
}

/** Records how a freshly read state differs from the last one seen. It needs the edit lock, and never fails a save. */
export async function recordState(shop: string, state: ShopState, actor: string | undefined): Promise<void> {
  // What can't be read in a damaged schema would look deleted.
  if (state.readOnly === "damaged" || state.readOnly === "newer") return;
  const metafields = [...state.metafields.values()];
  const fingerprint = versionOf(metafields.map(({ key, compareDigest }) => key + compareDigest).sort());
  try {
    if ((await db.knownState.count({ where: { shop, fingerprint } })) > 0) return;
    const known = await db.knownState.findUnique({ where: { shop } });
    const earlier = known && readShopState(state.shopId, indexMetafields(JSON.parse(known.metafields) as Metafield[]));
    const row = { fingerprint, metafields: JSON.stringify(metafields) };
    await db.$transaction([
      insert(shop, actor, earlier ? entriesBetween(earlier, state) : []),
      db.knownState.upsert({ where: { shop }, create: { shop, ...row }, update: row }),
    ]);
  } catch (error) {
    log.error({ shop, err: error }, "Couldn't record a change");
  }
}

export async function loadAndRecordState(admin: Admin): Promise<ShopState> {
  const state = await loadShopState(admin);
  await recordState(admin.shop, state, OUTSIDE);
  return state;
}

export async function recordReferences(
  shop: string,
  state: ShopState,
  actor: string | undefined,
  changes: OwnerDifference[],
): Promise<void> {
  if (changes.length === 0) return;
  const labels = entryLabels(state);
  const labelOf = (entry: unknown): string => labelIn(labels, entry);
  const fieldLabels = new Map(state.schema.referenceFields.map((field) => [referenceKey(field), field.label]));
  const linesOf = (stored: Stored): Line[] =>
    Object.entries(stored).map(([id, value]) => ({
      id,
      label: fieldLabels.get(id) ?? id,
      text: entriesIn(value)?.map(labelOf).join(", ") ?? value,
    }));
  const versionFrom = (stored: Stored, other: Stored): ReferencesVersion => {
    const lists = mapValues({ ...other, ...stored }, (_value, key) => entriesIn(stored[key]) ?? []);
    return {
      lists,
      labels: Object.fromEntries(
        Object.values(lists)
          .flat()
          .map((entry) => [entryToken(entry), labelOf(entry)]),
      ),
    };
  };
  const entries = changes.map(({ id, before, after }): NewEntry => ({
    kind: "references",
    subject: id,
    before: versionFrom(before, after),
    after: versionFrom(after, before),
    summary: summarize("references changed", linesOf(before), linesOf(after)),
  }));
  await insert(shop, actor, entries);
}

/** One entry stands for all that a job wrote, and links to its report. */
export async function recordJob({ id, kind, title, admin: { shop, actor }, items, checkpoint }: Job): Promise<void> {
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
  await insert(shop, actor, [{ kind: "job", subject: id, summary }]);
}
