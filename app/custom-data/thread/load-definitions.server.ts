import { fullKey } from "~/model/metafield";
import { SCHEMA_METAFIELD } from "~/model/schema-format";
import { lackingAccess } from "~/shopify/access-scopes.server";
import type { Admin } from "~/shopify/admin-client.server";
import { listMetaobjectTypes, listOwnerFields } from "~/shopify/custom-definitions.server";
import { loadShopState } from "~/shopify/read-metafields.server";
import { SCOPES } from "~/shopify/scopes.server";
import type { CustomDefinitions } from "./compose.server";

export async function loadDefinitions(admin: Admin): Promise<CustomDefinitions> {
  const closed = await lackingAccess(admin, SCOPES);
  const open = SCOPES.filter((scope) => !closed.includes(scope));
  const [{ schema, metafields }, metaobjects, ownerFields] = await Promise.all([
    loadShopState(admin),
    listMetaobjectTypes(admin),
    Promise.all(open.map(async (scope) => [scope.name, await listOwnerFields(admin, scope)] as const)),
  ]);
  const schemaDigest = metafields.get(fullKey(SCHEMA_METAFIELD))?.compareDigest ?? null;
  return { schema, schemaDigest, metaobjects, ownerFields: Object.fromEntries(ownerFields) };
}
