import { Conflict, InvalidInput, NotFound, Refusal } from "~/model/base/errors";
import { UNFINISHED, type JobStatus } from "~/model/base/job";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { endedJobs } from "~/platform/metrics/metrics.server";
import { log } from "~/platform/runtime/log.server";
import { isOutage, NotAuthorized, ShopifyRefused, ShopifyUnavailable } from "~/platform/shopify/client/errors";
import { Cancelled, Job, Overtaken, Paused, type JobKind } from "./job.server";

/** The runner's own part of every checkpoint. */
interface Retries {
  /** Runs that ended with their process. */
  crashes: number;
  /** Runs that failed, other than for want of Shopify. */
  faults: number;
}

const GIVE_UP_MS = 24 * 60 * 60 * 1000;
const MAX_FAULTS = 3;
const MAX_FAULTS_TO_FINISH = 8;
// A job that runs out of memory must not take down one worker after another for ever.
const MAX_CRASHES = 8;
const EXPECTED = [
  Cancelled,
  InvalidInput,
  Conflict,
  NotFound,
  Refusal,
  ShopifyRefused,
  ShopifyUnavailable,
  NotAuthorized,
];

const isExpected = (error: unknown): error is Error => EXPECTED.some((kind) => error instanceof kind);

function endingFor(error: unknown): { status: JobStatus; error?: string } {
  if (error instanceof Cancelled) return { status: "cancelled" };
  if (isExpected(error)) return { status: "failed", error: storable(error.message) };
  log.error({ err: error }, "A job failed");
  return { status: "failed", error: "Something went wrong in the app." };
}

/** False where the shop has no job. While Shopify can't be reached it throws, and the job stays queued. */
export async function runNextJob(
  shop: string,
  kinds: JobKind[],
  beforeEnd: (job: Job) => Promise<void>,
): Promise<boolean> {
  const unfinished = { shop, status: { in: UNFINISHED } };
  const queued = await db.job.findMany({
    where: unfinished,
    orderBy: { createdAt: "asc" },
    select: { id: true, kind: true },
  });
  const kindOf = (job: { kind: string }): JobKind | undefined => kinds.find(({ name }) => name === job.kind);
  const next = queued.find((job) => !kindOf(job)?.givesWay) ?? queued[0];
  if (!next) return false;
  const row = await db.job.findFirst({ where: { ...unfinished, id: next.id } });
  if (!row) return true;
  const kind = kindOf(row);
  const job = new Job<unknown, Retries>(
    row,
    kind?.givesWay && kinds.filter(({ givesWay }) => !givesWay).map(({ name }) => name),
  );
  if (row.status === "running") job.checkpoint.crashes = (job.checkpoint.crashes ?? 0) + 1;
  const claim = {
    where: { ...unfinished, id: row.id, attempts: row.attempts, checkpoint: row.checkpoint },
    data: { status: "running", attempts: row.attempts + 1, checkpoint: JSON.stringify(job.checkpoint) },
  };
  if ((await db.job.updateMany(claim)).count === 0) return true;
  const where = { ...unfinished, ...job.run };
  let ending: ReturnType<typeof endingFor> = { status: "done" };
  try {
    if (!kind) ending = { status: "failed", error: "This version of the app doesn't know this kind of job." };
    else if ((job.checkpoint.crashes ?? 0) < MAX_CRASHES) await kind.run(job);
    else ending = { status: "failed", error: "The app stopped each time that it ran this." };
  } catch (error) {
    if (error instanceof Overtaken) {
      await db.job.updateMany({ where, data: { status: "queued", step: "Waiting for another change to finish" } });
      return true;
    }
    const isPassing = isOutage(error);
    const isWaiting = error instanceof Paused || (isPassing && Date.now() - row.createdAt.getTime() < GIVE_UP_MS);
    const { faults = 0 } = job.checkpoint;
    // An unexpected fault may be the database's.
    const mayRetry = kind?.mustFinish?.(job)
      ? faults < MAX_FAULTS_TO_FINISH
      : !isExpected(error) && faults < MAX_FAULTS;
    if (isWaiting || mayRetry) {
      const checkpoint = JSON.stringify({ ...job.checkpoint, faults: faults + (isWaiting ? 0 : 1) });
      const step = isPassing ? "Waiting for Shopify to answer" : "Waiting to go on";
      await db.job.updateMany({ where, data: { status: "queued", step, checkpoint } });
      throw error;
    }
    ending = endingFor(error);
  }
  await beforeEnd(job);
  await db.job.updateMany({ where, data: { ...ending, finishedAt: new Date() } });
  endedJobs.inc({ kind: job.kind, status: ending.status });
  return true;
}
