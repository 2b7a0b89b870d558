import { z } from "zod";
import { isFullKey } from "~/model/base/metafield";
import { countOf } from "~/model/base/count-of";
import { InvalidInput } from "~/model/base/errors";
import {
  collectionIdsIn,
  criteriaOf,
  matches,
  valueIn,
  valuesIn,
  type Criteria,
  type ProductFacts,
} from "~/model/content/rules/conditions";
import {
  hasMatch,
  type AppliesToCondition,
  type Condition,
  type Rule,
  type Schema,
} from "~/model/content/definitions/schema";
import { conditionShape, jsonShape } from "~/model/content/definitions/schema-format";
import { fieldFactsFor } from "~/model/content/resource-fields/field-facts";
import { rulesOf } from "~/model/content/rules/rules";
import type { ShopState } from "~/model/content/shop/shop-state";
import { loadShopState } from "~/platform/shopify/metafields/read-shop.server";
import { awaitBulk, bulkLines, startBulkQuery } from "~/platform/shopify/queries/bulk-operations.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { FactsQuery, type FactsLine, type ProductWithFacts } from "~/platform/shopify/owners/product-facts.server";
import { countProducts } from "~/platform/shopify/owners/owner-queries.server";
import { MAX_PAGE_SIZE } from "~/platform/shopify/queries/paging";
import { Resources } from "~/platform/shopify/resources/resources.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { searchTermsFor } from "../references/applies-to.server";
import { findReferenceField } from "../references/reference-fields.server";
import { matchersOf } from "./row-gaps.server";
import { listTestableFields, type TestableField } from "./testable-fields.server";

const PAGES_WHILE_TYPING = 4;
const MAX_LISTED = 25;
const MAX_NAMED = 3;

export const criteriaShape = z.object({
  match: z.enum(["all", "any"]).default("all"),
  conditions: z.array(conditionShape).max(50).default([]),
});

export interface Matching {
  count: number;
  first: Pick<ProductWithFacts, "id" | "handle" | "title">[];
  /** If not, there may be more. */
  isAll: boolean;
}

/** Refuses an empty condition, and gives a collection, which may be named by its handle, its id and title. `coming` are product fields that don't exist yet. */
export async function checkedConditions(
  admin: Admin,
  conditions: Condition[],
  coming: TestableField[] = [],
): Promise<Condition[]> {
  const fields = conditions.some(({ by }) => by === "field") ? [...(await listTestableFields(admin)), ...coming] : [];
  const collections = new Resources(admin, requireScope("collection"));
  const checked: Condition[] = [];
  for (const [index, { id, label, key, ...condition }] of conditions.entries()) {
    const value = valueIn(condition).trim();
    if (valuesIn(condition).length === 0)
      throw new InvalidInput({ conditions: `Condition ${index + 1} is empty. Fill it in or remove it.` });
    if (condition.by === "field") {
      const field = fields.find((other) => other.key === key);
      if (!field)
        throw new InvalidInput({
          conditions: key ? `Products have no field ${key}.` : `Condition ${index + 1} names no field.`,
        });
      checked.push({ ...condition, key, label: field.label });
      continue;
    }
    const found =
      condition.by === "collection" &&
      ((await collections.find(id ?? value)) ?? (await collections.findByHandles([value])).get(value));
    if (found !== false && !found)
      throw new InvalidInput({ conditions: `There is no collection “${label ?? value}”.` });
    checked.push(found ? { ...condition, id: found.id, label: found.title } : condition);
  }
  return checked;
}

/** A search that finds at least the products that match. */
async function candidatesFor(admin: Admin, { match, conditions }: Criteria): Promise<string | null> {
  const terms = await searchTermsFor(
    admin,
    conditions.flatMap(({ by, is, id }) =>
      is === undefined || by === "category" || by === "field" ? [] : { by, value: id ?? is },
    ),
  );
  return (match === "all" ? terms.join(" AND ") : terms.length === conditions.length && terms.join(" OR ")) || null;
}

/** Whether a product gets anything. An entry that goes by a column has something only for those that it has a row for. */
function reachOf(
  state: ShopState,
  { entries = [], ...criteria }: Criteria & Partial<Pick<Rule, "entries">>,
): (facts: ProductFacts) => boolean {
  const matchers = entries.length > 0 && entries.every(hasMatch) ? matchersOf(state, { entries }) : undefined;
  return (facts) => matches(facts, criteria) && (matchers?.some((matcher) => matcher.hasRowFor(facts)) ?? true);
}

/** With `isExact`, it reads every product if it must, which takes a while in a large store. */
export async function findMatching(
  admin: Admin,
  state: ShopState,
  criteria: Criteria & Partial<Pick<Rule, "entries">>,
  { appliesTo = [], isExact = false }: { appliesTo?: AppliesToCondition[]; isExact?: boolean } = {},
): Promise<Matching> {
  const limits = criteriaOf(appliesTo);
  const reaches = reachOf(state, criteria);
  const query = new FactsQuery(
    collectionIdsIn([...criteria.conditions, ...limits.conditions]),
    [],
    fieldFactsFor(state, criteria.conditions),
  );
  // A search lags behind the products, so a small store is read without one, as the rule itself reads it.
  const start = await query.firstPages(admin, 1);
  const { products, isAll } = start.isAll
    ? start
    : await query.firstPages(admin, PAGES_WHILE_TYPING, await candidatesFor(admin, criteria));
  const matching: Matching = { count: 0, first: [], isAll: isAll || isExact };
  const note = ({ id, handle, title, facts }: ProductWithFacts): void => {
    if (reaches(facts) && matches(facts, limits) && (matching.count += 1) <= MAX_LISTED)
      matching.first.push({ id, handle, title });
  };
  if (isAll || !isExact) products.forEach(note);
  else
    for await (const line of bulkLines<FactsLine>(await awaitBulk(admin, await startBulkQuery(admin, query.bulk))))
      note(query.read(line));
  return matching;
}

/** The conditions of the field that a rule writes to, which products must meet as well. */
export function limitsOf(schema: Schema, { field }: Rule): AppliesToCondition[] {
  return findReferenceField(schema, "product", field)?.appliesTo ?? [];
}

/** How many products each rule matches, by its name. Empty in a store that is too large to read at once. */
export async function countForEach(admin: Admin, state: ShopState): Promise<Map<string, number>> {
  const { schema } = state;
  const rules = rulesOf(schema).map((rule) => ({
    rule,
    reaches: reachOf(state, rule),
    limits: criteriaOf(limitsOf(schema, rule)),
  }));
  if (rules.length === 0 || (await countProducts(admin, "")) > PAGES_WHILE_TYPING * MAX_PAGE_SIZE) return new Map();
  const conditions = rules.flatMap(({ rule, limits }) => [...rule.conditions, ...limits.conditions]);
  const { products, isAll } = await new FactsQuery(
    collectionIdsIn(conditions),
    [],
    fieldFactsFor(state, conditions),
  ).firstPages(admin, PAGES_WHILE_TYPING);
  return new Map(
    (isAll ? rules : []).map(({ rule, reaches, limits }) => [
      rule.name,
      products.filter(({ facts }) => reaches(facts) && matches(facts, limits)).length,
    ]),
  );
}

export function describeMatching({ count, first, isAll }: Matching): string {
  if (count === 0) return isAll ? "No product matches yet." : "None of the first 1,000 products matches.";
  const more =
    count > MAX_NAMED && isAll ? ` and ${(count - MAX_NAMED).toLocaleString("en")} more` : isAll ? "" : " and more";
  const names = first
    .slice(0, MAX_NAMED)
    .map(({ title }) => title)
    .join(", ");
  return `Matches ${isAll ? "" : "at least "}${countOf(count, "product")}: ${names}${more}.`;
}

export const countMatchesShape = criteriaShape.extend({ entries: z.array(jsonShape).max(250).optional() });

/** A sentence about what the conditions that are filled in so far match. */
export async function countMatches(
  admin: Admin,
  { match, conditions, entries }: z.infer<typeof countMatchesShape>,
): Promise<string> {
  const filled = conditions.filter(
    (condition) => valuesIn(condition).length > 0 && (condition.by !== "field" || isFullKey(condition.key ?? "")),
  );
  if (filled.length === 0 && conditions.length > 0) return "Fill in a condition, or remove it to match every product.";
  return describeMatching(
    await findMatching(admin, await loadShopState(admin), { match, conditions: filled, entries }),
  );
}
