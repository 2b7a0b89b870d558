import { InvalidInput } from "~/model/base/errors";
import { versionOf } from "~/model/base/version.server";
import { deletionsOf } from "~/model/content/codec/encode";
import { namesOf } from "~/model/content/definitions/schema";
import { LOSSES } from "~/model/content/edits/effects";
import { everydayOf } from "~/model/content/layers/layers.server";
import { schemaChanges } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit, NO_CHANGE } from "~/store/commit.server";
import { reviewSchedules } from "./review-schedules.server";
import type { Guard } from "./values.server";

interface Deletion {
  name: string;
  version: string;
  keepsValues: boolean;
}

export async function deleteGlobal(
  admin: Admin,
  { name, version, keepsValues }: Deletion,
  guard: Guard,
): Promise<null> {
  await commit(admin, async (stored) => {
    const state = everydayOf(stored);
    const global = state.schema.globals.find((candidate) => candidate.name === name);
    if (!global) return NO_CHANGE;
    if (versionOf(global) !== version)
      throw new InvalidInput({ "": `${global.label} has changed since you opened it. Reload the page first.` });
    const schema = { ...state.schema, globals: state.schema.globals.filter((other) => other !== global) };
    const deletions = keepsValues ? [] : deletionsOf(state, namesOf(global));
    const proposal = { basis: state, changes: [...schemaChanges(state, schema), ...deletions], asked: [LOSSES] };
    reviewSchedules(admin, state, { ...state, schema });
    await guard(stored, global, proposal);
    return proposal;
  });
  return null;
}
