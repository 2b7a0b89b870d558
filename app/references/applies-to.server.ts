import { numericId, type ResourceSummary } from "~/model/resource";
import type { AppliesRule, ReferenceField } from "~/model/schema";
import type { Admin } from "~/shopify/gateway.server";
import { loadProductFacts } from "~/shopify/product-facts.server";
import type { Scope } from "~/shopify/scopes.server";
import { filterQuery } from "~/shopify/search-query";

/** The fields whose "applies to" rules rule an owner out. Shopify is asked only if some field has rules. */
export async function fieldsRuledOut(
  admin: Admin,
  scope: Scope,
  owner: ResourceSummary,
  fields: ReferenceField[],
): Promise<ReferenceField[]> {
  const restricted = fields.filter(({ appliesTo }) => appliesTo.length > 0);
  if (!scope.hasProduct || restricted.length === 0) return [];
  const facts = await loadProductFacts(admin, owner.product?.id ?? owner.id);
  const matches = ({ by, value }: AppliesRule): boolean =>
    facts?.[by].some((fact) => fact.toLowerCase() === value.trim().toLowerCase()) ?? false;
  return restricted.filter(({ appliesTo }) => !appliesTo.some(matches));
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
