import type { Job as JobRow } from "@prisma/client";
import { z } from "zod";
import { db } from "~/db/client.server";
import { storable } from "~/db/storable";
import { InvalidInput, NotFound } from "~/model/errors";
import { ITEM_STATUSES, UNFINISHED, type JobStatus, type JobView } from "~/model/job";
import type { Admin } from "~/shopify/gateway.server";
import { wakeShop } from "./queue.server";

export const jobIdShape = z.object({ id: z.string() });

const WRITING_KINDS = ["change", "fix", "assign", "undo"] as const;
export type JobKind = (typeof WRITING_KINDS)[number] | "scan" | "discovery";

export async function viewJob(job: Omit<JobRow, "input" | "checkpoint">): Promise<JobView> {
  const { id, shop, kind, title, step, done, total, error } = job;
  const status = job.status as JobStatus;
  const counts = await db.jobItem.groupBy({ by: "status", where: { shop, jobId: id }, _count: true });
  const items = ITEM_STATUSES.map((name) => [name, counts.find((count) => count.status === name)?._count ?? 0]);
  return {
    id,
    kind,
    title,
    status,
    error,
    progress: { step, done, total },
    items: Object.fromEntries(items) as JobView["items"],
    canCancel: UNFINISHED.includes(status) && job.isCancellable && !job.isCancelRequested,
    createdAt: job.createdAt.toISOString(),
  };
}

/** A job that writes must be started under the edit lock, after `loadWritableState`. */
export async function startJob(
  { shop, actor = "app" }: Pick<Admin, "shop" | "actor">,
  kind: JobKind,
  title: string,
  input: object = {},
): Promise<JobView> {
  const isExclusive = WRITING_KINDS.some((writing) => writing === kind);
  const job = await db.job.create({
    data: { shop, actor, kind, title: storable(title), input: JSON.stringify(input), isExclusive },
  });
  await wakeShop(shop);
  return viewJob(job);
}

export async function requireJob(shop: string, id = ""): Promise<JobRow> {
  const job = await db.job.findFirst({ where: { shop, id: storable(id) } });
  if (!job) throw new NotFound("There is no such job.");
  return job;
}

export function latestJob(shop: string, kind: JobKind): Promise<JobRow | null> {
  return db.job.findFirst({ where: { shop, kind }, orderBy: { createdAt: "desc" } });
}

export async function readJob({ shop }: Admin, { id }: z.infer<typeof jobIdShape>): Promise<JobView> {
  return viewJob(await requireJob(shop, id));
}

export async function cancelJob(admin: Admin, { id }: z.infer<typeof jobIdShape>): Promise<JobView> {
  const job = await requireJob(admin.shop, id);
  const where = { shop: admin.shop, id: job.id, isCancellable: true };
  await db.job.updateMany({ where: { ...where, status: { in: UNFINISHED } }, data: { isCancelRequested: true } });
  // One that has started must look at what it has written first.
  await db.job.updateMany({
    where: { ...where, status: "queued", attempts: 0 },
    data: { status: "cancelled", finishedAt: new Date() },
  });
  const after = await requireJob(admin.shop, id);
  if (!after.isCancellable && !after.finishedAt)
    throw new InvalidInput({ "": "The content is already saved, so stopping now would leave references wrong." });
  await wakeShop(admin.shop);
  return viewJob(after);
}

/** An edit in the middle of such a job would be based on half-rewritten references. */
export async function requireNoWritingJob({ shop, jobId }: Admin): Promise<void> {
  const job = jobId
    ? null
    : await db.job.findFirst({
        where: { shop, status: { in: UNFINISHED }, isExclusive: true },
        select: { title: true },
      });
  if (job)
    throw new InvalidInput({
      "": `“${job.title}” is still running. Try again when it has finished: Activity shows its progress.`,
    });
}
