import { shorten } from "~/model/base/differences";
import { ITEM_STATUSES, type ItemStatus, type JobView } from "~/model/base/job";
import { entriesIn } from "~/model/content/references";
import { labelIn } from "~/model/content/targets";
import { db } from "~/platform/db/client.server";
import { cursorIn } from "~/platform/http/paging";
import { requireJob, viewJob } from "~/platform/jobs/jobs.server";
import type { Checkpoint } from "~/platform/jobs/run-job.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { summarizeOwners, type OwnerSummary } from "~/platform/shopify/owner-queries.server";
import { listItems } from "~/store/items.server";

const PAGE_SIZE = 50;
const MAX_LISTED_ERRORS = 100;

export interface JobPage {
  job: JobView;
  canUndo: boolean;
  shown: ItemStatus;
  items: {
    id: number;
    owner: OwnerSummary | undefined;
    key: string;
    before: string;
    after: string;
    message: string | null;
  }[];
  next: string | null;
}

function spell(value: string | undefined, labels: Checkpoint["labelsBefore"]): string {
  const names = entriesIn(value)?.map((entry) => labelIn(labels, entry));
  return shorten(names?.join(", ") ?? value ?? "");
}

export function isUndoable({ kind, items, status }: JobView): boolean {
  return ["assign", "fix", "undo"].includes(kind) && items.done > 0 && ["done", "cancelled", "failed"].includes(status);
}

export async function loadJobPage(admin: Admin, id: string | undefined, search: URLSearchParams): Promise<JobPage> {
  const row = await requireJob(admin.shop, id);
  const [job, { labelsBefore, labelsAfter }] = [await viewJob(row), JSON.parse(row.checkpoint) as Checkpoint];
  const worst = (["failed", "skipped", "done", "pending"] as const).find((status) => job.items[status] > 0) ?? "done";
  const shown = ITEM_STATUSES.find((status) => status === search.get("show")) ?? worst;
  const found = row.isExclusive
    ? await listItems({ shop: admin.shop, jobId: job.id, status: shown }, PAGE_SIZE + 1, cursorIn(search))
    : [];
  const page = found.slice(0, PAGE_SIZE);
  const owners = await summarizeOwners(
    admin,
    page.map(({ ownerId }) => ownerId),
  );
  return {
    job,
    canUndo: isUndoable(job),
    shown,
    items: page.map(({ id: itemId, key, before, after, message = null }, index) => ({
      id: itemId,
      owner: owners[index],
      key,
      message,
      before: spell(before?.value, labelsBefore),
      after: spell(after?.value, labelsAfter ?? labelsBefore),
    })),
    next: found.length > PAGE_SIZE ? String(page.at(-1)?.id) : null,
  };
}

export async function answerJob({ shop }: Admin, id: string): Promise<JobView & { errors: object[] }> {
  const job = await viewJob(await requireJob(shop, id));
  const where = { shop, jobId: job.id, status: { in: ["skipped", "failed"] } };
  const select = { ownerId: true, key: true, status: true, message: true };
  return {
    ...job,
    errors: await db.jobItem.findMany({ where, select, orderBy: { id: "asc" }, take: MAX_LISTED_ERRORS }),
  };
}
