import { setTimeout as sleep } from "node:timers/promises";
import type { Prisma } from "@prisma/client";
import { discoverReferenceFields } from "./adoption/discover.server";
import { runAssignment } from "./assign/assign-job.server";
import { runChange } from "./changes/change-job.server";
import { closeDatabase, db } from "./db/client.server";
import { encryptStoredTokens } from "./db/session-storage.server";
import { pruneHistory } from "./history/retention.server";
import { isQueueStopping, startQueue, stopQueue, wakeShop } from "./jobs/queue.server";
import { runNextJob, type JobKinds } from "./jobs/run-job.server";
import { runUndo } from "./jobs/undo.server";
import { UNFINISHED } from "./model/job";
import { runExport } from "./transfer/exports.server";
import { runImport, runPreview, runRevert } from "./transfer/import-jobs.server";
import { readChangedOwners } from "./usage/changed-owners.server";
import { reconcileIndexes } from "./usage/index-status.server";
import { runScan } from "./usage/scan.server";

const JOB_KINDS: JobKinds = {
  scan: runScan,
  change: runChange,
  fix: runChange,
  assign: runAssignment,
  undo: runUndo,
  preview: runPreview,
  import: runImport,
  revert: runRevert,
  export: runExport,
  discovery: discoverReferenceFields,
};

const PROBE_MS = 2000;

async function shopsWithJobs(where: Prisma.JobWhereInput): Promise<string[]> {
  return (await db.job.groupBy({ by: "shop", where })).map(({ shop }) => shop);
}

async function wakeUnfinished(): Promise<void> {
  const behind = (await db.changedOwner.groupBy({ by: "shop" })).map(({ shop }) => shop);
  for (const shop of new Set([...(await shopsWithJobs({ status: { in: UNFINISHED } })), ...behind]))
    await wakeShop(shop);
}

/** Also takes up whatever the last process left unfinished. */
export async function startBackgroundWork(): Promise<void> {
  await encryptStoredTokens();
  await startQueue({
    step: async (shop) => (await runNextJob(shop, JOB_KINDS)) || readChangedOwners(shop),
    abandoned: (withRetries) =>
      shopsWithJobs({ OR: [{ status: "running" }, { status: "queued", ...(!withRetries && { attempts: 0 }) }] }),
    hourly: async () => {
      await wakeUnfinished();
      await pruneHistory();
      await reconcileIndexes();
    },
  });
  await wakeUnfinished();
}

export async function shutDown(): Promise<void> {
  await stopQueue();
  await closeDatabase();
}

/** Why this process shouldn't be sent requests, if it shouldn't. */
export async function findFault(): Promise<string | undefined> {
  if (isQueueStopping()) return "stopping";
  const answered = db.$queryRaw`SELECT 1`.then(() => true).catch(() => false);
  return (await Promise.race([answered, sleep(PROBE_MS, false)])) ? undefined : "database unreachable";
}
