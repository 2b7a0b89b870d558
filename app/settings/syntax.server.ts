import { z } from "zod";
import { editShop } from "~/globals/edit-shop.server";
import { InvalidInput, type Versioned } from "~/model/errors";
import { SYNTAXES, type Syntax } from "~/model/metafield";
import { isBlankSchema } from "~/model/schema";
import { schemaChanges } from "~/model/shop-state";
import type { Admin } from "~/shopify/gateway.server";
import { versioned } from "~/version.server";

export const setSyntaxShape = z.object({ value: z.enum(SYNTAXES) });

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
