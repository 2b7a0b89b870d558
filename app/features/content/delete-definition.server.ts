import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { versionOf } from "~/model/base/version.server";
import { namesOf, type GlobalDefinition } from "~/model/content/schema";
import { schemaChanges } from "~/model/content/shop-state";
import type { Admin } from "~/platform/shopify/gateway.server";
import type { MetafieldDefinition } from "~/platform/shopify/metafield-definitions.server";
import { editShop, type Guard } from "~/store/commit.server";
import { definitionsForGlobal, syncDefinitions } from "~/store/definitions.server";
import { deletionsOf } from "./save-definition.server";

export const deleteDefinitionShape = z.object({ name: z.string(), version: z.string(), keepsValues: z.boolean() });

export async function deleteDefinition(
  admin: Admin,
  { name, version, keepsValues }: z.infer<typeof deleteDefinitionShape>,
  guard?: Guard,
): Promise<null> {
  let deleted: GlobalDefinition | undefined;
  let before: MetafieldDefinition[] = [];
  const valuesOf = (global?: GlobalDefinition): string[] => (global && !keepsValues ? namesOf(global) : []);
  await editShop(admin, async (state) => {
    const global = state.schema.globals.find((candidate) => candidate.name === name);
    if (!global) return deletionsOf(state, valuesOf(deleted));
    if (versionOf(global) !== version)
      throw new InvalidInput({ "": `${global.label} has changed since you opened it. Reload the page first.` });
    await guard?.(state, global);
    deleted = global;
    // Deleting a reference type's definition would delete its value.
    before = definitionsForGlobal(state, global).filter(({ type }) => !keepsValues || !type.endsWith("_reference"));
    const globals = state.schema.globals.filter((other) => other !== global);
    return [...schemaChanges(state, { ...state.schema, globals }), ...deletionsOf(state, valuesOf(global))];
  });
  await syncDefinitions(admin, { before, after: [] });
  return null;
}
