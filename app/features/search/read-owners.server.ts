// Reading the owners' texts from Shopify. Customers and orders are never searched.
import { ownersWith } from "~/features/resource-fields/follow-values.server";
import { hasLayer, keysToRead } from "~/features/resource-fields/owner-content.server";
import { loadFieldsOfScopes } from "~/features/resource-fields/recent-fields.server";
import { namesOf } from "~/model/content/definitions/schema";
import { everydayOf } from "~/model/content/layers/layers.server";
import { ownerState } from "~/model/content/resource-fields/owner-state";
import { keysTranslatedByShopify } from "~/model/content/resource-fields/shopify-translations";
import type { ShopState } from "~/model/content/shop/shop-state";
import { Job } from "~/platform/jobs/job.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { type ScopeFields } from "~/platform/shopify/custom-data/resource-fields.server";
import { withTranslations } from "~/platform/shopify/metafields/read-translations.server";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import { MAX_PAGE_SIZE } from "~/platform/shopify/queries/paging";
import { Resources, type Resource } from "~/platform/shopify/resources/resources.server";
import { requireScope, SCOPES } from "~/platform/shopify/resources/scopes.server";
import { hasText, sitesIn, type Site } from "./sites.server";

const SEARCHED_SCOPES = SCOPES.filter(({ isCustomerData }) => !isCustomerData);

export function loadSearchedFields(
  admin: Admin,
  state: ShopState,
  options?: { isFresh: boolean },
): Promise<ScopeFields[]> {
  return loadFieldsOfScopes(admin, SEARCHED_SCOPES, state, options);
}

const keysOf = (context: ScopeFields): string[] => keysToRead(context, context.fields.filter(hasText));

function translated<Owner extends OwnerMetafields>(
  admin: Admin,
  { fields, shopifyLocales }: ScopeFields,
  owners: Owner[],
): Promise<Owner[]> {
  return withTranslations(admin, owners, keysTranslatedByShopify(fields), shopifyLocales);
}

function resourcesOf(admin: Admin, context: ScopeFields): Resources {
  return new Resources(admin, { ...requireScope(context.scope.name), publishedFilter: undefined }, keysOf(context));
}

/** Those that are gone are left out. */
export async function readOwners(admin: Admin, context: ScopeFields, ids: string[]): Promise<Resource[]> {
  return translated(admin, context, await resourcesOf(admin, context).findMany(ids));
}

export async function* readAllOwners(job: Job, context: ScopeFields): AsyncGenerator<OwnerMetafields[]> {
  const { nodes, pageInfo } = await resourcesOf(job.admin, context).page(null, { size: MAX_PAGE_SIZE });
  if (pageInfo.hasNextPage) yield* ownersWith(job, context, keysOf(context));
  else yield translated(job.admin, context, nodes);
}

export interface OwnerSites {
  content: ShopState;
  everyday: ShopState;
  sites: Site[];
}

export function sitesOfOwner({ state, fields }: ScopeFields, owner: OwnerMetafields): OwnerSites {
  const filled = fields.filter((field) => hasLayer(owner) || namesOf(field).some((name) => owner.metafields.has(name)));
  const content = ownerState(state, filled, owner.metafields);
  const everyday = everydayOf(content);
  return { content, everyday, sites: filled.filter(hasText).flatMap((field) => sitesIn(everyday, field, owner.id)) };
}
