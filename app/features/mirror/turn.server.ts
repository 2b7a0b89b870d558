import type { TadaDocumentNode } from "gql.tada";
import { db } from "~/platform/db/client.server";
import { Paused } from "~/platform/jobs/job.server";
import { isQueueStopping } from "~/platform/jobs/queue.server";
import { ShopifyRefused, ShopifyUnavailable } from "~/platform/shopify/client/errors";
import { adminFor, type Admin } from "~/platform/shopify/client/gateway.server";
import {
  awaitBulk,
  bulkLines,
  startBulkQuery,
  type BulkResult,
} from "~/platform/shopify/queries/bulk-operations.server";
import { isPassingCode } from "~/store/entry-writer.server";
import { mutateInBulk, mutateOnce, type MutationReply } from "~/store/mirror.server";
import { updateCursor } from "./cursor.server";

export interface Progress {
  step: string;
  done: number;
  total: number | null;
}

interface UserError {
  code?: string | null;
  message: string;
}

type Written<Payload> = Record<"written", (Payload & { userErrors: UserError[] }) | null>;

/** What one call came to. A refusal of the whole call is among its `userErrors`. */
export type Reply<Payload> = Partial<Payload> & { userErrors: UserError[] };

// A bulk mutation takes about as long as this many calls.
const MAX_DIRECT = 20;
const REPORT_EVERY = 10;

/** Shopify names each fault that it finds in the input, so one without a code may pass too. */
function mayPass({ code }: Pick<UserError, "code">): boolean {
  return code === null || isPassingCode(code);
}

/** Whether Shopify would refuse the same again. */
export function isLasting(error: unknown): error is ShopifyRefused {
  return error instanceof ShopifyRefused && !mayPass({ code: error.code ?? null });
}

/** Nothing where it may work on another try. */
function settled<Payload>({ data, errors = [] }: MutationReply<Written<Payload>> = {}): Reply<Payload> | undefined {
  const refusals = errors.map(({ message, extensions }) => ({ message, code: extensions?.code }));
  const reply = (data?.written ?? { userErrors: refusals }) as Reply<Payload>;
  const isUnknown = !data?.written && refusals.length === 0;
  return isUnknown || reply.userErrors.some(mayPass) ? undefined : reply;
}

/** One go of the follower at a shop. It isn't a job, since it needs no plan: after any interruption it compares again. */
export class Turn {
  readonly admin: Admin;
  readonly #meanwhile: (() => Promise<void>) | undefined;

  /** `meanwhile` runs now and then during long steps. */
  constructor(shop: string, meanwhile?: () => Promise<void>) {
    this.admin = adminFor(shop);
    this.#meanwhile = meanwhile;
  }

  async report(step: string, done = 0, total: number | null = null): Promise<void> {
    if (isQueueStopping()) throw new Paused();
    await this.#meanwhile?.();
    await updateCursor(this.admin.shop, { progress: JSON.stringify({ step, done, total } satisfies Progress) });
  }

  async *query<Line>(step: string, query: string): AsyncGenerator<Line> {
    yield* bulkLines<Line>(
      await awaitBulk(this.admin, await startBulkQuery(this.admin, query), () => this.report(step)),
    );
  }

  /** Gives a reply for each call, directly or in bulk. It throws where Shopify leaves one open. */
  async send<Payload, Variables>(
    step: string,
    mutation: TadaDocumentNode<Written<Payload>, Variables>,
    calls: Variables[],
    { done = 0, total = calls.length, weight = 1 } = {},
  ): Promise<Reply<Payload>[]> {
    const report = (count: number): Promise<void> => this.report(step, Math.min(done + count * weight, total), total);
    const inBulk =
      calls.length > MAX_DIRECT ? await mutateInBulk(this.admin, mutation, calls, (id) => this.#watch(id, report)) : [];
    const replies: Reply<Payload>[] = [];
    for (const [index, variables] of calls.entries()) {
      const known = settled(inBulk?.[index]);
      if (!known && index % REPORT_EVERY === 0) await report(index);
      const reply = known ?? settled(await mutateOnce(this.admin, mutation, variables));
      if (!reply) throw new ShopifyUnavailable("Shopify failed to save.");
      replies.push(reply);
    }
    return replies;
  }

  /** Its id is stored, so that a later turn doesn't write while this is still running. */
  async #watch(id: string, report: (count: number) => Promise<void>): Promise<BulkResult> {
    await db.$executeRaw`UPDATE "MirrorState" SET "bulkIds" = "bulkIds" || ' ' || ${id} WHERE shop = ${this.admin.shop}`;
    return awaitBulk(this.admin, id, report);
  }
}
