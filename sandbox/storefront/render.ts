import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isOnStorefront, resourcesOf, type Resource } from "../shops/shop.ts";
import { renderAppBlocks } from "./app-blocks.ts";
import { CardExtrasTag, type CardExtras } from "./card-extras-tag.ts";
import type { Look } from "./look.ts";
import { globalDrops, resourceDrop, type Storefront } from "./drops.ts";
import { createLiquid } from "./liquid-engine.ts";
import { localesOf } from "../shops/settings.ts";

export interface Page extends Storefront {
  /** By the name of its Liquid object. */
  resources?: Record<string, Resource>;
  isInEditor?: boolean;
  look?: Look;
  /** What was searched for. */
  terms?: string;
}

const LISTED_PRODUCTS = 8;
const SEARCH_RESULTS = 50;
const THEME = fileURLToPath(new URL("theme", import.meta.url));
export const LEGACY_THEME = fileURLToPath(new URL("legacy-theme", import.meta.url));
const liquid = createLiquid(THEME);
// What it has no file of its own for is the plain theme's.
const legacyLiquid = createLiquid([
  ...["layout", "templates", "snippets"].map((folder) => join(LEGACY_THEME, folder)),
  THEME,
]);

for (const engine of [liquid, legacyLiquid]) engine.registerTag("card_extras", CardExtrasTag);

function searchDrop(page: Page): object {
  const terms = page.terms?.trim() ?? "";
  const found = resourcesOf(page.shop, "Product").filter(
    (product) => terms && isOnStorefront(product) && product.title.toLowerCase().includes(terms.toLowerCase()),
  );
  return { terms, results: found.slice(0, SEARCH_RESULTS).map((product) => resourceDrop(page, product)) };
}

function globalsOf(page: Page, template?: string): object {
  const drops = Object.entries(page.resources ?? {}).map(
    ([name, resource]) => [name, resourceDrop(page, resource)] as const,
  );
  const primary = localesOf(page.shop).find((language) => language.primary)?.locale;
  const code = page.locale ?? primary;
  const locale = { iso_code: code, primary: code === primary };
  const request = { design_mode: page.isInEditor ?? false, page_type: template, locale };
  return { ...Object.fromEntries(drops), ...globalDrops(page), request };
}

export async function renderTemplate(template: string, page: Page): Promise<string> {
  return (await liquid.parseAndRender(template, {}, { globals: globalsOf(page) })) as string;
}

export async function renderPage(template: string, page: Page): Promise<string> {
  const { theme, scheme } = page.look ?? {};
  const shared = { ...globalsOf(page, template), ...(template === "search" && { search: searchDrop(page) }) };
  const { head, blocks, inCard } = await renderAppBlocks(page, template, shared, theme !== "dawn");
  const pasted = liquid.parse(page.shop.cardLiquid ?? "");
  const cardExtras: CardExtras =
    theme === "dawn" ? (product) => liquid.render(pasted, { card_product: product }, { globals: shared }) : inCard;
  const globals = { ...shared, settings: { theme, scheme }, $cardExtras: () => cardExtras };
  const products = resourcesOf(page.shop, "Product").filter(isOnStorefront).slice(0, LISTED_PRODUCTS);
  const scope = { app_blocks: blocks, products: products.map((product) => resourceDrop(page, product)) };
  const [engine, layout] = page.shop.hasLegacyTheme ? [legacyLiquid, "theme"] : [liquid, "layout"];
  const content = (await engine.renderFile(template, scope, { globals })) as string;
  return (await engine.renderFile(
    layout,
    { content_for_header: head, content_for_layout: content },
    { globals },
  )) as string;
}
