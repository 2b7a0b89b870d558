import { normalize } from "~/model/base/normalize";
import { lastPartOf } from "~/model/base/resource";
import type { AppliesToCondition, Condition, ConditionBy } from "../definitions/schema";

/** Every spelling of what a product is. Of its collections, only those that were asked about. */
export type ProductFacts = Record<ConditionBy, string[]>;

export interface Criteria {
  match: "all" | "any";
  conditions: Condition[];
}

export const CONDITION_LABELS: Record<ConditionBy, string> = {
  tag: "Tag",
  productType: "Product type",
  vendor: "Vendor",
  collection: "Collection",
  category: "Category",
};

export function valueIn({ is, isNot }: Condition): string {
  return is ?? isNot ?? "";
}

export function collectionIdsIn(conditions: Condition[]): string[] {
  const ids = conditions.filter(({ by }) => by === "collection").map((condition) => condition.id ?? valueIn(condition));
  return [...new Set(ids)];
}

const fold = (text: string): string => normalize(text.trim(), "NFC").toLowerCase();

/** The one evaluator. No conditions match every product. */
export function matches(facts: ProductFacts, { match, conditions }: Criteria): boolean {
  const holds = (condition: Condition): boolean => {
    const wanted = fold(condition.id ?? valueIn(condition));
    const spell = condition.by === "collection" ? lastPartOf : String;
    return facts[condition.by].some((fact) => spell(fold(fact)) === spell(wanted)) === (condition.is !== undefined);
  };
  return conditions.length === 0 || (match === "all" ? conditions.every(holds) : conditions.some(holds));
}

export function criteriaOf(appliesTo: AppliesToCondition[]): Criteria {
  return { match: "any", conditions: appliesTo.map(({ by, value }) => ({ by, is: value })) };
}

/** Such as "products whose tag is vegan and vendor is not Acme". */
export function describeCriteria({ match, conditions }: Criteria): string {
  const parts = conditions.map((condition) => {
    const verb = condition.is === undefined ? "is not" : "is";
    return `${CONDITION_LABELS[condition.by].toLowerCase()} ${verb} “${condition.label ?? valueIn(condition)}”`;
  });
  return parts.length === 0 ? "every product" : `products whose ${parts.join(match === "all" ? " and " : " or ")}`;
}
