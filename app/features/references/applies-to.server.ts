import { numericId, type ResourceSummary } from "~/model/base/resource";
import type { AppliesRule, ReferenceField } from "~/model/content/definitions/schema";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { collectionIdsIn, criteriaOf, matches } from "~/model/content/rules/conditions";
import { FactsQuery, type ProductWithFacts } from "~/platform/shopify/owners/product-facts.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import { filterQuery } from "~/platform/shopify/queries/search-query";

function factsFor(admin: Admin, ids: string[], rules: AppliesRule[]): Promise<ProductWithFacts[]> {
  return new FactsQuery(collectionIdsIn(criteriaOf(rules).conditions)).byIds(admin, ids);
}

/** Those of the products that exist and meet any of the rules, if there are any. Unlike a search, this doesn't lag. */
export async function productsMeeting(admin: Admin, ids: string[], rules: AppliesRule[]): Promise<string[]> {
  return (await factsFor(admin, ids, rules))
    .filter(({ facts }) => matches(facts, criteriaOf(rules)))
    .map(({ id }) => id);
}

/** The fields whose "applies to" rules rule an owner out. Shopify is asked only if some field has rules. */
export async function fieldsRuledOut(
  admin: Admin,
  scope: Scope,
  owner: ResourceSummary,
  fields: ReferenceField[],
): Promise<ReferenceField[]> {
  const rules = fields.flatMap(({ appliesTo }) => appliesTo);
  if (!scope.hasProduct || rules.length === 0) return [];
  const [product] = await factsFor(admin, [owner.product?.id ?? owner.id], rules);
  return fields.filter(
    ({ appliesTo }) => appliesTo.length > 0 && !(product && matches(product.facts, criteriaOf(appliesTo))),
  );
}

const FILTER_NAMES: Record<AppliesRule["by"], string> = {
  productType: "product_type",
  vendor: "vendor",
  tag: "tag",
  collection: "collection_id",
};

export function termFor({ by, value }: AppliesRule): string {
  return filterQuery({ [FILTER_NAMES[by]]: by === "collection" ? numericId(value) : value.trim() });
}

/** The search that finds the products that a field applies to. */
export function searchForAny(rules: AppliesRule[]): string {
  return `(${rules.map(termFor).join(" OR ")})`;
}
