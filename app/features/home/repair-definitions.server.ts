import { z } from "zod";
import type { Admin } from "~/platform/shopify/gateway.server";
import { createDefinition } from "~/platform/shopify/metafield-definitions.server";
import { loadWritableState, withEditLock } from "~/store/commit.server";
import { findMissingDefinitions } from "~/store/definitions.server";

export const repairDefinitionsShape = z.object({});

export function repairDefinitions(admin: Admin): Promise<null> {
  return withEditLock(admin.shop, async () => {
    for (const definition of await findMissingDefinitions(admin, await loadWritableState(admin))) {
      await createDefinition(admin, definition);
    }
    return null;
  });
}
