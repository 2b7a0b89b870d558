import { z } from "zod";
import { Conflict, type Versioned } from "~/model/base/errors";
import { versioned, versionOf } from "~/model/base/version.server";
import type { Schema } from "~/model/content/definitions/schema";
import { schemaChanges } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit, NO_CHANGE } from "~/store/commit.server";

export const orderGlobalsShape = z.object({ value: z.array(z.string()), version: z.string() });

export function orderOf({ globals }: Schema): Versioned<string[]> {
  return versioned(globals.map(({ name }) => name));
}

export async function orderGlobals(
  admin: Admin,
  input: z.infer<typeof orderGlobalsShape>,
): Promise<Versioned<string[]>> {
  const { state: saved } = await commit(admin, (state) => {
    const current = orderOf(state.schema);
    if (current.version === versionOf(input.value)) return NO_CHANGE;
    if (current.version !== input.version) throw new Conflict(current);
    const globals = state.schema.globals.toSorted((a, b) => input.value.indexOf(a.name) - input.value.indexOf(b.name));
    return { changes: schemaChanges(state, { ...state.schema, globals }) };
  });
  return orderOf(saved.schema);
}
