import type { JobView } from "~/model/base/job";
import { createShopLock } from "~/platform/db/shop-locks.server";
import { latestJob, startJob, viewJob } from "~/platform/jobs/jobs.server";
import { SCAN_JOB } from "./scan.server";

const PAUSE_AFTER_STOP_MS = 10 * 60 * 1000;
const oneAtATime = createShopLock("scan");

/** Gives the scan under way, or a new one. One that failed or was cancelled is soon repeated only if that `isAsked`. */
export function startScan(shop: string, { isAsked }: { isAsked: boolean }): Promise<JobView> {
  return oneAtATime(shop, async () => {
    const last = await latestJob(shop, SCAN_JOB);
    const isResting =
      !isAsked && last?.status !== "done" && Date.now() - Number(last?.finishedAt) < PAUSE_AFTER_STOP_MS;
    return last && (!last.finishedAt || isResting)
      ? viewJob(last)
      : startJob({ shop }, SCAN_JOB, "Check where content is used", {});
  });
}
