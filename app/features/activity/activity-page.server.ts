import type { Difference } from "~/model/base/differences";
import { REPORTED_KINDS, UNFINISHED, type JobView } from "~/model/base/job";
import { referenceKey } from "~/model/content/references/references";
import { findOwningGlobal, type Schema } from "~/model/content/definitions/schema";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { cursorIn } from "~/platform/http/paging";
import { viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { summarizeOwners } from "~/platform/shopify/owners/owner-queries.server";
import { recordsOfGlobal } from "~/projections/history/lineage.server";
import { RETENTION_DAYS } from "~/projections/history/retention.server";
import type { RecordKind, Summary } from "~/projections/history/versions";
import { OUTSIDE } from "~/store/events.server";
import type { Item, WriteCheckpoint } from "~/store/items.server";
import { loadAndNoticeState } from "~/store/known-state.server";
import { describeList } from "./job-pages.server";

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
  who: string;
  kind: RecordKind;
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

// A session token gives a staff member's id. Their name would take access to the store's staff.
function nameOf(actor: string, viewer: string | undefined): string {
  if (actor === viewer) return "You";
  return actor === OUTSIDE
    ? "Outside this app"
    : actor
        .replace(/^staff:/, "Staff member ")
        .replace(/^key:(.*)/s, "API key “$1”")
        .replace(/^schedule:(.*)/s, "Schedule “$1”");
}

/** By job, what it did to one owner's references. */
async function jobWritesTo(
  shop: string,
  ownerId: string,
  { referenceFields }: Schema,
): Promise<Map<string, Difference[]>> {
  const where = { shop, ownerId, status: "done", job: { kind: { in: REPORTED_KINDS } } };
  const items = await db.jobItem.findMany({
    where,
    include: { job: { select: { checkpoint: true } } },
    orderBy: { id: "desc" },
    take: MAX_JOB_WRITES,
  });
  const differences = items.map(({ jobId, key, before, after, job }) => {
    const { labelsBefore, labelsAfter = labelsBefore } = JSON.parse(job.checkpoint) as Partial<WriteCheckpoint>;
    const valueIn = (side: string): string | undefined => (JSON.parse(side) as Item["after"])?.value;
    return {
      jobId,
      id: key,
      label: referenceFields.find((field) => referenceKey(field) === key)?.label ?? key,
      before: describeList(valueIn(before), labelsBefore),
      after: describeList(valueIn(after), labelsAfter),
    };
  });
  return new Map(
    [...Map.groupBy(differences, ({ jobId }) => jobId)].map(([id, own]) => [id, own.map(({ jobId, ...line }) => line)]),
  );
}

export async function loadActivityPage(admin: Admin, search: URLSearchParams): Promise<ActivityPage> {
  const { shop } = admin;
  const { schema, readOnly } = await loadAndNoticeState(admin);
  const [kind, actor, subject] = ["kind", "actor", "subject"].map(
    (name) => storable(search.get(name) ?? "") || undefined,
  );
  const global = findOwningGlobal(schema.globals, subject ?? "");
  const written = subject?.startsWith("gid://")
    ? await jobWritesTo(shop, subject, schema)
    : new Map<string, Difference[]>();
  const about = global
    ? await recordsOfGlobal(shop, global)
    : [{ subject: { in: [subject ?? "", ...written.keys()] } }];
  const days = Number(/^\d{1,3}$/.exec(search.get("days") ?? "")?.[0] ?? RETENTION_DAYS);
  const found = await db.historyEntry.findMany({
    where: {
      shop,
      kind,
      actor,
      OR: subject ? about : undefined,
      id: { lt: cursorIn(search) },
      at: { gte: new Date(Date.now() - days * 86_400_000) },
    },
    orderBy: { id: "desc" },
    take: PAGE_SIZE + 1,
  });
  const rows = found.slice(0, PAGE_SIZE);
  const ownerIds = rows.filter((row) => row.kind === "references").map((row) => row.subject);
  const titles = new Map((await summarizeOwners(admin, ownerIds)).map(({ id, title }) => [id, title]));
  const jobs = await db.job.findMany({
    where: { shop, OR: [{ kind: { in: [...REPORTED_KINDS, "export"] } }, { status: { in: UNFINISHED } }] },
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
    entries: rows.map((row) => {
      const summary = JSON.parse(row.summary) as Summary;
      const owner = titles.get(row.subject);
      const title = owner ? `${owner}: ${summary.title}` : summary.title;
      return {
        ...summary,
        title,
        id: row.id,
        changeId: row.changeId,
        ...(written.has(row.subject) && { differences: written.get(row.subject) }),
        at: row.at.toISOString(),
        who: nameOf(row.actor, admin.actor),
        kind: row.kind as RecordKind,
        hasBefore: row.before !== null && row.kind !== "rule",
        hasAfter: row.after !== null && !["rule", "translations"].includes(row.kind),
      };
    }),
    subjects:
      subject && !subjects.some(({ value }) => value === subject)
        ? [{ value: subject, label: titles.get(subject) ?? "The one you came from" }, ...subjects]
        : subjects,
    actors: (await db.historyEntry.groupBy({ by: "actor", where: { shop } })).map((row) => ({
      value: row.actor,
      label: nameOf(row.actor, admin.actor),
    })),
    next: found.length > PAGE_SIZE ? String(rows.at(-1)?.id) : null,
  };
}
