// The fields that the merchant has said aren't Accentuate's, as `scope/key`. Losing them only makes the app ask again.
import { z } from "zod";
import { db } from "~/platform/db/client.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";

export async function dismissedFields(shop: string): Promise<Set<string>> {
  const row = await db.moveNotes.findUnique({ where: { shop }, select: { dismissed: true } });
  return new Set(JSON.parse(row?.dismissed ?? "[]") as string[]);
}

export const dismissFieldsShape = z.object({ ids: z.array(z.string().max(400)).max(10_000), isDismissed: z.boolean() });

export async function dismissFields(
  { shop }: Admin,
  { ids, isDismissed }: z.infer<typeof dismissFieldsShape>,
): Promise<null> {
  const known = await dismissedFields(shop);
  const dismissed = JSON.stringify([...(isDismissed ? known.union(new Set(ids)) : known.difference(new Set(ids)))]);
  await db.moveNotes.upsert({
    where: { shop },
    create: { shop, dismissed },
    update: { dismissed },
    select: { shop: true },
  });
  return null;
}
