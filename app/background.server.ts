import { discoverReferenceFields } from "./adoption/discover.server";
import { runAssignment } from "./assign/assign-job.server";
import { runUndo } from "./assign/undo.server";
import { runChange } from "./changes/change-job.server";
import { closeDatabase, db } from "./db/client.server";
import { pruneHistory } from "./history/retention.server";
import { startQueue, stopQueue, wakeShop } from "./jobs/queue.server";
import { runNextJob, type JobKinds } from "./jobs/run-job.server";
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

/** Also takes up whatever the last process left unfinished. */
export async function startBackgroundWork(): Promise<void> {
  await startQueue({
    step: async (shop) => (await runNextJob(shop, JOB_KINDS)) || readChangedOwners(shop),
    hourly: async () => {
      await pruneHistory();
      await reconcileIndexes();
    },
  });
  const jobs = await db.job.groupBy({ by: "shop", where: { status: { in: UNFINISHED } } });
  for (const { shop } of [...jobs, ...(await db.changedOwner.groupBy({ by: "shop" }))]) await wakeShop(shop);
}

/** A running job is left as a crash would leave it, and resumes at the next start. */
export async function shutDown(): Promise<void> {
  await stopQueue();
  await closeDatabase();
}
