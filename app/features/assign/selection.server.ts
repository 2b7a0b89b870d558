import { z } from "zod";
import { countOwners } from "~/model/base/resource";
import { APPLIES_BY, type AppliesToCondition } from "~/model/content/definitions/schema";
import { valuesIn } from "~/model/content/rules/conditions";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { countProducts, MAX_COUNTED } from "~/platform/shopify/owners/owner-queries.server";
import { Resources } from "~/platform/shopify/resources/resources.server";
import { requireScope, type Scope } from "~/platform/shopify/resources/scopes.server";
import { productsMeeting, searchForAny, searchTermsFor } from "../references/applies-to.server";
import type { Selection } from "./assign-job.server";

const MAX_CHOSEN = 250;
const MAX_NAMED = 3;

const productIdsShape = z.array(z.string().regex(/^gid:\/\/shopify\/Product\/\d+$/));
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
): Promise<Selection & { count: number }> {
  if ("ids" in products) {
    const ids = await productsMeeting(admin, products.ids, appliesTo);
    return { ids, count: ids.length };
  }
  const limit = appliesTo.length > 0 ? [await searchForAny(admin, appliesTo)] : [];
  const search = [...(await searchTermsFor(admin, products.rules)), ...limit].join(" AND ");
  return { search, count: await countProducts(admin, search) };
}

export function checkProducts(products: Products): string | undefined {
  if ("rules" in products)
    return products.rules.some(({ by, value }) => valuesIn({ by, is: value }).length === 0)
      ? "A condition is empty. Fill it in or remove it."
      : undefined;
  return checkChosen(products.ids, requireScope("product"));
}

export function checkChosen(ids: string[], { label, plural, typeName }: Scope): string | undefined {
  if (ids.length > MAX_CHOSEN) return `Choose at most ${MAX_CHOSEN} ${plural.toLowerCase()}, or use a filter.`;
  if (!ids.every((id) => id.startsWith(`gid://shopify/${typeName}/`))) return `Select only ${plural.toLowerCase()}.`;
  return ids.length === 0 ? `Select at least one ${label.toLowerCase()}.` : undefined;
}

export function ownerCount(count: number, scope: Scope): string {
  return count > MAX_COUNTED ? `over ${countOwners(MAX_COUNTED, scope)}` : countOwners(count, scope);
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
