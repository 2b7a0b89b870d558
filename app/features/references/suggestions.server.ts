import { z } from "zod";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadProductValues } from "~/platform/shopify/owners/product-values.server";

const KINDS = ["tag", "productType", "vendor"] as const;

/** Without `by`, all kinds are read. */
export const suggestValuesShape = z.object({ by: z.string().optional() });

export async function suggestValues(
  admin: Admin,
  { by }: z.infer<typeof suggestValuesShape>,
): Promise<Record<string, string[]>> {
  const kinds = KINDS.filter((kind) => kind === (by ?? kind));
  return Object.fromEntries(
    await Promise.all(kinds.map(async (kind) => [kind, await loadProductValues(admin, kind)] as const)),
  );
}
