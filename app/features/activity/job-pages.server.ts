import { shorten } from "~/model/base/differences";
import { InvalidInput } from "~/model/base/errors";
import { ITEM_STATUSES, type ItemStatus, type JobView } from "~/model/base/job";
import { entriesIn } from "~/model/content/references";
import { labelIn } from "~/model/content/targets";
import { cursorIn } from "~/platform/http/paging";
import { requestCancellation, requireJob, viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { summarizeOwners, type OwnerSummary } from "~/platform/shopify/owner-queries.server";
import { listItems, type Labels, type WriteCheckpoint } from "~/store/items.server";
import { isUndoable } from "~/store/undo.server";

const PAGE_SIZE = 50;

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

function spell(value: string | undefined, labels: Labels | undefined): string {
  const names = entriesIn(value)?.map((entry) => labelIn(labels, entry));
  return shorten(names?.join(", ") ?? value ?? "");
}

export async function cancelJob(admin: Admin, { id }: { id: string }): Promise<JobView> {
  const job = await requestCancellation(admin, id);
  if (job) return job;
  throw new InvalidInput({ "": "The content is already saved, so stopping now would leave references wrong." });
}

export async function loadJobPage(admin: Admin, id: string | undefined, search: URLSearchParams): Promise<JobPage> {
  const row = await requireJob(admin.shop, id);
  const job = await viewJob(row);
  const { labelsBefore, labelsAfter } = JSON.parse(row.checkpoint) as Partial<WriteCheckpoint>;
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
