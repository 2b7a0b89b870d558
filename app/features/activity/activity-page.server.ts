import { UNFINISHED, type JobView } from "~/model/base/job";
import { findOwningGlobal } from "~/model/content/schema";
import type { ReadOnlyReason } from "~/model/content/shop-state";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { cursorIn } from "~/platform/http/paging";
import { viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { summarizeOwners } from "~/platform/shopify/owner-queries.server";
import { RETENTION_DAYS } from "~/projections/history/retention.server";
import type { EntryKind, Summary } from "~/projections/history/versions";
import { OUTSIDE } from "~/store/events.server";
import { loadAndNoticeState } from "~/store/known-state.server";

const PAGE_SIZE = 20;
const MAX_JOBS = 5;

interface Option {
  value: string;
  label: string;
}

export interface ActivityEntry extends Summary {
  id: number;
  at: string;
  who: string;
  kind: EntryKind;
  hasBefore: boolean;
  hasAfter: boolean;
}

export interface ActivityPage {
  readOnly: ReadOnlyReason | null;
  retentionDays: number;
  jobs: JobView[];
  entries: ActivityEntry[];
  subjects: Option[];
  actors: Option[];
  next: string | null;
}

// A session token gives a staff member's id. Their name would take access to the store's staff.
function nameOf(actor: string, viewer: string | undefined): string {
  if (actor === viewer) return "You";
  return actor === OUTSIDE
    ? "Outside this app"
    : actor.replace(/^staff:/, "Staff member ").replace(/^key:(.*)/s, "API key “$1”");
}

export async function loadActivityPage(admin: Admin, search: URLSearchParams): Promise<ActivityPage> {
  const { shop } = admin;
  const { schema, readOnly } = await loadAndNoticeState(admin);
  const [kind, actor, subject] = ["kind", "actor", "subject"].map(
    (name) => storable(search.get(name) ?? "") || undefined,
  );
  const formerNames = findOwningGlobal(schema.globals, subject ?? "")?.formerNames ?? [];
  const days = Number(/^\d{1,3}$/.exec(search.get("days") ?? "")?.[0] ?? RETENTION_DAYS);
  const found = await db.historyEntry.findMany({
    where: {
      shop,
      kind,
      actor,
      subject: subject && { in: [subject, ...formerNames] },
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
    where: { shop, OR: [{ isExclusive: true }, { kind: "export" }, { status: { in: UNFINISHED } }] },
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
        at: row.at.toISOString(),
        who: nameOf(row.actor, admin.actor),
        kind: row.kind as EntryKind,
        hasBefore: row.before !== null,
        hasAfter: row.after !== null,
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
