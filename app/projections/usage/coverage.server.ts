import { versionOf } from "~/model/base/version.server";
import { referenceKeysIn } from "~/model/content/references/references";
import type { Schema } from "~/model/content/definitions/schema";
import { db } from "~/platform/db/client.server";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { SCOPES, type Scope } from "~/platform/shopify/resources/scopes.server";

export interface Coverage {
  /** Those that have reference fields and that the app may read. */
  scopes: Scope[];
  /** Those that have reference fields, but whose access was taken away. */
  closed: Scope[];
  signature: string;
  /** Null where the index was never built, or for other reference fields. */
  builtAt: Date | null;
}

export async function loadCoverage(admin: Admin, schema: Schema): Promise<Coverage> {
  const used = SCOPES.filter(({ name }) => referenceKeysIn(schema, name).length > 0);
  const closed = await lackingAccess(admin, used);
  const scopes = used.filter((scope) => !closed.includes(scope));
  const signature = versionOf(scopes.map(({ name }) => [name, referenceKeysIn(schema, name).sort()]));
  const state = await db.indexState.findFirst({ where: { shop: admin.shop, signature } });
  return { scopes, closed, signature, builtAt: state?.builtAt ?? null };
}
