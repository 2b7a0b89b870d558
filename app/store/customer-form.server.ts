// The list of open fields is derived from definitions that have been reviewed and logged. So it needs no review and no event.
import { fullKey, jsonChange } from "~/model/base/metafield";
import type { OwnerField } from "~/model/content/custom-data/custom-fields";
import { FORM_METAFIELD, type CustomerForm } from "~/model/content/resource-fields/customer-form";
import { holdsSame } from "~/model/content/shop/changes-between";
import type { ShopState } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { findOwnerFields } from "~/platform/shopify/custom-data/custom-definitions.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { setMetafields } from "~/platform/shopify/writes/metafields.server";
import { addDefinitions } from "./field-definitions.server";

const DEFINITION: OwnerField = {
  ...FORM_METAFIELD,
  name: "Fields in customer accounts",
  description: "Global Fields keeps this list for the profile page. Don't edit it.",
  type: "json",
  validations: {},
  customerAccount: "read",
};

/** It writes nothing where the list is so already, nor an empty one in a shop that never had any. */
export async function storeCustomerForm(admin: Admin, state: ShopState, form: CustomerForm): Promise<void> {
  const stored = state.metafields.get(fullKey(FORM_METAFIELD));
  const change = jsonChange(FORM_METAFIELD, form, { stored, syntax: "native" });
  if (!stored && form.fields.length === 0) return;
  const shop = requireScope("shop");
  // Customers can read it only while it has its definition, which a merchant can delete.
  if ((await findOwnerFields(admin, shop, [DEFINITION])).length === 0) await addDefinitions(admin, shop, [DEFINITION]);
  if (!holdsSame(stored, change)) await setMetafields(admin, [{ ...change, ownerId: state.shopId }]);
}
