import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isOnStorefront, resourcesOf, type Resource } from "../shops/shop.ts";
import { renderAppBlocks } from "./app-blocks.ts";
import { globalDrops, resourceDrop, type Storefront } from "./drops.ts";
import { createLiquid } from "./liquid-engine.ts";
import { localesOf } from "../shops/settings.ts";

export interface Page extends Storefront {
  /** By the name of its Liquid object. */
  resources?: Record<string, Resource>;
  isInEditor?: boolean;
}

const LISTED_PRODUCTS = 8;
const THEME = fileURLToPath(new URL("theme", import.meta.url));
export const LEGACY_THEME = fileURLToPath(new URL("legacy-theme", import.meta.url));
const liquid = createLiquid(THEME);
// What it has no file of its own for is the plain theme's.
const legacyLiquid = createLiquid([
  ...["layout", "templates", "snippets"].map((folder) => join(LEGACY_THEME, folder)),
  THEME,
]);

function globalsOf(page: Page): object {
  const drops = Object.entries(page.resources ?? {}).map(
    ([name, resource]) => [name, resourceDrop(page, resource)] as const,
  );
  const primary = localesOf(page.shop).find((language) => language.primary)?.locale;
  const code = page.locale ?? primary;
  const request = { design_mode: page.isInEditor ?? false, locale: { iso_code: code, primary: code === primary } };
  return { ...Object.fromEntries(drops), ...globalDrops(page), request };
}

export async function renderTemplate(template: string, page: Page): Promise<string> {
  return (await liquid.parseAndRender(template, {}, { globals: globalsOf(page) })) as string;
}

export async function renderPage(template: string, page: Page): Promise<string> {
  const globals = globalsOf(page);
  const { head, blocks } = await renderAppBlocks(page, template, globals);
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
