import { setTimeout as sleep } from "node:timers/promises";
import type { Prisma } from "@prisma/client";
import { deliver, pruneDeliveries } from "~/features/events/deliver.server";
import { dueEventLanes, endpointOf, PUBLISH_LANE, publishSoon } from "~/features/events/lanes.server";
import { publishChanges } from "~/features/events/publish.server";
import { encryptStoredSecrets } from "~/features/events/secrets.server";
import { pruneFlowRuns } from "~/features/flow/runs.server";
import { GRID_JOB } from "~/features/grid/save-grid.server";
import { ENTRY_JOB } from "~/features/resource-fields/entry-edits.server";
import { FIELD_JOB } from "~/features/resource-fields/field-job.server";
import { SURVEY_JOB } from "~/features/resource-fields/survey.server";
import { checkMirror, MIRROR_LANE, mirroredShops, noteChange } from "~/features/mirror/cursor.server";
import { followMirror, rediscoverMirror } from "~/features/mirror/follow.server";
import { checkAllRatings, EVERYTHING, noteDue, RATINGS_LANE } from "~/features/ratings/due.server";
import { rediscoverRatings } from "~/features/ratings/set-up.server";
import { RATINGS_JOB, startRatings } from "~/features/ratings/update-ratings.server";
import { onShopEvent } from "~/platform/db/shop-events.server";
import { noteRules } from "~/features/rules/rule-state.server";
import { startClock } from "~/features/schedules/clock.server";
import { checkSchedulesSoon, noteScheduledOwners } from "~/features/schedules/due-times.server";
import { REPLACE_JOB } from "~/features/search/replace.server";
import { INDEX_JOB } from "~/features/search/update-index.server";
import { nextStep, schedulesOf } from "~/model/content/schedules/schedules";
import { config } from "~/platform/runtime/config.server";
import { SHOPPER_RETRIES } from "~/platform/shopify/client/admin-client.server";
import { adminFor } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { checkCustomerForms } from "~/projections/customer-form/check-form.server";
import { checkNow } from "~/projections/page-copy/check-copy.server";
import { REVERT_JOB, UNDO_JOB } from "./features/activity/undo-job.server";
import { COPY_JOB } from "./features/adoption/copy-images.server";
import { BACKUP_JOB, DISCOVERY_JOB } from "./features/adoption/discover.server";
import { ASSIGN_JOB } from "./features/assign/assign-job.server";
import { CHANGE_JOB } from "./features/content/changes/edit-job.server";
import { FIX_JOB } from "./features/health/fix-references.server";
import { applyRules, RULES_JOB } from "./features/rules/apply-rules.server";
import { checkAllShops, shopsWithRuleWork } from "./features/rules/rule-state.server";
import { EXPORT_JOB } from "./features/transfer/exports.server";
import { IMPORT_JOB, PREVIEW_JOB } from "./features/transfer/import-jobs.server";
import { RESTORE_JOB } from "./features/transfer/restore-backup.server";
import { REPORTED_KINDS, UNFINISHED } from "./model/base/job";
import { db } from "./platform/db/client.server";
import { encryptStoredTokens } from "./platform/db/session-storage.server";
import type { Job, JobKind } from "./platform/jobs/job.server";
import { pruneJobs } from "./platform/jobs/jobs.server";
import { isQueueStopping, startQueue, wakeShop } from "./platform/jobs/queue.server";
import { runNextJob } from "./platform/jobs/run-job.server";
import type { Lane } from "./platform/jobs/wakes.server";
import { recordJob } from "./projections/history/record.server";
import { pruneHistory, RETENTION_DAYS } from "./projections/history/retention.server";
import { checkDueCopy, wakeDueCopies } from "./projections/page-copy/check-copy.server";
import { readChangedOwners } from "./projections/usage/changed-owners.server";
import { reconcileIndexes } from "./projections/usage/index-status.server";
import { MEND_JOB, PIN_JOB, startMending } from "./projections/usage/positions.server";
import { SCAN_JOB } from "./projections/usage/scan.server";
import { resumeBacklogs } from "./store/webhook-backlog.server";

const JOB_KINDS: JobKind[] = [
  SCAN_JOB,
  PIN_JOB,
  MEND_JOB,
  CHANGE_JOB,
  FIELD_JOB,
  ENTRY_JOB,
  SURVEY_JOB,
  FIX_JOB,
  ASSIGN_JOB,
  UNDO_JOB,
  PREVIEW_JOB,
  IMPORT_JOB,
  REVERT_JOB,
  EXPORT_JOB,
  DISCOVERY_JOB,
  BACKUP_JOB,
  COPY_JOB,
  RESTORE_JOB,
  RULES_JOB,
  INDEX_JOB,
  REPLACE_JOB,
  GRID_JOB,
  RATINGS_JOB,
];

const PROBE_MS = 2000;

async function shopsWithJobs(where: Prisma.JobWhereInput): Promise<string[]> {
  return (await db.job.groupBy({ by: "shop", where })).map(({ shop }) => shop);
}

async function wakeUnfinished(): Promise<void> {
  const behind = (await db.changedOwner.groupBy({ by: "shop" })).map(({ shop }) => shop);
  for (const shop of new Set([
    ...(await shopsWithJobs({ status: { in: UNFINISHED } })),
    ...behind,
    ...(await db.ratingDue.groupBy({ by: "shop", where: { isHeld: false } })).map(({ shop }) => shop),
    ...(await shopsWithRuleWork()),
  ]))
    await wakeShop(shop);
  await wakeDueCopies();
  for (const { shop, lane } of await dueEventLanes()) await wakeShop(shop, lane);
}

async function endJob(job: Job): Promise<void> {
  await recordJob(job);
  if (REPORTED_KINDS.includes(job.kind)) publishSoon(job.admin.shop);
}

async function nextStepOf(shop: string): Promise<boolean> {
  return (
    (await runNextJob(shop, JOB_KINDS, endJob)) ||
    (await applyRules(shop)) ||
    (await readChangedOwners(shop)) ||
    (await startMending(shop)) ||
    (await startRatings(shop)) ||
    checkDueCopy(shop)
  );
}

function stepOf({ shop, lane }: Lane): Promise<boolean> {
  const endpoint = endpointOf({ shop, lane });
  if (endpoint !== undefined) return deliver(shop, endpoint);
  if (lane === RATINGS_LANE) return noteDue(shop, [EVERYTHING]).then(() => false);
  if (lane === PUBLISH_LANE) return publishChanges(shop);
  return lane === MIRROR_LANE ? followMirror(shop) : nextStepOf(shop);
}

// The mirror depends on the shop's languages, the app's access and Shopify's definitions. If this fails, the hourly check follows.
for (const kind of ["settings", "definitions"] as const)
  onShopEvent(kind, (shop) => void noteChange(shop).catch(() => undefined));

/** Also takes up whatever the last process left unfinished. */
export async function startBackgroundWork(): Promise<void> {
  await encryptStoredTokens();
  await encryptStoredSecrets();
  await startQueue({
    step: stepOf,
    isLight: (lane) => endpointOf(lane) !== undefined,
    abandoned: async (withRetries) => [
      ...(
        await shopsWithJobs({ OR: [{ status: "running" }, { status: "queued", ...(!withRetries && { attempts: 0 }) }] })
      ).map((shop) => ({ shop })),
      ...(await mirroredShops({ areBehind: true })).map((shop) => ({ shop, lane: MIRROR_LANE })),
      ...(await dueEventLanes()),
    ],
    hourly: async () => {
      for (const shop of await mirroredShops()) await checkMirror(shop);
      await checkAllShops();
      await checkAllRatings();
      await wakeUnfinished();
      await pruneHistory();
      await pruneDeliveries();
      await pruneFlowRuns();
      await pruneJobs(JOB_KINDS, RETENTION_DAYS);
      await reconcileIndexes();
      await checkCustomerForms();
    },
  });
  if (config.ROLE !== "web") startClock();
  await resumeBacklogs();
  await wakeUnfinished();
  // The last process may have died between a write and its event.
  for (const shop of await mirroredShops()) await noteChange(shop);
}

/** A new token may mean a new installation or a lost database, so Shopify may hold work that the app doesn't know of. */
export async function rediscoverShop(shop: string): Promise<void> {
  await checkNow(shop);
  const state = await loadShopState(adminFor(shop, SHOPPER_RETRIES));
  if (await noteRules(shop, state)) await wakeShop(shop);
  await noteScheduledOwners(shop, [...new Set(schedulesOf(state).flatMap(({ owners = {} }) => Object.keys(owners)))]);
  if (nextStep(state)) await checkSchedulesSoon(shop);
  await rediscoverMirror(shop, state);
  await rediscoverRatings(adminFor(shop, SHOPPER_RETRIES));
}

/** Why this process shouldn't be sent requests, if it shouldn't. */
export async function readinessError(): Promise<string | undefined> {
  if (isQueueStopping()) return "stopping";
  const answered = db.$queryRaw`SELECT 1`.then(() => true).catch(() => false);
  return (await Promise.race([answered, sleep(PROBE_MS, false)])) ? undefined : "database unreachable";
}
