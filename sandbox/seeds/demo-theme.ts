import type { ThemeBlock } from "../shops/shop.ts";

const THEME_BLOCKS: Omit<ThemeBlock, "id">[] = [
  { handle: "embed", template: null, settings: { announcement: "shipping_notice" } },
  { handle: "references", template: "product", settings: { reference_field: "custom.features", layout: "badges" } },
  {
    handle: "global",
    template: "product",
    settings: { global_name: "faq", layout: "accordion", heading: "Good to know", reserved_height: 136 },
  },
  { handle: "global", template: "collection", settings: { global_name: "size_guide", heading: "Which tin?" } },
  { handle: "global", template: "index", settings: { global_name: "brand_story" } },
  { handle: "references", template: "collection", settings: { reference_field: "custom.features", layout: "cards" } },
  {
    handle: "global",
    template: "index",
    settings: { global_name: "features", layout: "cards", heading: "What we stand for" },
  },
];

/** In the demo itself the product block has no settings, so whatever is added to a product shows. Tests' copies narrow it. */
export function themeBlocksFor(shopName: string): Omit<ThemeBlock, "id">[] {
  const isProductBlock = ({ handle, template }: Omit<ThemeBlock, "id">): boolean =>
    handle === "references" && template === "product";
  return THEME_BLOCKS.map((block) =>
    shopName === "demo" && isProductBlock(block) ? { ...block, settings: {} } : block,
  );
}
