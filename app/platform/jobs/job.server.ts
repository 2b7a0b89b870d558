import { Prisma, type Job as JobRow } from "@prisma/client";
import { db } from "~/platform/db/client.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { adminFor } from "~/platform/shopify/client/gateway.server";
import { isQueueStopping } from "./queue.server";

export class Cancelled extends Error {}

/** This process is stopping, or another has taken the job over. */
export class Paused extends Error {}

/** A job that gives way has another waiting behind it. */
export class Overtaken extends Error {}

/** A kind of job. Its checkpoint is what it has achieved so far, which a run after a crash starts from. */
export interface JobKind<Input = unknown, Checkpoint = object> {
  /** Stored in each job, so it never changes. */
  name: string;
  /** It writes, so nothing else may edit the shop until it has ended. */
  isExclusive?(input: Input): boolean;
  /** It goes on with the change of the request that starts it, so that the two have one Undo. */
  isChange?: true;
  /** It runs only while no job is waiting but others like it, and starts again after one. */
  givesWay?: true;
  /** How long an ended job is kept, where that isn't as long as the history. */
  retentionDays?: number;
  /** Whether stopping now would leave its work half done, so that it is retried even after a refusal. */
  mustFinish?(job: Job<Input, Checkpoint>): boolean;
  /** Must be safe to run again from its checkpoint. */
  run(job: Job<Input, Checkpoint>): Promise<void>;
}

export class Job<Input = unknown, Checkpoint = object> {
  readonly id: string;
  readonly kind: string;
  readonly title: string;
  readonly admin: Admin;
  readonly input: Input;
  /** How many runs came before this one. */
  readonly attempts: number;
  checkpoint: Partial<Checkpoint>;
  /** The kinds of job that it gives way to. */
  readonly #givesWayTo: string[];
  #ignoresCancellation = false;

  constructor({ id, shop, kind, actor, title, input, checkpoint, attempts }: JobRow, givesWayTo: string[] = []) {
    this.#givesWayTo = givesWayTo;
    this.id = id;
    this.kind = kind;
    this.title = title;
    const { approved, reverses, ...own } = JSON.parse(input) as Pick<Admin, "approved" | "reverses">;
    this.admin = { ...adminFor(shop), actor, jobId: id, changeId: id, approved, reverses };
    this.input = own as Input;
    this.checkpoint = JSON.parse(checkpoint) as Partial<Checkpoint>;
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
  ignoreCancellation(): void {
    this.#ignoresCancellation = true;
  }

  async remember(achieved: Partial<Checkpoint>): Promise<void> {
    this.checkpoint = { ...this.checkpoint, ...achieved };
    if (
      (await db.job.updateMany({ where: this.run, data: { checkpoint: JSON.stringify(this.checkpoint) } })).count === 0
    )
      throw new Paused();
  }

  async #proceed(data: Partial<JobRow>): Promise<void> {
    if (isQueueStopping()) throw new Paused();
    const others = { shop: this.admin.shop, status: "queued", kind: { in: this.#givesWayTo } };
    if (this.#givesWayTo.length > 0 && (await db.job.count({ where: others })) > 0) throw new Overtaken();
    const where = { ...this.run, status: "running", ...(!this.#ignoresCancellation && { isCancelRequested: false }) };
    if ((await db.job.updateMany({ where, data })).count > 0) return;
    throw (await db.job.count({ where: this.run })) > 0 ? new Cancelled() : new Paused();
  }
}

/** For an insert: a run that another has taken over must not add to what that one lists. */
export function whileLatest(run: Job["run"] | undefined): Prisma.Sql {
  if (!run) return Prisma.empty;
  return Prisma.sql`WHERE EXISTS (SELECT FROM "Job" WHERE shop = ${run.shop} AND id = ${run.id} AND attempts = ${run.attempts} FOR SHARE)`;
}
