import { db } from "~/platform/db/client.server";

export const RETENTION_DAYS = 180;
const HOUR_MS = 60 * 60 * 1000;

/** The one place that works across shops: age alone decides. Backups from an adoption stay. */
export async function pruneHistory(): Promise<void> {
  const cutoff = { lt: new Date(Date.now() - RETENTION_DAYS * 24 * HOUR_MS) };
  await db.historyEntry.deleteMany({ where: { at: cutoff } });
  await db.job.deleteMany({ where: { finishedAt: cutoff, kind: { not: "backup" } } });
  await db.job.deleteMany({
    where: {
      finishedAt: { lt: new Date(Date.now() - 24 * HOUR_MS) },
      kind: { in: ["scan", "discovery", "preview", "export"] },
    },
  });
}
