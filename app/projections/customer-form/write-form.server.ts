import { customerFormOf } from "~/model/content/resource-fields/open-fields";
import { adminFor, SHOPPER_RETRIES } from "~/platform/shopify/client/gateway.server";
import { lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import { loadScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { storeCustomerForm } from "~/store/customer-form.server";

/** Brings the list that the profile page reads up to date with Shopify's definitions. The caller holds the edit lock. */
export async function writeCustomerForm(shop: string): Promise<void> {
  const [admin, scope] = [adminFor(shop, SHOPPER_RETRIES), requireScope("customer")];
  if ((await lackingAccess(admin, [scope])).length > 0) return;
  const { state, fields } = await loadScopeFields(admin, scope);
  if (!state.readOnly) await storeCustomerForm(admin, state, customerFormOf(fields));
}
