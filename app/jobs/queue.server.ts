import { PgBoss } from "pg-boss";
import { queueConnection } from "~/db/client.server";
import { log } from "~/log.server";

interface Work {
  /** Does the shop's next piece of work. False where there was none. A throw means: try again later. */
  step: (shop: string) => Promise<boolean>;
  hourly: () => Promise<void>;
}

const [SHOP_QUEUE, HOURLY_QUEUE] = ["shop-work", "hourly"];
const WORKERS = 4;
// Workers are notified of new work, so polling is only a fallback. On the embedded database it takes the proxy's time.
const POLLING = { pollingIntervalSeconds: 30 };
const HOUR_SECONDS = 60 * 60;
const MAX_RETRY_SECONDS = 120;

// Hot reloading runs this module again, and the workers must stay the same ones.
const kept = globalThis as { globalFieldsQueue?: { boss: PgBoss; workers: string[]; waiting: Set<string> } };
const { boss, workers, waiting } = (kept.globalFieldsQueue ??= {
  boss: new PgBoss({
    ...queueConnection,
    registerInstance: false,
    openTelemetry: { enabled: false },

    flowIntervalSeconds: 3600,
  }),
  workers: [] as string[],
  waiting: new Set<string>(),
});
/** The shops being worked on, each with whether it was woken again meanwhile. */
const busy = new Map<string, boolean>();

function notifyWorkers(): void {
  for (const worker of workers) boss.notifyWorker(worker);
}

/** Makes sure that a worker looks at the shop soon. A burst of calls makes one message. */
export async function wakeShop(shop: string): Promise<void> {
  if (busy.has(shop)) return void busy.set(shop, true);
  if (waiting.has(shop)) return;
  waiting.add(shop);
  await boss.send(SHOP_QUEUE, { shop, failures: 0 }).catch((error: unknown) => {
    waiting.delete(shop);
    throw error;
  });
  notifyWorkers();
}

async function retryLater(shop: string, failures: number): Promise<void> {
  const startAfter = Math.min(2 ** failures, MAX_RETRY_SECONDS);
  await boss.send(SHOP_QUEUE, { shop, failures: failures + 1 }, { startAfter });
  setTimeout(notifyWorkers, startAfter * 1000 + 100).unref();
}

/** A shop's work runs one piece at a time, on one worker, so that it can't take the workers from other shops. */
async function drain({ shop, failures }: { shop: string; failures: number }, step: Work["step"]): Promise<void> {
  waiting.delete(shop);
  if (busy.has(shop)) return void busy.set(shop, true);
  try {
    do busy.set(shop, false);
    while ((await step(shop)) || busy.get(shop));
  } catch (error) {
    log.info({ shop, reason: String(error) }, "Background work will be tried again");
    await retryLater(shop, failures);
  } finally {
    busy.delete(shop);
  }
}

export async function startQueue({ step, hourly }: Work): Promise<void> {
  boss.on("error", (error) => {
    log.error({ err: error }, "The job queue failed");
  });
  await boss.start();
  for (const name of [SHOP_QUEUE, HOURLY_QUEUE])
    await boss.createQueue(name, { expireInSeconds: 23 * HOUR_SECONDS, deleteAfterSeconds: HOUR_SECONDS });
  while (workers.length < WORKERS) {
    const worker = await boss.work<Parameters<typeof drain>[0]>(SHOP_QUEUE, POLLING, async (messages) => {
      for (const { data } of messages) await drain(data, step);
      // More messages may wait than there are workers.
      notifyWorkers();
    });
    workers.push(worker);
  }
  await boss.work(HOURLY_QUEUE, POLLING, hourly);
  await boss.schedule(HOURLY_QUEUE, "17 * * * *");
}

export function stopQueue(): Promise<void> {
  return boss.stop({ graceful: false });
}
