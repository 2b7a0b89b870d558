import { requireGlobal } from "~/features/content/values.server";
import { presentField } from "~/features/resource-fields/change-field.server";
import { lacksTranslationAccess } from "~/features/resource-fields/own-translations.server";
import { themeCodeForField, type ThemeCode } from "~/features/theme-code/theme-code.server";
import type { Versioned } from "~/model/base/errors";
import { ACCOUNT_ACCESS, type ScopeSummary, type ShopDetails } from "~/model/base/resource";
import { versioned } from "~/model/base/version.server";
import { namesOf, usualNamespace, type GlobalDefinition } from "~/model/content/definitions/schema";
import { fixedReason, takenNames } from "~/model/content/resource-fields/check-field";
import { namespaceOf, type FieldInput } from "~/model/content/resource-fields/field-input";
import { requireResourceField } from "~/model/content/resource-fields/resource-fields";
import { hasStoredValue } from "~/model/content/shop/check-against-stored";
import type { ReadOnlyReason, ShopState } from "~/model/content/shop/shop-state";
import { otherLanguages } from "~/model/content/translations/localize";
import { grantedScopes, lackingAccess } from "~/platform/shopify/access/access-scopes.server";
import { accessNeededFor, type AccessNeeded } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { batched } from "~/platform/shopify/client/batched.server";
import { loadScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import {
  findScope,
  requireScope,
  SCOPES,
  summarizeScope,
  type Scope,
} from "~/platform/shopify/resources/scopes.server";
import { loadShopDetails } from "~/platform/shopify/resources/shop-details.server";

/** The settings of a global, or with a `scope` those of a resource field. */
export type DefinitionDraft = GlobalDefinition & Partial<Omit<FieldInput, keyof GlobalDefinition>>;

export interface DefinitionPage {
  readOnly: ReadOnlyReason | null;
  /** Null while it is being created. */
  saved: Versioned<DefinitionDraft> | null;
  /** The scope that a new one starts with, and the namespace that it gets in any scope. */
  start?: { scope: string | undefined; namespace: string };
  /** By scope, and under the empty name those of globals. Only the scopes that were read are listed. */
  takenNames: Record<string, string[]>;
  shop: ShopDetails;
  namesWithValues: string[];
  scopes: ScopeSummary[];
  accessNeeded: AccessNeeded[];
  /** Those that a resource field may fall back on. */
  globals: GlobalDefinition[];
  /** Why Shopify's part of a resource field's definition can't be changed here. */
  fixed?: string;
  /** Shopify may hold translations of a resource field that the app can't read. */
  lacksTranslationAccess?: boolean;
  /** The profile page can't read customers' fields yet. */
  lacksAccountAccess?: boolean;
  /** A global has its own on the page of its values. */
  themeCode?: ThemeCode;
}

function pageFor(state: ShopState, shop: ShopDetails, global?: GlobalDefinition): DefinitionPage {
  const { globals } = state.schema;
  return {
    readOnly: state.readOnly,
    saved: null,
    shop,
    takenNames: { "": globals.filter((other) => other !== global).flatMap(namesOf) },
    namesWithValues: [],
    scopes: SCOPES.map(summarizeScope),
    accessNeeded: [],
    globals,
  };
}

async function lacksAccountAccess(admin: Admin): Promise<boolean> {
  return !(await grantedScopes(admin)).includes(ACCOUNT_ACCESS.write);
}

export async function loadDefinitionPage(admin: Admin, name: string | undefined): Promise<DefinitionPage> {
  const [state, shop] = await Promise.all([loadShopState(admin), loadShopDetails(admin)]);
  const global = requireGlobal(state, name);
  const namesWithValues = namesOf(global).filter((own) => hasStoredValue(state, own));
  return { ...pageFor(state, shop, global), saved: versioned(global), namesWithValues, globals: [] };
}

export async function loadNewDefinitionPage(given: Admin, search: URLSearchParams): Promise<DefinitionPage> {
  const admin = batched(given);
  const scope = findScope(search.get("scope") ?? "");
  // Products are what most merchants go on to choose.
  const likely = scope && !scope.accessScope ? scope : requireScope("product");
  const [context, closed, lacksAccess] = await Promise.all([
    loadScopeFields(admin, likely),
    lackingAccess(admin, SCOPES),
    lacksAccountAccess(admin),
  ]);
  const page = pageFor(context.state, context.shop);
  const namespace = usualNamespace(context.state.schema.syntax);
  return {
    ...page,
    start: { scope: scope?.name, namespace },
    takenNames: { ...page.takenNames, [likely.name]: takenNames(context, namespace) },
    accessNeeded: closed.map(accessNeededFor),
    lacksAccountAccess: lacksAccess,
  };
}

export async function loadFieldPage(admin: Admin, scope: Scope, key = ""): Promise<DefinitionPage> {
  const context = await loadScopeFields(admin, scope, { key });
  const field = requireResourceField(context.fields, key);
  const saved = presentField(context, field);
  return {
    ...pageFor(context.state, context.shop),
    saved,
    takenNames: { [scope.name]: takenNames(context, namespaceOf(field), field) },
    // Finding out would take reading every owner.
    namesWithValues: namesOf(saved.value),
    fixed: fixedReason(field),
    lacksTranslationAccess: otherLanguages(context.shop).length > 0 && lacksTranslationAccess(context, [field]),
    lacksAccountAccess: scope.name === "customer" && (await lacksAccountAccess(admin)),
    themeCode: themeCodeForField(context.state, field, context.shop),
  };
}
