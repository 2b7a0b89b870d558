import { z } from "zod";
import { loadWritableState, withEditLock } from "~/globals/edit-shop.server";
import { findMissingDefinitions } from "~/globals/shopify-definitions.server";
import type { Admin } from "~/shopify/gateway.server";
import { createDefinition } from "~/shopify/metafield-definitions.server";

export const repairDefinitionsShape = z.object({});

export function repairDefinitions(admin: Admin): Promise<null> {
  return withEditLock(admin.shop, async () => {
    for (const definition of await findMissingDefinitions(admin, await loadWritableState(admin))) {
      await createDefinition(admin, definition);
    }
    return null;
  });
}
