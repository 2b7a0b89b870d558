import type { JobView } from "~/model/base/job";
import { startUnlessRunning } from "~/platform/jobs/jobs.server";
import { SCAN_JOB } from "./scan.server";

const PAUSE_AFTER_STOP_MS = 10 * 60 * 1000;

/** Gives the scan under way, or a new one. One that failed or was cancelled is soon repeated only if that `isAsked`. */
export function startScan(shop: string, { isAsked }: { isAsked: boolean }): Promise<JobView> {
  return startUnlessRunning(shop, SCAN_JOB, "Check where content is used", {}, isAsked ? 0 : PAUSE_AFTER_STOP_MS);
}
