import { foldText } from "~/model/base/compare-text";
import { numericId, type ResourceSummary } from "~/model/base/resource";
import type { AppliesToCondition, ReferenceField } from "~/model/content/definitions/schema";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { collectionIdsIn, criteriaOf, matches, valuesIn } from "~/model/content/rules/conditions";
import { FactsQuery, type ProductWithFacts } from "~/platform/shopify/owners/product-facts.server";
import { loadProductValues } from "~/platform/shopify/owners/product-values.server";
import type { Scope } from "~/platform/shopify/resources/scopes.server";
import { filterQuery } from "~/platform/shopify/queries/search-query";

function factsFor(admin: Admin, ids: string[], conditions: AppliesToCondition[]): Promise<ProductWithFacts[]> {
  return new FactsQuery(collectionIdsIn(criteriaOf(conditions).conditions)).byIds(admin, ids);
}

/** The products that exist and meet any of the conditions, if there are any. Unlike a search, this doesn't lag. */
export async function productsMeeting(
  admin: Admin,
  ids: string[],
  conditions: AppliesToCondition[],
): Promise<string[]> {
  return (await factsFor(admin, ids, conditions))
    .filter(({ facts }) => matches(facts, criteriaOf(conditions)))
    .map(({ id }) => id);
}

/** The fields whose applies-to conditions exclude an owner. Shopify is asked only if some field has conditions. */
export async function excludedFields(
  admin: Admin,
  scope: Scope,
  owner: ResourceSummary,
  fields: ReferenceField[],
): Promise<ReferenceField[]> {
  const conditions = fields.flatMap(({ appliesTo }) => appliesTo);
  if (!scope.hasProduct || conditions.length === 0) return [];
  const [product] = await factsFor(admin, [owner.product?.id ?? owner.id], conditions);
  return fields.filter(
    ({ appliesTo }) => appliesTo.length > 0 && !(product && matches(product.facts, criteriaOf(appliesTo))),
  );
}

const FILTER_NAMES: Record<AppliesToCondition["by"], string> = {
  productType: "product_type",
  vendor: "vendor",
  tag: "tag",
  collection: "collection_id",
};

/**
 * A term of Shopify's search for each condition. That search has its own way to compare text, so it is given each of the
 * store's spellings that a rule would take for the same.
 */
export async function searchTermsFor(admin: Admin, conditions: AppliesToCondition[]): Promise<string[]> {
  const spellings = new Map<string, Map<string, string[]>>();
  for (const by of new Set(conditions.map((condition) => condition.by)))
    if (by !== "collection") spellings.set(by, Map.groupBy(await loadProductValues(admin, by), foldText));
  return conditions.map(({ by, value }) => {
    const texts = valuesIn({ by, is: value }).flatMap((text) =>
      by === "collection" ? numericId(text) : [text, ...(spellings.get(by)?.get(foldText(text)) ?? [])],
    );
    return filterQuery({ [FILTER_NAMES[by]]: texts.length > 0 ? [...new Set(texts)] : value });
  });
}

/** The search that finds the products that a field applies to. */
export async function searchForAny(admin: Admin, conditions: AppliesToCondition[]): Promise<string> {
  return `(${(await searchTermsFor(admin, conditions)).join(" OR ")})`;
}
