import { db } from "~/platform/db/client.server";
import { checkNow } from "./check-copy.server";

export interface CopyStatus {
  /** Why the last write failed. It is being tried again. */
  error: string | null;
  /** How many of its parts don't fit in a metafield. */
  tooLarge: number;
}

export async function checkCopyStatus(shop: string): Promise<CopyStatus> {
  await checkNow(shop);
  const known = await db.pageCopy.findUnique({ where: { shop }, select: { error: true, parts: true } });
  const parts = Object.values(JSON.parse(known?.parts ?? "{}") as Record<string, { digest?: string }>);
  return { error: known?.error ?? null, tooLarge: parts.filter(({ digest }) => !digest).length };
}
