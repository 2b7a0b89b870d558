import type { ThemeBlock } from "../shops/shop.ts";
import { CLOSEST_PRODUCT } from "../storefront/extension.ts";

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

const connected = { product: CLOSEST_PRODUCT };
const MORE_BLOCKS: Omit<ThemeBlock, "id">[] = [
  ...["index", "collection", "product", "search"].map((template) => ({
    handle: "card",
    template,
    isInCard: true,
    settings: connected,
  })),
  ...["page", "blog", "article"].map((template) => ({ handle: "references", template, settings: {} })),
];

/**
 * In the demo itself the product block has no settings, so whatever is added to a product shows, and the cards and the
 * other templates have blocks too. Tests' copies narrow that block, and add the others where they need them.
 */
export function themeBlocksFor(shopName: string): Omit<ThemeBlock, "id">[] {
  const isProductBlock = ({ handle, template }: Omit<ThemeBlock, "id">): boolean =>
    handle === "references" && template === "product";
  if (shopName !== "demo") return THEME_BLOCKS;
  return [...THEME_BLOCKS.map((block) => (isProductBlock(block) ? { ...block, settings: {} } : block)), ...MORE_BLOCKS];
}
