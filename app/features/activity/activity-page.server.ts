import { spellTime } from "~/features/schedules/store-time";
import { countOf } from "~/model/base/count-of";
import { aboutSubject, type Difference } from "~/model/base/differences";
import { REPORTED_KINDS, UNFINISHED, type JobView } from "~/model/base/job";
import { idOf } from "~/model/content/definitions/ids";
import { findOwningGlobal } from "~/model/content/definitions/schema";
import type { ReadOnlyReason, ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { cursorIn } from "~/platform/http/paging";
import { viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { loadLinks } from "~/platform/shopify/resources/load-links.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";
import {
  leadingRecord,
  listChanges,
  titleOfChange,
  undoneAmong,
  type LoggedChange,
  type RecordHead,
} from "~/projections/history/log.server";
import { MAX_DIFFERENCES, OWNER_KINDS, type RecordKind, type Summary } from "~/projections/history/records";
import { RETENTION_DAYS } from "~/projections/history/retention.server";
import { describeActor } from "~/projections/history/actors.server";
import { RULES } from "~/store/events.server";
import type { Item, WriteCheckpoint } from "~/store/items.server";
import { loadAndNoticeState } from "~/store/known-state.server";
import { describeSide, itemLabel } from "./describe-items.server";
import { RESTORABLE } from "./restore.server";

const PAGE_SIZE = 20;
const MAX_JOBS = 5;
const MAX_JOB_WRITES = 500;

interface Option {
  value: string;
  label: string;
}

export interface ActivityRecord extends Summary {
  id: number;
  /** What its Undo takes back. */
  changeId: string;
  at: string;
  /** In the store's time zone. */
  when: string;
  who: string;
  kind: RecordKind;
  canUndo: boolean;
  /** Whether it has been taken back since. */
  isUndone: boolean;
  /** Its Undo left something, which may be possible by now. */
  isPartlyUndone: boolean;
  hasBefore: boolean;
  hasAfter: boolean;
}

export interface ActivityPage {
  readOnly: ReadOnlyReason | null;
  retentionDays: number;
  jobs: JobView[];
  entries: ActivityRecord[];
  subjects: Option[];
  actors: Option[];
  next: string | null;
}

/** By job, what it did to one owner. */
async function jobWritesTo(shop: string, ownerId: string, state: ShopState): Promise<Map<string, Difference[]>> {
  const where = { shop, ownerId, status: "done", job: { kind: { in: REPORTED_KINDS } } };
  const items = await db.jobItem.findMany({
    where,
    include: { job: { select: { checkpoint: true } } },
    orderBy: { id: "desc" },
    take: MAX_JOB_WRITES,
  });
  const differences = items.map(({ jobId, key, before, after, job }) => {
    const { labelsBefore, labelsAfter = labelsBefore } = JSON.parse(job.checkpoint) as Partial<WriteCheckpoint>;
    const sideOf = (side: string): Item["after"] => JSON.parse(side) as Item["after"];
    return {
      jobId,
      id: key,
      label: itemLabel(state, key),
      before: describeSide(sideOf(before), labelsBefore),
      after: describeSide(sideOf(after), { ...labelsBefore, ...labelsAfter }),
    };
  });
  return new Map(
    [...Map.groupBy(differences, ({ jobId }) => jobId)].map(([id, own]) => [id, own.map(({ jobId, ...line }) => line)]),
  );
}

const DEFINING: RecordKind[] = ["definition", "resource-field", "reference-field"];

/** One entry for one change. `matching` are those of its records that the filters ask for. */
function entryFor(
  change: LoggedChange,
  matching: RecordHead[],
): Omit<ActivityRecord, "who" | "when" | "isUndone" | "isPartlyUndone"> {
  const leading = leadingRecord(matching) ?? change.leading;
  const differences = matching.flatMap(({ kind, subjectId, summary }) =>
    // The entry's title names one subject, and a definition's title starts with its own.
    DEFINING.includes(kind) && subjectId !== leading.subjectId
      ? aboutSubject(summary.title.replace(/: [^:]*$/, ""), summary.differences)
      : summary.differences,
  );
  const more = matching.reduce(
    (sum, { summary }) => sum + summary.more,
    Math.max(differences.length - MAX_DIFFERENCES, 0),
  );
  const versioned = matching.filter(({ kind }) => RESTORABLE.includes(kind));
  const version =
    new Set(versioned.map(({ subjectId }) => subjectId)).size === 1 ? leadingRecord(versioned) : undefined;
  return {
    ...leading.summary,
    jobId: change.job?.summary.jobId,
    jobKind: change.job?.summary.jobKind,
    targetIds: undefined,
    labels: undefined,
    title: titleOfChange({ leading, records: matching }),
    differences: differences.slice(0, MAX_DIFFERENCES),
    more,
    notes: [
      ...matching.flatMap(({ summary }) => summary.notes ?? []),
      ...(change.job && change.job !== leading && change.job.count > 0 && change.job.summary.jobKind !== "field"
        ? [`What products and others show was updated in ${countOf(change.job.count, "place")}.`]
        : []),
    ],
    id: (version ?? leading).id,
    changeId: change.id,
    at: leading.at.toISOString(),
    kind: leading.kind,
    canUndo: leading.actor !== RULES && (change.count > 0 || leading.kind === "job"),
    hasBefore: version !== undefined && !version.summary.title.endsWith(" added"),
    hasAfter: version !== undefined && !version.summary.title.endsWith(" deleted"),
  };
}

export async function loadActivityPage(admin: Admin, search: URLSearchParams): Promise<ActivityPage> {
  const { shop } = admin;
  const [state, { timeZone }] = await Promise.all([loadAndNoticeState(admin), loadShopDetails(admin)]);
  const { schema, readOnly } = state;
  const [kind, actor, subject] = ["kind", "actor", "subject"].map(
    (name) => storable(search.get(name) ?? "") || undefined,
  );
  const global = findOwningGlobal(schema.globals, subject ?? "");
  const written = subject?.startsWith("gid://")
    ? await jobWritesTo(shop, subject, state)
    : new Map<string, Difference[]>();
  const subjectIds = subject === undefined ? undefined : [global ? idOf(global) : subject, ...written.keys()];
  const days = Number(/^\d{1,3}$/.exec(search.get("days") ?? "")?.[0] ?? RETENTION_DAYS);
  const filter = { kind, actor, subjectIds, since: new Date(Date.now() - days * 86_400_000) };
  const found = await listChanges(shop, filter, { below: cursorIn(search), take: PAGE_SIZE + 1, splitsReleased: true });
  const changes = found.slice(0, PAGE_SIZE);
  const ownerIds = changes.flatMap(({ records }) =>
    records.filter((record) => OWNER_KINDS.includes(record.kind)).map((record) => record.subject),
  );
  // The only settings that have a subject are the focal points of files.
  const files = changes.flatMap(({ leading }) =>
    leading.kind === "settings" && leading.subject ? { kind: "file", id: leading.subject } : [],
  );
  const named = [...(await summarizeOwners(admin, ownerIds)), ...Object.values(await loadLinks(admin, files))];
  const titles = new Map(named.flatMap((found) => (found ? [[found.id, found.title] as const] : [])));
  const undone = await undoneAmong(
    shop,
    changes.map(({ id }) => id),
  );
  const jobs = await db.job.findMany({
    where: {
      shop,
      OR: [
        { kind: { in: [...REPORTED_KINDS.filter((other) => other !== "rules"), "export"] } },
        { status: { in: UNFINISHED } },
      ],
    },
    omit: { input: true, checkpoint: true },
    orderBy: { createdAt: "desc" },
    take: MAX_JOBS,
  });
  const backups = await db.job.findMany({ where: { shop, kind: "backup" }, orderBy: { createdAt: "desc" } });
  const subjects = schema.globals.map(({ name, label }) => ({ value: name, label }));
  return {
    readOnly,
    retentionDays: RETENTION_DAYS,
    jobs: await Promise.all([...jobs, ...backups].map(viewJob)),
    entries: changes.map((change) => {
      const matching = change.records.filter(
        (record) => record.kind === (kind ?? record.kind) && (subjectIds?.includes(record.subjectId ?? "") ?? true),
      );
      const entry = entryFor(change, matching);
      const owner = titles.get(leadingRecord(matching)?.subject ?? "");
      return {
        ...entry,
        title: owner ? `${owner}: ${entry.title}` : entry.title,
        ...(written.has(change.id) && { differences: written.get(change.id) }),
        when: spellTime(entry.at, timeZone),
        who: describeActor(change.leading.actor, admin.actor),
        isUndone: undone.has(change.id),
        isPartlyUndone: undone.get(change.id) === "partly",
      };
    }),
    subjects:
      subject && !subjects.some(({ value }) => value === subject)
        ? [{ value: subject, label: titles.get(subject) ?? "The one you came from" }, ...subjects]
        : subjects,
    actors: (await db.historyEntry.groupBy({ by: "actor", where: { shop } })).map((row) => ({
      value: row.actor,
      label: describeActor(row.actor, admin.actor),
    })),
    next: found.length > PAGE_SIZE ? String(changes.at(-1)?.number) : null,
  };
}
