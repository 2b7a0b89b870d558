import { z } from "zod";
import { countOf } from "~/model/base/count-of";
import { APPLIES_BY, type AppliesToCondition } from "~/model/content/definitions/schema";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { countProducts, MAX_COUNTED } from "~/platform/shopify/owners/owner-queries.server";
import { Resources } from "~/platform/shopify/resources/resources.server";
import { requireScope } from "~/platform/shopify/resources/scopes.server";
import { productsMeeting, searchForAny, termFor } from "../references/applies-to.server";
import type { ProductSelection } from "./assign-job.server";

const MAX_CHOSEN = 250;
const MAX_NAMED = 3;

export const productIdsShape = z.array(z.string().regex(/^gid:\/\/shopify\/Product\/\d+$/));
const filterShape = z.object({
  rules: z.array(z.object({ by: z.enum(APPLIES_BY), value: z.string().max(255) })).max(20),
});
/** Chosen products, or conditions that must all match. No conditions match every product. */
export const productsShape = z.union([z.object({ ids: productIdsShape }), filterShape]);
type Products = z.infer<typeof productsShape>;

export async function select(
  admin: Admin,
  products: Products,
  appliesTo: AppliesToCondition[],
): Promise<ProductSelection & { count: number }> {
  if ("ids" in products) {
    const ids = await productsMeeting(admin, products.ids, appliesTo);
    return { ids, count: ids.length };
  }
  const search = [...products.rules.map(termFor), ...(appliesTo.length > 0 ? [searchForAny(appliesTo)] : [])].join(
    " AND ",
  );
  return { search, count: await countProducts(admin, search) };
}

export function checkProducts(products: Products): string | undefined {
  if ("rules" in products)
    return products.rules.some(({ value }) => value.trim() === "")
      ? "A condition is empty. Fill it in or remove it."
      : undefined;
  if (products.ids.length > MAX_CHOSEN) return `Choose at most ${MAX_CHOSEN} products, or use a filter.`;
  return products.ids.length === 0 ? "Select at least one product." : undefined;
}

export function productCount(count: number): string {
  return count > MAX_COUNTED ? `over ${countOf(MAX_COUNTED, "product")}` : countOf(count, "product");
}

/** Such as "Earl Grey, Green tea, Sencha and 9 more". */
export async function nameMatches(admin: Admin, search: string, count: number): Promise<string> {
  const { nodes } = await new Resources(admin, requireScope("product")).search({
    text: "",
    narrowedTo: search,
    size: MAX_NAMED,
  });
  const more = count > MAX_COUNTED ? "many" : (count - nodes.length).toLocaleString("en");
  return nodes.map(({ title }) => title).join(", ") + (count > nodes.length ? ` and ${more} more` : "");
}
