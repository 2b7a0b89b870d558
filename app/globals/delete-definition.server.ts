import { z } from "zod";
import { InvalidInput } from "~/model/errors";
import { namesOf, type GlobalDefinition } from "~/model/schema";
import { schemaChanges } from "~/model/shop-state";
import type { Admin } from "~/shopify/gateway.server";
import type { MetafieldDefinition } from "~/shopify/metafield-definitions.server";
import { versionOf } from "~/version.server";
import { editShop } from "./edit-shop.server";
import { deletionsOf } from "./save-definition.server";
import { definitionsForGlobal, syncDefinitions } from "./shopify-definitions.server";

export const deleteDefinitionShape = z.object({ name: z.string(), version: z.string() });

/** The values go too: left behind, they would keep showing in themes. */
export async function deleteDefinition(
  admin: Admin,
  { name, version }: z.infer<typeof deleteDefinitionShape>,
): Promise<null> {
  let deleted: GlobalDefinition | undefined;
  let before: MetafieldDefinition[] = [];
  await editShop(admin, (state) => {
    const global = state.schema.globals.find((candidate) => candidate.name === name);
    if (!global) return deletionsOf(state, deleted ? namesOf(deleted) : []);
    if (versionOf(global) !== version)
      throw new InvalidInput({ "": `${global.label} has changed since you opened it. Reload the page first.` });
    deleted = global;
    before = definitionsForGlobal(state, global);
    const globals = state.schema.globals.filter((other) => other !== global);
    return [...schemaChanges(state, { ...state.schema, globals }), ...deletionsOf(state, namesOf(global))];
  });
  await syncDefinitions(admin, { before, after: [] });
  return null;
}
