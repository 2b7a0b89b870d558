import { COPY_JOB, describeCopied, startCopy, type CopyCheckpoint } from "~/features/adoption/copy-images.server";
import type { EditCheckpoint } from "~/features/content/changes/edit-job.server";
import { InvalidInput } from "~/model/base/errors";
import { canRetry, isUnfinished, ITEM_STATUSES, REPORTED_KINDS, type ItemStatus, type JobView } from "~/model/base/job";
import { describeLeftAlone } from "~/model/content/edits/describe-edit";
import { isOfEntry } from "~/model/content/edits/edit";
import { cursorIn } from "~/platform/http/paging";
import { requestCancellation, requireJob, restartJob, viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { summarizeOwners, type OwnerSummary } from "~/platform/shopify/owners/owner-queries.server";
import { wasUndone } from "~/projections/history/log.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { listItems } from "~/store/items.server";
import { describeSides, isWorthShowing, itemLabel } from "./describe-items.server";
import type { UndoInput } from "./undo-job.server";

const PAGE_SIZE = 50;

export interface JobPage {
  job: JobView;
  canUndo: boolean;
  isUndone: boolean;
  /** What it achieved, where its items don't say. */
  summary: string | null;
  /** What an undo didn't take back. */
  notes: string[];
  shown: ItemStatus;
  items: {
    id: number;
    owner: OwnerSummary | undefined;
    key: string;
    /** Of the field, or an entry's handle. */
    label: string;
    before: string;
    after: string;
    message: string | null;
  }[];
  next: string | null;
}

export function retryJob(admin: Admin, { id }: { id: string }): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    const row = await requireJob(admin.shop, id);
    if (!canRetry(await viewJob(row))) throw new InvalidInput({ "": "Nothing in this job failed." });
    if (row.isExclusive) await loadWritableState(admin);
    // What a copy has written stays with it, for its Undo.
    return row.kind === COPY_JOB.name && row.status === "done" ? startCopy(admin) : restartJob(admin, row);
  });
}

export async function cancelJob(admin: Admin, { id }: { id: string }): Promise<JobView> {
  const job = await requestCancellation(admin, id);
  if (job) return job;
  throw new InvalidInput({ "": "The content is already saved, so stopping now would leave references wrong." });
}

export async function loadJobPage(admin: Admin, id: string | undefined, search: URLSearchParams): Promise<JobPage> {
  const row = await requireJob(admin.shop, id);
  const job = await viewJob(row);
  const {
    labelsBefore,
    labelsAfter,
    isCommitted = false,
    leftAlone = [],
    summary = null,
  } = JSON.parse(row.checkpoint) as Partial<EditCheckpoint & CopyCheckpoint>;
  const worst = (["failed", "skipped", "done", "pending"] as const).find((status) => job.items[status] > 0) ?? "done";
  const shown = ITEM_STATUSES.find((status) => status === search.get("show")) ?? worst;
  const found = REPORTED_KINDS.includes(job.kind)
    ? await listItems({ shop: admin.shop, jobId: job.id, status: shown }, PAGE_SIZE + 1, cursorIn(search))
    : [];
  const { isOfCopy, endsAdoption } = JSON.parse(row.input) as UndoInput;
  const isCopy = (isOfCopy === true || job.kind === COPY_JOB.name) && shown === "done";
  const page = found
    .slice(0, PAGE_SIZE)
    .filter((item) => isWorthShowing(item) && (!isCopy || item.before?.value !== item.after?.value));
  const areEntries = page.some(({ before, after }) => isOfEntry({ from: before, to: after }));
  const owners = await summarizeOwners(admin, areEntries ? [] : page.map(({ ownerId }) => ownerId));
  const state = page.length > 0 ? await loadShopState(admin) : undefined;
  const isUndone = await wasUndone(admin.shop, job.id);
  return {
    job,
    isUndone,
    canUndo:
      !isUndone &&
      REPORTED_KINDS.includes(job.kind) &&
      job.kind !== "rules" &&
      // The store is then read-only, and is adopted again from Home.
      !endsAdoption &&
      !isUnfinished(job) &&
      (job.items.done > 0 || isCommitted),
    summary: job.status === "done" ? summary : null,
    notes: describeLeftAlone(leftAlone),
    shown,
    items: page.map((item, index) => ({
      id: item.id,
      owner: owners[index],
      key: item.key,
      label: state && !areEntries ? itemLabel(state, item.key, owners[index]?.scope) : item.ownerId,
      message: item.message ?? null,
      ...(isCopy ? describeCopied(item) : describeSides(item, labelsBefore, labelsAfter ?? labelsBefore)),
    })),
    next: found.length > PAGE_SIZE ? String(found[PAGE_SIZE - 1]?.id) : null,
  };
}
