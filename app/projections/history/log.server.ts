import { Prisma, type HistoryEntry } from "@prisma/client";
import { NotFound } from "~/model/base/errors";
import { own } from "~/model/base/json";
import { numericId } from "~/model/base/resource";
import type { Edit, OwnerEdit, StoredValue } from "~/model/content/edits/edit";
import { namesInEdit } from "~/model/content/edits/owner-edits";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { eachItemBatch, type Item } from "~/store/items.server";
import { OWNER_KINDS, type RecordKind, type Summary } from "./records";
import { upgradeRecords } from "./upgrade.server";

// Reading the shop's log of changes.

export type RecordHead = Omit<HistoryEntry, "edits" | "before" | "after" | "summary" | "kind"> & {
  kind: RecordKind;
  summary: Summary;
};

/** One action, however much it wrote. */
export interface LoggedChange {
  id: string;
  /** That of its last record. Changes are listed by it. */
  number: number;
  at: Date;
  /** In the order of their writing. */
  records: RecordHead[];
  /** The record that it is named after. */
  leading: RecordHead;
  /** That of its job, where that wrote to owners or is named in the log. */
  job?: RecordHead;
  count: number;
}

export interface LogFilter {
  kind?: string;
  actor?: string;
  subjectIds?: string[];
  since?: Date;
}

const HEAD = { edits: true, before: true, after: true } as const;
const LEADING: RecordKind[] = [
  "job",
  "definition",
  "resource-field",
  "values",
  "rule",
  "own-values",
  "references",
  "translations",
  "reference-field",
  "settings",
  "schedule",
];

function headOf(row: Omit<HistoryEntry, keyof typeof HEAD>): RecordHead {
  return { ...row, kind: row.kind as RecordKind, summary: JSON.parse(row.summary) as Summary };
}

export function leadingRecord(records: RecordHead[]): RecordHead | undefined {
  // A schedule leads where it starts or ends, and not where it only follows its content. A save leads its job.
  const rankOf = ({ kind, summary: { status, jobKind, isUndo } }: RecordHead): number =>
    jobKind === "change" || (jobKind === "field" && !isUndo)
      ? LEADING.length
      : status === "live"
        ? 0.25
        : status === "ended"
          ? 0.5
          : LEADING.indexOf(kind);
  return records.toSorted((a, b) => rankOf(a) - rankOf(b))[0];
}

function changeFrom(records: RecordHead[]): LoggedChange[] {
  const leading = leadingRecord(records);
  const count = records.reduce((sum, record) => sum + record.count, 0);
  return leading
    ? [
        {
          id: leading.changeId,
          number: records.at(-1)?.id ?? 0,
          at: (records.at(-1) ?? leading).at,
          records,
          leading,
          count,
          job: records.find(({ kind }) => kind === "job"),
        },
      ]
    : [];
}

/** Such as "FAQ: values changed, and 2 more changes". */
export function titleOfChange({ leading, records }: Pick<LoggedChange, "leading" | "records">): string {
  const others = records.filter(
    ({ subjectId, kind }) => subjectId !== leading.subjectId && kind !== "settings" && kind !== "schedule",
  );
  const { title, adopted } = leading.summary;
  const alike = others.filter(({ kind, summary }) => kind === leading.kind || (adopted && summary.adopted));
  const more = !["job", "schedule"].includes(leading.kind) ? new Set(alike.map(({ subjectId }) => subjectId)).size : 0;
  return (adopted ? `Existing content adopted: ${adopted}` : title) + (more > 0 ? `, and ${more} more` : "");
}

/** Where a job leads it, the job's own title, without the count of what it wrote. */
export function shortTitleOfChange(change: LoggedChange): string {
  return change.leading.summary.jobTitle ?? titleOfChange(change);
}

/** Such as "Product 42". */
export function ownerByNumber(id: string): string {
  return `${scopeOfId(id).label} ${numericId(id)}`;
}

/** Its title, with the owner's kind and number where it is about one. */
export function summaryOfChange(change: LoggedChange): string {
  const { kind, subject } = change.leading;
  return (OWNER_KINDS.includes(kind) ? `${ownerByNumber(subject)}: ` : "") + titleOfChange(change);
}

/** The newest first. With `splitsReleased`, a record that a release wrote is listed by itself, as it was then. */
export async function listChanges(
  shop: string,
  { kind, actor, subjectIds, since }: LogFilter,
  { below, take, splitsReleased = false }: { below?: number; take: number; splitsReleased?: boolean },
): Promise<LoggedChange[]> {
  await upgradeRecords(shop);
  const conditions = [
    Prisma.sql`shop = ${shop}`,
    kind && Prisma.sql`kind = ${kind}`,
    actor && Prisma.sql`actor = ${actor}`,
    subjectIds && Prisma.sql`"subjectId" IN (${Prisma.join(subjectIds)})`,
    since && Prisma.sql`at >= ${since.toISOString()}::timestamp`,
  ].filter((condition) => typeof condition === "object");
  const found = await db.$queryRaw<{ changeId: string; part: number; last: number }[]>`
    SELECT "changeId", CASE WHEN ${splitsReleased} AND format = 1 THEN id ELSE 0 END AS part, max(id) AS last
    FROM "HistoryEntry" WHERE ${Prisma.join(conditions, " AND ")}
    GROUP BY 1, 2 HAVING max(id) < ${below ?? 2 ** 31 - 1} ORDER BY 3 DESC LIMIT ${take}`;
  const where = { shop, changeId: { in: found.map(({ changeId }) => changeId) } };
  const rows = (await db.historyEntry.findMany({ where, omit: HEAD, orderBy: { id: "asc" } })).map(headOf);
  const byChange = Map.groupBy(rows, ({ changeId }) => changeId);
  return found.flatMap(({ changeId, part, last }) =>
    changeFrom((byChange.get(changeId) ?? []).filter(({ id }) => part === 0 || id === part)).map((change) => ({
      ...change,
      number: last,
    })),
  );
}

/**
 * The oldest first. A job may still add to its change, which is held back until it ends. Records are ticked off one by
 * one, since with a cursor one that was committed late could be passed over.
 */
export async function unpublishedChanges(
  shop: string,
  take: number,
): Promise<{ changes: LoggedChange[]; heldSince?: Date }> {
  const found = await db.$queryRaw<{ changeId: string; isHeld: boolean; at: Date }[]>`
    SELECT "changeId", max(at) AS at, EXISTS (
      SELECT FROM "Job" j WHERE j.id = h."changeId" AND j.shop = ${shop} AND status IN ('queued', 'running')) AS "isHeld"
    FROM "HistoryEntry" h WHERE shop = ${shop} AND NOT "isPublished" GROUP BY 1 ORDER BY 3, max(id) LIMIT ${take}`;
  const ids = found.filter(({ isHeld }) => !isHeld).map(({ changeId }) => changeId);
  const where = { shop, isPublished: false, changeId: { in: ids } };
  const rows = ids.length > 0 ? await db.historyEntry.findMany({ where, omit: HEAD, orderBy: { id: "asc" } }) : [];
  const byChange = Map.groupBy(rows.map(headOf), ({ changeId }) => changeId);
  return {
    changes: ids.flatMap((id) => changeFrom(byChange.get(id) ?? [])),
    heldSince: found.findLast(({ isHeld }) => isHeld)?.at,
  };
}

export async function requireChange(shop: string, id: string): Promise<LoggedChange> {
  await upgradeRecords(shop);
  const rows = await db.historyEntry.findMany({
    where: { shop, changeId: storable(id) },
    omit: HEAD,
    orderBy: { id: "asc" },
  });
  const [change] = changeFrom(rows.map(headOf));
  if (!change) throw new NotFound("That change is no longer kept.");
  return change;
}

/** The edits that some of a shop's records hold, the oldest first. */
export async function editsWhere(shop: string, where: Prisma.HistoryEntryWhereInput): Promise<Edit[]> {
  const rows = await db.historyEntry.findMany({
    where: { ...where, shop },
    select: { edits: true },
    orderBy: { id: "asc" },
  });
  return rows.flatMap(({ edits }) => JSON.parse(edits ?? "[]") as Edit[]);
}

/** The edits of owners that a job made, from the `skip`th on. */
export async function* jobEdits(
  { shop, records }: Pick<LoggedChange, "records"> & { shop: string },
  skip = 0,
  only: { isValue?: boolean } = {},
): AsyncGenerator<OwnerEdit[]> {
  const { jobId, targetIds } = records.find(({ kind }) => kind === "job")?.summary ?? {};
  if (!jobId) return;
  const where = { shop, jobId, status: "done" as const, ...only };
  const start =
    skip > 0
      ? await db.jobItem.findFirst({ where, orderBy: { id: "asc" }, skip: skip - 1, select: { id: true } })
      : { id: 0 };
  const sideOf = (side: Item["after"]): StoredValue | null => side && { type: side.type, value: side.value };
  for await (const items of start ? eachItemBatch(where, BATCH_SIZE, start.id) : [])
    yield items.map(({ ownerId: owner, key, before, after }) => {
      const sides = { from: sideOf(before), to: sideOf(after) };
      const ids = namesInEdit(sides).map((name) => [name, own(targetIds, name) ?? name] as const);
      return { kind: "owner", owner, key, ...sides, targetIds: Object.fromEntries(ids) };
    });
}

/** Those of these changes that an Undo has taken back, which hasn't been undone in its turn. */
export async function undoneAmong(shop: string, ids: string[]): Promise<Map<string, "wholly" | "partly">> {
  const where = { shop, kind: "job", reverses: { in: ids }, summary: { contains: '"isUndo":true' } };
  const select = { changeId: true, reverses: true, summary: true };
  const undos = ids.length > 0 ? await db.historyEntry.findMany({ where, select, orderBy: { id: "asc" } }) : [];
  const redone =
    undos.length > 0
      ? await undoneAmong(
          shop,
          undos.map(({ changeId }) => changeId),
        )
      : new Map<string, unknown>();
  return new Map(
    undos
      .filter(({ changeId }) => !redone.has(changeId))
      .map(({ reverses, summary }) => [reverses ?? "", summary.includes('"isPartial":true') ? "partly" : "wholly"]),
  );
}

export async function wasUndone(shop: string, id: string): Promise<boolean> {
  return (await undoneAmong(shop, [id])).size > 0;
}
