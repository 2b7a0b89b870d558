// Reading a scope's definitions takes a call and much of the store's rate limit, which each search and each page of the
// grid must not repeat.
import { LRUCache } from "lru-cache";
import { versionOf } from "~/model/base/version.server";
import { referenceKeysIn } from "~/model/content/references/references";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import type { ShopState } from "~/model/content/shop/shop-state";
import { onShopEvent } from "~/platform/db/shop-events.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { loadScopeFields, type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { SCOPES, type Scope } from "~/platform/shopify/resources/scopes.server";

const recent = new LRUCache<string, { version: string; context: Omit<ScopeFields, "state"> }>({
  max: 300,
  ttl: 60_000,
});

function forget(shop: string): void {
  for (const { name } of SCOPES) recent.delete(`${shop} ${name}`);
}

onShopEvent("definitions", forget);
// The store's languages and time zone are kept with the fields.
onShopEvent("settings", forget);

/** Some scopes' fields. Without `isFresh`, a change that was made in Shopify's admin may be missing for a minute. */
export async function loadFieldsOfScopes(
  admin: Admin,
  scopes: Scope[],
  state: ShopState,
  { isFresh = false } = {},
): Promise<ScopeFields[]> {
  const contexts: ScopeFields[] = [];
  // Together they would cost more than Shopify allows one query.
  for (const scope of scopes) {
    const key = `${admin.shop} ${scope.name}`;
    const version = versionOf([recordedFields(state, scope.name), referenceKeysIn(state.schema, scope.name)]);
    const known = isFresh ? undefined : recent.get(key);
    if (known?.version === version) contexts.push({ ...known.context, state });
    else {
      const { state: _state, ...context } = await loadScopeFields(admin, scope, { state, shop: contexts[0]?.shop });
      recent.set(key, { version, context });
      contexts.push({ ...context, state });
    }
  }
  return contexts;
}
