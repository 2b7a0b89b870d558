import { LRUCache } from "lru-cache";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job as JobRow, Prisma } from "@prisma/client";
import { z } from "zod";
import { HeldByJob, NotFound } from "~/model/base/errors";
import { ITEM_STATUSES, REPORTED_KINDS, UNFINISHED, type JobStatus, type JobView } from "~/model/base/job";
import { db } from "~/platform/db/client.server";
import { createShopLock } from "~/platform/db/shop-locks.server";
import { storable } from "~/platform/db/storable";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import type { JobKind } from "./job.server";
import { wakeShop } from "./queue.server";

export const jobIdShape = z.object({ id: z.string() });

const FIRST_POLL_MS = 30;
const SLOWEST_POLL_MS = 500;
const DAY_MS = 24 * 60 * 60 * 1000;

const MANY_ITEMS = 10_000;
// A job's page asks twice a second, and counting many items that often would take the time that the job needs.
const recentCounts = new LRUCache<string, JobView["items"]>({ max: 100 });

async function countItems({
  id,
  shop,
  finishedAt,
}: Pick<JobRow, "id" | "shop" | "finishedAt">): Promise<JobView["items"]> {
  const recent = !finishedAt && recentCounts.get(id);
  if (recent) return recent;
  const counts = await db.jobItem.groupBy({ by: "status", where: { shop, jobId: id }, _count: true });
  const items = Object.fromEntries(
    ITEM_STATUSES.map((name) => [name, counts.find((count) => count.status === name)?._count ?? 0]),
  ) as JobView["items"];
  const total = counts.reduce((sum, { _count }) => sum + _count, 0);
  // A second for each 10,000.
  if (!finishedAt && total > MANY_ITEMS) recentCounts.set(id, items, { ttl: Math.ceil(total / 10) });
  return items;
}

export async function viewJob(job: Omit<JobRow, "input" | "checkpoint">): Promise<JobView> {
  const { id, kind, title, step, done, total, error } = job;
  const status = job.status as JobStatus;
  return {
    id,
    kind,
    title,
    status,
    error,
    progress: { step, done, total },
    items: await countItems(job),
    canCancel: UNFINISHED.includes(status) && job.isCancellable && !job.isCancelRequested,
    createdAt: job.createdAt.toISOString(),
  };
}

type Starter = Pick<Admin, "shop" | "actor" | "approved" | "reverses" | "changeId">;

/** What the merchant has agreed to goes with the input. */
function rowFor(
  { approved, reverses }: Starter,
  kind: JobKind,
  input: unknown,
): Pick<JobRow, "kind" | "input" | "isExclusive"> {
  const stored = JSON.stringify({ ...(input as object), approved, reverses });
  return { kind: kind.name, input: stored, isExclusive: kind.isExclusive?.(input) ?? false };
}

/** An exclusive job must be started under the edit lock, after `loadWritableState`. */
export async function startJob<Input>(
  admin: Starter,
  kind: JobKind<Input>,
  title: string,
  input: NoInfer<Input>,
): Promise<JobView> {
  const { shop, actor = "app" } = admin;
  const id = kind.isChange && admin.changeId;
  const job = await db.job.create({ data: { id, shop, actor, title: storable(title), ...rowFor(admin, kind, input) } });
  await wakeShop(shop);
  return viewJob(job);
}

/** A job that won't run until `requeueJob`, so that its chunks can be stored first. A crash leaves it to be pruned. */
export async function draftJob({ shop, actor = "app" }: Admin, kind: JobKind, title: string): Promise<string> {
  const unstarted = { status: "cancelled", finishedAt: new Date() };
  return (
    await db.job.create({ data: { shop, actor, title: storable(title), ...rowFor({ shop }, kind, {}), ...unstarted } })
  ).id;
}

/** Runs a draft or an ended job of the kind `from` as `kind`, from its checkpoint. */
export async function requeueJob<Input>(
  admin: Admin,
  { id, from }: { id: string; from: JobKind },
  kind: JobKind<Input>,
  input: NoInfer<Input>,
): Promise<JobView> {
  const { shop, actor } = admin;
  const fresh = { status: "queued", step: "Waiting to start", done: 0, total: null, attempts: 0, finishedAt: null };
  await db.job.updateMany({
    where: { shop, id, kind: from.name },
    data: { ...fresh, ...rowFor(admin, kind, input), actor, createdAt: new Date() },
  });
  await wakeShop(shop);
  return readJob(admin, { id });
}

/** Runs a job that failed, or some of whose items did, from its checkpoint. */
export async function restartJob(admin: Admin, { id, checkpoint }: JobRow): Promise<JobView> {
  const { shop } = admin;
  const fresh = { status: "queued", step: "Waiting to start", error: null, finishedAt: null, createdAt: new Date() };
  const data = {
    ...fresh,
    checkpoint: JSON.stringify({ ...(JSON.parse(checkpoint) as object), faults: 0, crashes: 0 }),
  };
  await db.$transaction([
    db.jobItem.updateMany({ where: { shop, jobId: id, status: "failed" }, data: { status: "pending", message: null } }),
    db.job.updateMany({ where: { shop, id, finishedAt: { not: null } }, data }),
  ]);
  await wakeShop(shop);
  return readJob(admin, { id });
}

/** Gives the job as it is when it ends, or when the time is up. */
export async function awaitJob(admin: Admin, id: string, timeoutMs: number): Promise<JobRow> {
  const deadline = Date.now() + timeoutMs;
  for (let waitMs = FIRST_POLL_MS; ; waitMs = Math.min(waitMs * 1.2, SLOWEST_POLL_MS)) {
    const job = await requireJob(admin.shop, id);
    if (job.finishedAt || Date.now() > deadline) return job;
    await sleep(waitMs);
  }
}

export async function requireJob(shop: string, id = ""): Promise<JobRow> {
  const job = await db.job.findFirst({ where: { shop, id: storable(id) } });
  if (!job) throw new NotFound("There is no such job.");
  return job;
}

export function latestJob(shop: string, ...kinds: JobKind[]): Promise<JobRow | null> {
  const kind = { in: kinds.map(({ name }) => name) };
  return db.job.findFirst({ where: { shop, kind }, orderBy: { createdAt: "desc" } });
}

export async function readJob({ shop }: Admin, { id }: z.infer<typeof jobIdShape>): Promise<JobView> {
  return viewJob(await requireJob(shop, id));
}

/** Gives nothing where the job is past its point of no return. */
export async function requestCancellation(admin: Admin, id: string): Promise<JobView | undefined> {
  const job = await requireJob(admin.shop, id);
  const where = { shop: admin.shop, id: job.id, isCancellable: true };
  await db.job.updateMany({ where: { ...where, status: { in: UNFINISHED } }, data: { isCancelRequested: true } });
  // One that has started must look at what it has written first.
  await db.job.updateMany({
    where: { ...where, status: "queued", attempts: 0 },
    data: { status: "cancelled", finishedAt: new Date() },
  });
  const after = await requireJob(admin.shop, id);
  if (!after.isCancellable && !after.finishedAt) return undefined;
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
    throw new HeldByJob({
      "": `“${job.title}” is still running. Try again when it has finished: Activity shows its progress.`,
    });
}

export async function pruneJobs(kinds: JobKind[], defaultDays: number): Promise<void> {
  for (const { name: kind, retentionDays = defaultDays } of kinds) {
    if (retentionDays === Infinity) continue;
    const endedBefore = (days: number): Prisma.JobWhereInput => ({
      finishedAt: { lt: new Date(Date.now() - days * DAY_MS) },
    });
    // What a job wrote is part of the history.
    const isLogged = REPORTED_KINDS.includes(kind) && { items: { none: { status: "done" } } };
    await db.job.deleteMany({
      where: { kind, OR: [endedBefore(defaultDays), { ...endedBefore(retentionDays), ...isLogged }] },
    });
  }
}

const oneAtATime = createShopLock("scan");

/** Gives the job of this kind that is under way, or a new one. One that failed or was cancelled first rests for `restMs`. */
export function startUnlessRunning<Input>(
  shop: string,
  kind: JobKind<Input>,
  title: string,
  input: NoInfer<Input>,
  restMs: number,
): Promise<JobView> {
  return oneAtATime(shop, async () => {
    const last = await latestJob(shop, kind);
    const isResting = last?.status !== "done" && Date.now() - Number(last?.finishedAt) < restMs;
    return last && (!last.finishedAt || isResting) ? viewJob(last) : startJob({ shop }, kind, title, input);
  });
}
