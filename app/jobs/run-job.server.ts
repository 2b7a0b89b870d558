import type { Job as JobRow } from "@prisma/client";
import { db } from "~/db/client.server";
import { storable } from "~/db/storable";
import { log } from "~/log.server";
import { Conflict, InvalidInput, NotFound, Refusal } from "~/model/errors";
import { UNFINISHED, type JobStatus } from "~/model/job";
import type { ImportSummary } from "~/model/transfer";
import { NotAuthorized, ShopifyRefused, ShopifyUnavailable } from "~/shopify/errors";
import { adminFor, type Admin } from "~/shopify/gateway.server";
import type { JobKind } from "./jobs.server";

export class Cancelled extends Error {}

/** What a job has achieved so far, which a run after a crash starts from. */
export interface Checkpoint {
  /** Its items are all listed. */
  isPlanned?: boolean;
  isCommitted?: boolean;
  /** An import's list of items is final. */
  isReadyToWrite?: boolean;
  preview?: ImportSummary;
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
    await db.job.updateMany({ where: { shop: this.admin.shop, id: this.id }, data });
  }

  async remember(achieved: Checkpoint): Promise<void> {
    this.checkpoint = { ...this.checkpoint, ...achieved };
    await db.job.updateMany({
      where: { shop: this.admin.shop, id: this.id },
      data: { checkpoint: JSON.stringify(this.checkpoint) },
    });
  }

  async #proceed(data: Partial<JobRow>): Promise<void> {
    const where = { shop: this.admin.shop, id: this.id, status: "running", isCancelRequested: false };
    if ((await db.job.updateMany({ where, data })).count === 0) throw new Cancelled();
  }
}

/** Each must be safe to run again from its checkpoint. */
export type JobKinds = Record<JobKind, (job: Job<never>) => Promise<void>>;

const GIVE_UP_MS = 24 * 60 * 60 * 1000;
const MAX_ATTEMPTS_AFTER_FAULT = 8;

function endingFor(error: unknown): { status: JobStatus; error?: string } {
  if (error instanceof Cancelled) return { status: "cancelled" };
  const isExpected = [
    InvalidInput,
    Conflict,
    NotFound,
    Refusal,
    ShopifyRefused,
    ShopifyUnavailable,
    NotAuthorized,
  ].some((kind) => error instanceof kind);
  if (!isExpected) log.error({ err: error }, "A job failed");
  return {
    status: "failed",
    error: isExpected ? storable((error as Error).message) : "Something went wrong in the app.",
  };
}

/** False where the shop has no job. While Shopify can't be reached it throws, and the job stays queued. */
export async function runNextJob(shop: string, kinds: JobKinds): Promise<boolean> {
  const unfinished = { shop, status: { in: UNFINISHED } };
  const row = await db.job.findFirst({ where: unfinished, orderBy: { createdAt: "asc" } });
  if (!row) return false;
  const where = { ...unfinished, id: row.id };
  await db.job.updateMany({ where, data: { status: "running", attempts: { increment: 1 } } });
  const job = new Job<never>(row);
  try {
    await kinds[job.kind](job);
    await db.job.updateMany({ where, data: { status: "done", finishedAt: new Date() } });
  } catch (error) {
    const isPassing = error instanceof ShopifyUnavailable || error instanceof NotAuthorized;
    // Once content is saved, its references must follow if they possibly can.
    const mustGoOn = job.checkpoint.isCommitted === true && job.attempts < MAX_ATTEMPTS_AFTER_FAULT;
    if (mustGoOn || (isPassing && Date.now() - row.createdAt.getTime() < GIVE_UP_MS)) {
      await db.job.updateMany({ where, data: { status: "queued", step: "Waiting for Shopify to answer" } });
      throw error;
    }
    await db.job.updateMany({ where, data: { ...endingFor(error), finishedAt: new Date() } });
  }
  return true;
}
