import { filterIn } from "~/model/base/list-filter";
import type { ResourceSummary, ScopeSummary } from "~/model/base/resource";
import { namesOf } from "~/model/content/definitions/schema";
import { referenceDescriber, summarizeReferences } from "~/model/content/references/describe-reference";
import { Pins } from "~/model/content/references/pins";
import { offersIn, type Offer } from "~/model/content/references/product-offer";
import { referenceFieldsIn, referenceKey } from "~/model/content/references/references";
import { listTargets } from "~/model/content/references/targets";
import { recordedFields } from "~/model/content/resource-fields/stored-fields";
import { rulesOf } from "~/model/content/rules/rules";
import type { ReadOnlyReason } from "~/model/content/shop/shop-state";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { MAX_COUNTED } from "~/platform/shopify/owners/owner-queries.server";
import type { PageInfo } from "~/platform/shopify/resources/resource-operations.server";
import { Resources, withoutMetafields, type ResourcePage } from "~/platform/shopify/resources/resources.server";
import { SCOPES, summarizeScope, type Scope } from "~/platform/shopify/resources/scopes.server";
import { ensureIndex } from "~/projections/usage/index-status.server";
import { referencesOf } from "../references/owner-pages.server";
import { ListSearch } from "./list-search.server";
import { ownerCount } from "./selection.server";

const PAGE_SIZE = 25;
const MAX_LISTED_FIELDS = 10;

export interface OwnersPage {
  readOnly: ReadOnlyReason | null;
  scope: ScopeSummary;
  scopes: ScopeSummary[];
  /** `filled` has the labels of its own fields that have a value. */
  owners: (ResourceSummary & { shows: string[]; filled: string[]; referenceCount: number; deadCount: number })[];
  hasFields: boolean;
  pageInfo: PageInfo;
  /** Such as "12 products", where that is known. */
  count: string | null;
  /** How many match, where that is known exactly. */
  total: number | null;
  maySelectAll: boolean;
  /** The filter needs the where-used index, which is being built. */
  isCounting: boolean;
  offers: Offer[];
  rules: { name: string; label: string }[];
}

export async function findPage(
  resources: Resources,
  search: ListSearch,
  params: URLSearchParams,
  size = PAGE_SIZE,
): Promise<ResourcePage> {
  const after = params.get("after");
  if (!search.isByContent) return resources.page(search.query, { size, after, before: params.get("before") });
  const { ids, ...pageInfo } = await search.page(size, after);
  return {
    nodes: await resources.findMany(ids),
    pageInfo: { ...pageInfo, hasPreviousPage: after !== null, startCursor: null },
  };
}

export async function loadOwnersPage(admin: Admin, scope: Scope, params: URLSearchParams): Promise<OwnersPage> {
  const state = await loadShopState(admin);
  const fields = referenceFieldsIn(state.schema, scope.name);
  const filter = filterIn(params);
  const isCounting = (filter.has ?? filter.lacks) !== undefined && (await ensureIndex(admin, state)).awaited !== null;
  const search = await ListSearch.of(admin, state, scope, filter);
  const ownFields = recordedFields(state, scope.name);
  const listed = ownFields.slice(0, MAX_LISTED_FIELDS);
  const keys = [...fields.map(referenceKey), ...listed.flatMap(namesOf)];
  const { nodes, pageInfo } = await findPage(new Resources(admin, scope, keys), search, params);
  const isWhole = !pageInfo.hasNextPage && !pageInfo.hasPreviousPage;
  const count = isWhole ? nodes.length : await search.count();

  const describe = referenceDescriber(listTargets(state));
  const pins = new Pins(state);
  const owners = nodes.map((owner) => {
    const views = referencesOf(pins, owner, fields).map(describe);
    return {
      ...withoutMetafields(owner),
      shows: summarizeReferences(views),
      filled: listed
        .filter((field) => namesOf(field).some((name) => owner.metafields.has(name)))
        .map(({ label }) => label),
      referenceCount: views.length,
      deadCount: views.filter(({ isDead }) => isDead).length,
    };
  });
  return {
    hasFields: ownFields.length > 0,
    readOnly: state.readOnly,
    scope: summarizeScope(scope),
    scopes: SCOPES.map(summarizeScope),
    owners,
    pageInfo,
    count: count === undefined ? null : ownerCount(count, scope),
    total: count === undefined || count > MAX_COUNTED ? null : count,
    maySelectAll: !isWhole && !isCounting && !scope.isCustomerData,
    isCounting,
    offers: offersIn(state),
    rules: scope.name === "product" ? rulesOf(state.schema).map(({ name, label }) => ({ name, label })) : [],
  };
}
