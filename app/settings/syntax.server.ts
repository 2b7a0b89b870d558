import { z } from "zod";
import { listKeys, type KeyView } from "~/developer-api/keys.server";
import { apiUrl } from "~/developer-api/openapi.server";
import { editShop } from "~/globals/edit-shop.server";
import { InvalidInput, type Versioned } from "~/model/errors";
import { SYNTAXES, type Syntax } from "~/model/metafield";
import { isBlankSchema } from "~/model/schema";
import { schemaChanges, type ReadOnlyReason } from "~/model/shop-state";
import type { Admin } from "~/shopify/gateway.server";
import { loadShopState } from "~/shopify/read-metafields.server";
import { versioned } from "~/version.server";

export const setSyntaxShape = z.object({ value: z.enum(SYNTAXES) });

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

export async function setSyntax(
  admin: Admin,
  { value: syntax }: z.infer<typeof setSyntaxShape>,
): Promise<Versioned<Syntax>> {
  await editShop(admin, (state) => {
    if (state.schema.syntax === syntax) return [];
    if (!isBlankSchema(state.schema))
      throw new InvalidInput({ "": "The syntax can change only while the store has no fields." });
    return schemaChanges(state, { ...state.schema, syntax });
  });
  return versioned(syntax);
}
