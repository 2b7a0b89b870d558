import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import { versionOf } from "~/model/base/version.server";
import { namesOf } from "~/model/content/definitions/schema";
import { deletionsOf, schemaChanges } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit, remainderOf } from "~/store/commit.server";
import { deletableDefinitions } from "~/store/definitions.server";
import { LOSSES, reviewSchedules } from "~/store/review.server";
import type { Guard } from "./values.server";

export const deleteDefinitionShape = z.object({ name: z.string(), version: z.string(), keepsValues: z.boolean() });

export async function deleteGlobal(
  admin: Admin,
  { name, version, keepsValues }: z.infer<typeof deleteDefinitionShape>,
  guard?: Guard,
): Promise<null> {
  await commit(admin, async (state, earlier) => {
    const global = state.schema.globals.find((candidate) => candidate.name === name);
    if (!global) return remainderOf(earlier);
    if (versionOf(global) !== version)
      throw new InvalidInput({ "": `${global.label} has changed since you opened it. Reload the page first.` });
    const globals = state.schema.globals.filter((other) => other !== global);
    reviewSchedules(admin, state, { ...state, schema: { ...state.schema, globals } });
    await guard?.(state, global);
    const before = deletableDefinitions(state, global, keepsValues ? namesOf(global) : []);
    const deletions = keepsValues ? [] : deletionsOf(state, namesOf(global));
    return {
      changes: [...schemaChanges(state, { ...state.schema, globals }), ...deletions],
      definitions: { before, after: [] },
      asked: [LOSSES],
    };
  });
  return null;
}
