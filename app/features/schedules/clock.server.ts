import { setTimeout as sleep } from "node:timers/promises";
import pLimit from "p-limit";
import { db } from "~/platform/db/client.server";
import { onMissedEvents, onShopEvent } from "~/platform/db/shop-events.server";
import { tryInstanceLock } from "~/platform/db/shop-locks.server";
import { isQueueStopping } from "~/platform/jobs/queue.server";
import { log } from "~/platform/runtime/log.server";
import { runDueSteps } from "./run-steps.server";

const MAX_SHOPS_AT_ONCE = 32;
// In case a notification was missed.
const MAX_SLEEP_MS = 30_000;
const FIRST_RETRY_MS = 1000;
const MAX_RETRY_MS = 30_000;

const limit = pLimit(MAX_SHOPS_AT_ONCE);
/** The shops that are being worked on, or that wait to try again. */
const taken = new Set<string>();
const failingSince = new Map<string, number>();
let timer: NodeJS.Timeout | undefined;
let wakesAt = Infinity;

/** Gives how long to wait before the shop is looked at again. */
async function workOn(shop: string): Promise<number> {
  try {
    const release = await tryInstanceLock("schedules", shop);
    if (!release) return FIRST_RETRY_MS;
    await runDueSteps(shop).finally(release);
    failingSince.delete(shop);
    return 0;
  } catch (error) {
    log.info({ shop, reason: String(error) }, "A schedule will be tried again");
    const since = failingSince.get(shop) ?? Date.now();
    failingSince.set(shop, since);
    return Math.min(FIRST_RETRY_MS + (Date.now() - since) / 10, MAX_RETRY_MS);
  }
}

async function takeTurn(shop: string): Promise<void> {
  taken.add(shop);
  await sleep(await limit(workOn, shop), undefined, { ref: false });
  taken.delete(shop);
  wakeIn(0);
}

async function tick(): Promise<void> {
  const now = new Date();
  for (const { shop } of await db.scheduleDue.findMany({ where: { dueAt: { lte: now } }, orderBy: { dueAt: "asc" } }))
    if (!taken.has(shop)) void takeTurn(shop);
  const next = await db.scheduleDue.findFirst({ where: { dueAt: { gt: now } }, orderBy: { dueAt: "asc" } });
  wakeIn(Math.min(Number(next?.dueAt ?? Infinity) - Date.now(), MAX_SLEEP_MS));
}

/** Of two wishes, the earlier holds. */
function wakeIn(ms: number): void {
  if (isQueueStopping() || Date.now() + ms >= wakesAt) return;
  wakesAt = Date.now() + ms;
  clearTimeout(timer);
  timer = setTimeout(
    () => {
      wakesAt = Infinity;
      tick().catch(() => {
        wakeIn(FIRST_RETRY_MS);
      });
    },
    Math.max(ms, 0),
  ).unref();
}

/** Schedules don't go through the job queue, where a shop's long export would make them late. */
export function startClock(): void {
  const wake = (): void => {
    wakeIn(0);
  };
  onShopEvent("schedules", wake);
  onMissedEvents(wake);
  wake();
}
