import { deletionOf, fullKey } from "~/model/base/metafield";
import { isBlankSchema } from "~/model/content/definitions/schema";
import { SCHEMA_METAFIELD } from "~/model/content/definitions/schema-format";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { rulesOf } from "~/model/content/rules/rules";
import { schedulesOf } from "~/model/content/schedules/schedules";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { commit, NO_CHANGE } from "~/store/commit.server";

/** Ends the Undo of a store's first adoption, which made the schema. With nothing left in it, the store is Accentuate's again. */
export async function forgetBlankSchema(admin: Admin): Promise<void> {
  await commit(
    admin,
    (state) => {
      const stored = state.metafields.get(fullKey(SCHEMA_METAFIELD));
      const isCurrent = schedulesOf(state).some(({ status }) => status === "live" || status === "scheduled");
      const isUsed =
        !isBlankSchema(state.schema) || isCurrent || rulesOf(state.schema).length + recordedFields(state).length > 0;
      return stored && !state.readOnly && !isUsed ? { changes: [deletionOf(stored)] } : NO_CHANGE;
    },
    loadShopState,
  );
}
