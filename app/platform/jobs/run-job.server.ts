import type { Job as JobRow } from "@prisma/client";
import { Conflict, InvalidInput, NotFound, Refusal } from "~/model/base/errors";
import { UNFINISHED, type JobStatus } from "~/model/base/job";
import type { ImportSummary } from "~/model/base/transfer";
import { db } from "~/platform/db/client.server";
import { storable } from "~/platform/db/storable";
import { endedJobs } from "~/platform/metrics/metrics.server";
import { log } from "~/platform/runtime/log.server";
import { NotAuthorized, ShopifyRefused, ShopifyUnavailable } from "~/platform/shopify/errors";
import { adminFor, type Admin } from "~/platform/shopify/gateway.server";
import type { JobKind } from "./jobs.server";
import { isQueueStopping } from "./queue.server";

export class Cancelled extends Error {}

/** This process is stopping, or another has taken the job over. */
class Paused extends Error {}

/** What a job has achieved so far, which a run after a crash starts from. */
export interface Checkpoint {
  /** Runs that ended with their process. */
  crashes?: number;
  /** Runs that failed, other than for want of Shopify. */
  faults?: number;
  /** Its items are all listed. */
  isPlanned?: boolean;
  isCommitted?: boolean;
  /** An import's list of items is final. */
  isReadyToWrite?: boolean;
  preview?: ImportSummary;
  /** It has begun to write entries, so one that has its content may be its own work. */
  hasSent?: boolean;
  /** A bulk mutation that may still be running. */
  bulkId?: string;
  /** By entry, what references were called before and after the job, since positions and titles change. */
  labelsBefore?: Record<string, string>;
  labelsAfter?: Record<string, string>;
}

export class Job<Input = unknown> {
  readonly id: string;
  readonly kind: JobKind;
  readonly title: string;
  readonly admin: Admin;
  readonly input: Input;
  /** How many runs came before this one. */
  readonly attempts: number;
  checkpoint: Checkpoint;

  constructor({ id, shop, kind, actor, title, input, checkpoint, attempts }: JobRow) {
    this.id = id;
    this.kind = kind as JobKind;
    this.title = title;
    this.admin = { ...adminFor(shop), actor, jobId: id };
    this.input = JSON.parse(input) as Input;
    this.checkpoint = JSON.parse(checkpoint) as Checkpoint;
    this.attempts = attempts;
  }

  /** Selects the job's items. */
  get items(): { shop: string; jobId: string } {
    return { shop: this.admin.shop, jobId: this.id };
  }

  /** Selects the job's row while this run is its latest. A worker that has lost its lock then can't go on. */
  get run(): { shop: string; id: string; attempts: number } {
    return { shop: this.admin.shop, id: this.id, attempts: this.attempts + 1 };
  }

  /** Throws `Cancelled` once the merchant has asked for that. */
  report(step: string, done = 0, total: number | null = null): Promise<void> {
    return this.#proceed({ step, done, total });
  }

  /** From here on it can't be cancelled. */
  passPointOfNoReturn(): Promise<void> {
    return this.#proceed({ isCancellable: false });
  }

  /** Lets a job that was cancelled go on reporting while it finds out what it has written. */
  async acceptCancellation(): Promise<void> {
    const data = { isCancelRequested: false, isCancellable: false };
    await db.job.updateMany({ where: this.run, data });
  }

  async remember(achieved: Checkpoint): Promise<void> {
    this.checkpoint = { ...this.checkpoint, ...achieved };
    if (
      (await db.job.updateMany({ where: this.run, data: { checkpoint: JSON.stringify(this.checkpoint) } })).count === 0
    )
      throw new Paused();
  }

  async #proceed(data: Partial<JobRow>): Promise<void> {
    if (isQueueStopping()) throw new Paused();
    if (
      (await db.job.updateMany({ where: { ...this.run, status: "running", isCancelRequested: false }, data })).count > 0
    )
      return;
    throw (await db.job.count({ where: this.run })) > 0 ? new Cancelled() : new Paused();
  }
}

/** Each must be safe to run again from its checkpoint. */
export type JobKinds = Record<JobKind, (job: Job<never>) => Promise<void>>;

const GIVE_UP_MS = 24 * 60 * 60 * 1000;
const [MAX_FAULTS, MAX_FAULTS_AFTER_COMMIT] = [3, 8];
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
export async function runNextJob(shop: string, kinds: JobKinds): Promise<boolean> {
  const unfinished = { shop, status: { in: UNFINISHED } };
  const row = await db.job.findFirst({ where: unfinished, orderBy: { createdAt: "asc" } });
  if (!row) return false;
  const job = new Job<never>(row);
  if (row.status === "running") job.checkpoint.crashes = (job.checkpoint.crashes ?? 0) + 1;
  const claim = {
    where: { ...unfinished, id: row.id, attempts: row.attempts, checkpoint: row.checkpoint },
    data: { status: "running", attempts: row.attempts + 1, checkpoint: JSON.stringify(job.checkpoint) },
  };
  if ((await db.job.updateMany(claim)).count === 0) return true;
  const where = { ...unfinished, ...job.run };
  let ending: ReturnType<typeof endingFor> = { status: "done" };
  try {
    if ((job.checkpoint.crashes ?? 0) < MAX_CRASHES) await kinds[job.kind](job);
    else ending = { status: "failed", error: "The app stopped each time that it ran this." };
  } catch (error) {
    const isPassing = error instanceof ShopifyUnavailable || error instanceof NotAuthorized;
    const isWaiting = error instanceof Paused || (isPassing && Date.now() - row.createdAt.getTime() < GIVE_UP_MS);
    const { faults = 0, isCommitted } = job.checkpoint;
    // Once content is saved, its references must follow if they possibly can. Other faults may be the database's.
    const mayRetry = isCommitted ? faults < MAX_FAULTS_AFTER_COMMIT : !isExpected(error) && faults < MAX_FAULTS;
    if (isWaiting || mayRetry) {
      const checkpoint = JSON.stringify({ ...job.checkpoint, faults: faults + (isWaiting ? 0 : 1) });
      const step = isPassing ? "Waiting for Shopify to answer" : "Waiting to go on";
      await db.job.updateMany({ where, data: { status: "queued", step, checkpoint } });
      throw error;
    }
    ending = endingFor(error);
  }
  await db.job.updateMany({ where, data: { ...ending, finishedAt: new Date() } });
  endedJobs.inc({ kind: job.kind, status: ending.status });
  return true;
}
