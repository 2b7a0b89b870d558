import { join } from "node:path";
import { originOf } from "../platform.ts";
import { AppSnippetTag } from "./app-snippet-tag.ts";
import type { Storefront } from "./drops.ts";
import { defaultSettings, EXTENSION_ROOT, readBlock } from "./extension.ts";
import { createLiquid } from "./liquid-engine.ts";

export interface AppMarkup {
  /** The embeds, and each asset that a block's schema names, once. */
  head: string;
  blocks: string;
}

const liquid = createLiquid(join(EXTENSION_ROOT, "snippets"));
liquid.registerTag("render", AppSnippetTag);

export async function renderAppBlocks(
  { platform, shop }: Storefront,
  template: string,
  globals: object,
): Promise<AppMarkup> {
  const assetUrl = (name: string): string => `${originOf(platform, "cdn")}/extension/${name}`;
  const assets = new Set<string>();
  const markup = { head: "", blocks: "" };
  for (const placed of shop.themeBlocks) {
    const block = readBlock(placed.handle);
    if (!block || (block.target === "section" && placed.template !== template)) continue;
    if (block.stylesheet) assets.add(`<link rel="stylesheet" href="${assetUrl(block.stylesheet)}">`);
    if (block.javascript) assets.add(`<script async src="${assetUrl(block.javascript)}"></script>`);
    const scope = { block: { id: placed.id, settings: { ...defaultSettings(block), ...placed.settings } } };
    const output = (await liquid.parseAndRender(block.source, scope, { globals })) as string;
    if (block.target === "head") markup.head += output;
    else
      markup.blocks += `<div id="shopify-block-${placed.id}" class="shopify-block shopify-app-block ${block.class ?? ""}">${output}</div>`;
  }
  return { ...markup, head: [...assets].join("") + markup.head };
}
