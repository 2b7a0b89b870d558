import { fileURLToPath } from "node:url";
import { Liquid } from "liquidjs";
import { isOnStorefront, resourcesOf, type Product } from "../shops/shop.ts";
import { productDrop, shopDrop, type Storefront } from "./drops.ts";

export interface Page extends Storefront {
  product?: Product | undefined;
}

const HOME_PRODUCTS = 8;

const liquid = new Liquid({
  root: fileURLToPath(new URL("theme", import.meta.url)),
  extname: ".liquid",
  strictFilters: true,
  timezoneOffset: 0,
  renderLimit: 5000,
});
liquid.registerFilter("money", (cents: number) => `$${(cents / 100).toFixed(2)}`);

function globalsOf(page: Page): object {
  return { shop: shopDrop(page), product: page.product && productDrop(page, page.product) };
}

export async function renderTemplate(template: string, page: Page): Promise<string> {
  return (await liquid.parseAndRender(template, {}, { globals: globalsOf(page) })) as string;
}

export async function renderPage(template: "index" | "product" | "404", page: Page): Promise<string> {
  const products = template === "index" ? resourcesOf(page.shop, "Product").filter(isOnStorefront) : [];
  const scope = { products: products.slice(0, HOME_PRODUCTS).map((product) => productDrop(page, product)) };
  const options = { globals: globalsOf(page) };
  const content = (await liquid.renderFile(template, scope, options)) as string;
  return (await liquid.renderFile("layout", { content_for_layout: content }, options)) as string;
}
