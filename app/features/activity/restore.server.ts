import type { HistoryEntry } from "@prisma/client";
import { z } from "zod";
import type { DeferredChange } from "~/features/content/changes/change-job.server";
import { orderGlobals, orderOf } from "~/features/content/order-globals.server";
import { commitUndo, undoSteps } from "~/features/content/undo-content.server";
import { loadOwnerPage } from "~/features/references/owner-pages.server";
import { saveReferenceField } from "~/features/references/reference-fields.server";
import { saveReferences } from "~/features/references/save-references.server";
import { setSyntax } from "~/features/settings/syntax.server";
import { answerShape } from "~/model/base/answer-shape";
import { differencesBetween, type Line } from "~/model/base/differences";
import { InvalidInput, NotFound } from "~/model/base/errors";
import { Interrupted } from "~/model/base/interruptions";
import type { JobView } from "~/model/base/job";
import { mapValues } from "~/model/base/json";
import { versionOf } from "~/model/base/version.server";
import { describeProperties } from "~/model/content/definitions/describe-definition";
import { Pins } from "~/model/content/references/pins";
import {
  referenceId,
  referenceFieldsIn,
  referenceKey,
  type ReferenceLists,
} from "~/model/content/references/references";
import { aliasesOf } from "~/model/content/values/rename";
import type { GlobalVersion } from "~/model/content/reverse";
import { referenceToken, rewriteReferences } from "~/model/content/references/rewrite-references";
import type { ReferenceField } from "~/model/content/definitions/schema";
import { labelsByReference, hasShifted, isDead, labelIn } from "~/model/content/references/targets";
import { db } from "~/platform/db/client.server";
import { startJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { renamesSince } from "~/projections/history/lineage.server";
import type { ReferencesVersion, SettingsVersion } from "~/projections/history/versions";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { loadAndNoticeState } from "~/store/known-state.server";
import { requirePreview, restoreGlobal } from "./restore-global.server";
import { UNDO_JOB } from "./undo.server";

export const restoreVersionShape = z.object({ id: z.int32(), side: z.enum(["before", "after"]), answer: answerShape });

async function restoreReferences(
  admin: Admin,
  { subject: id, changeId }: HistoryEntry,
  version: ReferencesVersion,
): Promise<void> {
  const { labels } = version;
  const renames = await renamesSince(admin.shop, changeId);
  const lists = mapValues(version.lists, (references) =>
    rewriteReferences(references, { entries: {}, names: {} }, renames),
  );
  const state = await loadWritableState(admin);
  const scope = scopeOfId(id);
  const { lists: current, targets } = await loadOwnerPage(admin, scope, id);
  const pins = new Pins(state);
  const now = labelsByReference(state);
  const held = new Set(Object.values(current.value).flat().map(referenceId));
  const lost = Object.values(lists)
    .flat()
    .find(
      (reference) =>
        !held.has(referenceId(pins.present(reference))) &&
        (isDead(targets.value, reference) || hasShifted(reference, labels, now)),
    );
  if (lost !== undefined)
    throw new InvalidInput({
      "": `“${labels[referenceToken(lost)] ?? ""}” has been moved or deleted since. Restore that first, or pick the content again.`,
    });
  const value = mapValues(lists, (references) =>
    rewriteReferences(references, { entries: {}, names: {} }, aliasesOf(state.schema)).map((reference) =>
      pins.present(reference),
    ),
  );
  const linesOf = (own: ReferenceLists): Line[] =>
    Object.keys(lists).map((key) => ({
      id: key,
      label: key,
      text: (own[key] ?? []).map((reference) => labelIn(now, reference)).join(", "),
    }));
  requirePreview(
    admin,
    "These references go back to this version.",
    differencesBetween(linesOf(current.value), linesOf(value)),
  );
  await saveReferences(admin, {
    scope: scope.name,
    id,
    value,
    version: current.version,
    targetsVersion: targets.version,
  });
}

async function restoreReferenceField(admin: Admin, value: ReferenceField): Promise<void> {
  const { schema } = await loadWritableState(admin);
  const current = referenceFieldsIn(schema, value.scope).find((field) => referenceKey(field) === referenceKey(value));
  requirePreview(
    admin,
    `${value.label} goes back to this version.`,
    differencesBetween(describeProperties(current ?? {}), describeProperties(value)),
  );
  await saveReferenceField(admin, { value, version: current ? versionOf(current) : null });
}

async function restoreSettings(admin: Admin, { order, syntax }: SettingsVersion): Promise<void> {
  const { schema } = await loadWritableState(admin);
  const { value: current, version } = orderOf(schema);
  const value = [...new Set([...order.filter((name) => current.includes(name)), ...current])];
  const rows = [
    { id: "order", label: "Order", before: current.join(", "), after: value.join(", ") },
    { id: "syntax", label: "Theme syntax", before: schema.syntax, after: syntax },
  ];
  requirePreview(
    admin,
    "The order and the settings go back to this version.",
    rows.filter(({ before, after }) => before !== after),
  );
  await setSyntax(admin, { value: syntax });
  await orderGlobals(admin, { value, version });
}

/** The version before a job also has the references that the job took away. */
async function restoreJobReferences(admin: Admin, { shop, changeId: id }: HistoryEntry): Promise<void> {
  const job = await db.job.findFirst({ where: { shop, id, kind: "change", items: { some: { status: "done" } } } });
  const { entries: rewrites, names } = (JSON.parse(job?.input ?? "{}") as Partial<DeferredChange>).rewrite ?? {};
  if (!job || Object.keys({ ...rewrites, ...names }).length === 0) return;
  if ((await db.job.count({ where: { shop, kind: UNDO_JOB.name, input: { contains: id } } })) > 0) return;
  const start = (): Promise<JobView> =>
    startJob(admin, UNDO_JOB, `Put back the references of “${job.title}”`, { id, isOnlyReferences: true });
  throw new Interrupted({ status: "started", job: await withEditLock(shop, start) });
}

/** A restore is an ordinary save of an old version: it is checked, asked about and recorded like any other. */
export async function restoreVersion(
  given: Admin,
  { id, side, answer }: z.infer<typeof restoreVersionShape>,
): Promise<null> {
  await loadAndNoticeState(given);
  const record = await db.historyEntry.findFirst({ where: { shop: given.shop, id } });
  if (!record?.[side]) throw new NotFound("That version is no longer kept.");
  const admin = { ...given, reverses: record.changeId };
  const { kind } = record;
  if (kind === "rule" || kind === "translations")
    throw new InvalidInput({ "": "This kind of change is taken back with Undo." });
  const version = JSON.parse(record[side]) as unknown;
  if (kind === "definition" || kind === "values") await restoreGlobal(admin, record, version as GlobalVersion, answer);
  else if (kind === "references") await restoreReferences(admin, record, version as ReferencesVersion);
  else if (kind === "settings") await restoreSettings(admin, version as SettingsVersion);
  else await restoreReferenceField(admin, version as ReferenceField);
  if (side === "before" && kind === "definition")
    await commitUndo(admin, await undoSteps(admin.shop, record.changeId, ["translations"]));
  if (side === "before") await restoreJobReferences(admin, record);
  return null;
}
