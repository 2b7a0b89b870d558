// Which shops and products must be held against rules. Nothing here is lost with the database but a check's timing.
import { numericId } from "~/model/base/resource";
import { versionOf } from "~/model/base/version.server";
import { idOf } from "~/model/content/definitions/ids";
import { referenceKey } from "~/model/content/references/references";
import { fieldFactsFor } from "~/model/content/resource-fields/field-facts";
import { collectionIdsIn, criteriaOf } from "~/model/content/rules/conditions";
import { RuleBook, rulesOf } from "~/model/content/rules/rules";
import type { ShopState } from "~/model/content/shop/shop-state";
import { db } from "~/platform/db/client.server";
import { wakeShop } from "~/platform/jobs/queue.server";
import { FactsQuery } from "~/platform/shopify/owners/product-facts.server";

function collectionsOf({ active, fields }: RuleBook): string[] {
  const conditions = [...active.map(({ rule }) => rule), ...fields.map(({ appliesTo }) => criteriaOf(appliesTo))];
  return collectionIdsIn(conditions.flatMap((criteria) => criteria.conditions));
}

export function factsQueryFor(book: RuleBook): FactsQuery {
  return new FactsQuery(
    collectionsOf(book),
    book.fields.map(referenceKey),
    fieldFactsFor(
      book.state,
      book.active.flatMap(({ rule }) => rule.conditions),
    ),
  );
}

/** Makes the shop due if what its rules give has changed. True if so. */
export async function noteRules(shop: string, state: ShopState): Promise<boolean> {
  const known = await db.ruleState.findUnique({ where: { shop } });
  const rules = rulesOf(state.schema);
  if (state.readOnly || (!known && rules.length === 0)) return false;
  const book = new RuleBook(state);
  const signature = versionOf([
    rules.map(idOf),
    book.active.map(({ rule, offerings }) => [
      rule.name,
      rule.field,
      rule.match,
      rule.conditions,
      offerings.flatMap(({ grants, matcher }): unknown[] => [
        ...grants.map(({ id }) => id),
        ...(matcher ? [matcher.match, matcher.rows.map(({ texts }) => texts)] : []),
      ]),
    ]),
    book.fields
      .filter((field) => rules.some((rule) => rule.field === referenceKey(field)))
      .map(({ multiple, appliesTo }) => [multiple, appliesTo]),
  ]);
  if (signature === known?.signature) return false;
  const data = { signature, collections: JSON.stringify(collectionsOf(book)), isDue: true };
  await db.ruleState.upsert({ where: { shop }, create: { shop, ...data }, update: data });
  return true;
}

/** The numeric ids of the collections that the shop's rules go by. */
export async function ruledCollections(shop: string): Promise<string[]> {
  const known = await db.ruleState.findUnique({ where: { shop } });
  return (JSON.parse(known?.collections ?? "[]") as string[]).map(numericId);
}

export async function checkAllProducts(shop: string): Promise<void> {
  if ((await db.ruleState.updateMany({ where: { shop }, data: { isDue: true } })).count > 0) await wakeShop(shop);
}

/** Catches a collection that filled after its last recheck, and webhooks that never came. */
export async function checkAllShops(): Promise<void> {
  await db.ruleState.updateMany({ data: { isDue: true } });
}

export async function shopsWithRuleWork(): Promise<string[]> {
  const due = await db.ruleState.findMany({ where: { isDue: true }, select: { shop: true } });
  const rechecks = await db.ruleRecheck.groupBy({ by: "shop" });
  return [...due, ...rechecks, ...(await db.ruleCheck.groupBy({ by: "shop" }))].map(({ shop }) => shop);
}
