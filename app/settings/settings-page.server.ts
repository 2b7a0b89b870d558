import { listKeys, type KeyView } from "~/developer-api/keys.server";
import { apiUrl } from "~/developer-api/openapi.server";
import type { Versioned } from "~/model/errors";
import type { Syntax } from "~/model/metafield";
import { isBlankSchema } from "~/model/schema";
import type { ReadOnlyReason } from "~/model/shop-state";
import type { Admin } from "~/shopify/gateway.server";
import { loadShopState } from "~/shopify/read-metafields.server";
import { versioned } from "~/version.server";

export interface SettingsPage {
  readOnly: ReadOnlyReason | null;
  syntax: Versioned<Syntax>;
  isSyntaxFixed: boolean;
  keys: KeyView[];
  apiUrl: string;
}

export async function loadSettingsPage(admin: Admin): Promise<SettingsPage> {
  const { schema, readOnly } = await loadShopState(admin);
  const syntax = readOnly === "unadopted" ? "accentuate" : schema.syntax;
  return {
    readOnly,
    syntax: versioned(syntax),
    isSyntaxFixed: !isBlankSchema(schema),
    keys: await listKeys(admin.shop),
    apiUrl: apiUrl(),
  };
}
