import { join } from "node:path";
import { originOf } from "../platform.ts";
import { AppSnippetTag } from "./app-snippet-tag.ts";
import type { CardExtras } from "./card-extras-tag.ts";
import type { Storefront } from "./drops.ts";
import { CLOSEST_PRODUCT, defaultSettings, EXTENSION_ROOT, readBlock } from "./extension.ts";
import { createLiquid } from "./liquid-engine.ts";
import type { Context } from "liquidjs";
import { APP_ID } from "../app-config.ts";
import { appInstallation } from "../shops/app-data.ts";
import { metafieldsDrop } from "./metafield-drops.ts";

export interface AppMarkup {
  /** The embeds, and each asset that a block's schema names, once. */
  head: string;
  blocks: string;
  inCard: CardExtras;
}

const liquid = createLiquid(join(EXTENSION_ROOT, "snippets"));
liquid.registerTag("render", AppSnippetTag);
liquid.registerFilter("asset_url", function (this: { context: Context }, name: string) {
  return String(this.context.getSync(["$assets"])) + name;
});

/** `cardsTakeBlocks` is for a theme of Horizon's kind. */
export async function renderAppBlocks(
  { platform, shop }: Storefront,
  template: string,
  globals: object,
  cardsTakeBlocks: boolean,
): Promise<AppMarkup> {
  const assetUrl = (name: string): string => `${originOf(platform, "cdn")}/extension/${name}`;
  // Only an app's own blocks have it.
  const app = { metafields: metafieldsDrop(appInstallation(shop, APP_ID).metafields, () => undefined) };
  const onPage = shop.themeBlocks.flatMap((placed) => {
    const block = readBlock(placed.handle);
    const isHere = block?.target === "head" || (placed.template === template && (cardsTakeBlocks || !placed.isInCard));
    return block && isHere ? { ...placed, block, parsed: liquid.parse(block.source) } : [];
  });

  /** A card hands its product down as the closest one, while `product` stays the page's. */
  const renderAll = async (chosen: typeof onPage, product: object | undefined): Promise<string> => {
    let html = "";
    for (const { id, block, parsed, settings: stored } of chosen) {
      const given = Object.entries(stored).map(
        ([name, value]) => [name, value === CLOSEST_PRODUCT ? product : value] as const,
      );
      const scope = { app, block: { id, settings: { ...defaultSettings(block), ...Object.fromEntries(given) } } };
      const closest = cardsTakeBlocks && { closest: { product } };
      const output = (await liquid.render(parsed, scope, {
        globals: { ...globals, ...closest, $assets: assetUrl("") },
      })) as string;
      html +=
        block.target === "head"
          ? output
          : `<div id="shopify-block-${id}" class="shopify-block shopify-app-block ${block.class ?? ""}">${output}</div>`;
    }
    return html;
  };

  const assets = onPage.flatMap(({ block: { stylesheet, javascript } }) => [
    stylesheet ? `<link rel="stylesheet" href="${assetUrl(stylesheet)}">` : "",
    javascript ? `<script async src="${assetUrl(javascript)}"></script>` : "",
  ]);
  const {
    head = [],
    card = [],
    section = [],
  } = Object.groupBy(onPage, ({ block, isInCard }) => (isInCard ? "card" : block.target));
  return {
    head: [...new Set(assets)].join("") + (await renderAll(head, undefined)),
    blocks: await renderAll(section, (globals as { product?: object }).product),
    inCard: (product) => renderAll(card, product),
  };
}
