import { setTimeout as sleep } from "node:timers/promises";
import type { Prisma } from "@prisma/client";
import { discoverReferenceFields } from "./features/adoption/discover.server";
import { runAssignment } from "./features/assign/assign-job.server";
import { runChange } from "./features/content/changes/change-job.server";
import { runExport } from "./features/transfer/exports.server";
import { runImport, runPreview, runRevert } from "./features/transfer/import-jobs.server";
import { UNFINISHED } from "./model/base/job";
import { closeDatabase, db } from "./platform/db/client.server";
import { encryptStoredTokens } from "./platform/db/session-storage.server";
import { isQueueStopping, startQueue, stopQueue, wakeShop } from "./platform/jobs/queue.server";
import { runNextJob, type JobKinds } from "./platform/jobs/run-job.server";
import { pruneHistory } from "./projections/history/retention.server";
import { readChangedOwners } from "./projections/usage/changed-owners.server";
import { reconcileIndexes } from "./projections/usage/index-status.server";
import { runScan } from "./projections/usage/scan.server";
import { runUndo } from "./store/undo.server";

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
