import { db } from "~/platform/db/client.server";

export const RETENTION_DAYS = 180;

/** It works across shops: age alone decides. */
export async function pruneHistory(): Promise<void> {
  await db.historyEntry.deleteMany({ where: { at: { lt: new Date(Date.now() - RETENTION_DAYS * 86_400_000) } } });
}
