import type { Product } from "./shop.ts";

// A few of the thousands in Shopify's taxonomy.
const FULL_NAMES: Record<string, string> = {
  "gid://shopify/TaxonomyCategory/aa-1": "Apparel & Accessories > Clothing",
  "gid://shopify/TaxonomyCategory/fb-1": "Food, Beverages & Tobacco > Beverages",
  "gid://shopify/TaxonomyCategory/hg-11": "Home & Garden > Kitchen & Dining",
};

export function categoryOf({
  category: id,
}: Pick<Product, "category">): Record<"id" | "name" | "fullName", string> | null {
  const fullName = FULL_NAMES[id ?? ""];
  return id && fullName ? { id, name: fullName.replace(/.* > /, ""), fullName } : null;
}
