import { dequal } from "dequal";
import { z } from "zod";
import { schemaChanges } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit, NO_CHANGE } from "~/store/commit.server";

export const makePublicShape = z.object({});

/** The commit path lists what this reveals, and asks. */
export async function makePublic(admin: Admin): Promise<null> {
  await commit(admin, (state) => {
    const globals = state.schema.globals.map((global) => ({
      ...global,
      private: false,
      ...(global.kind === "section" && { fields: global.fields.map((field) => ({ ...field, private: false })) }),
    }));
    return dequal(globals, state.schema.globals)
      ? NO_CHANGE
      : { changes: schemaChanges(state, { ...state.schema, globals }) };
  });
  return null;
}
