import { findByHandle } from "../shops/handles.ts";
import { resourcesOf, shopOwner, type Resource, type ShopData } from "../shops/shop.ts";
import { column, type SeedField, type SeedSection } from "./demo-content.ts";

// What stores that use Accentuate have besides the demo content, as their public themes show.

function section(name: string, ...fields: SeedField[]): SeedSection {
  return { name, label: "", sticky: false, keys: [], fields };
}

export const LEGACY_SECTIONS: SeedSection[] = [
  section(
    "banner",
    column("banner", "Headline", "text", ["Milled since 1921", "Visit the tea room"]),
    column("banner_image", "Picture", "media", ["tin-140.svg", "pot-20.svg"]),
  ),
  section(
    "quote",
    column("quote", "Quote", "multiline", ["The freshest sencha in town.", "Worth the detour."]),
    column("quote_author", "Author", "text", ["Mina", "Jonas"]),
  ),
  section(
    "download",
    column("download_title", "Title", "text", ["Our price list"]),
    column("download_file", "File", "media", ["price-list.pdf"]),
  ),
];

const PAGE_BLOCKS = [
  { section: "banner", index: 0 },
  { section: "quote", index: 1 },
  { section: "banner", index: 1 },
  { section: "faq", index: 0 },
  { section: "download", index: 0 },
];

/** Each resource's metafields in the namespace `accentuate`. Most are plain fields, which point at nothing global. */
export function legacyOwnFields(
  shop: ShopData,
  media: (filename: string, scope: string) => unknown,
): [Resource | undefined, Record<string, unknown>][] {
  return [
    [shopOwner(shop), { opening_hours: "Tuesday to Saturday, 9 to 5" }],
    [
      findByHandle(shop, "Page", "about"),
      { subtitle: "A family mill by the river", blocks: { references: PAGE_BLOCKS } },
    ],
    [
      findByHandle(shop, "Product", "earl-grey"),
      {
        subtitle: "With real bergamot",
        step_title: ["Boil", "Steep"],
        step_image: ["pot-20.svg", "mug-210.svg"].map((name) => media(name, "product")),
      },
    ],
    [findByHandle(shop, "Product", "earl-grey-decaf"), { subtitle: "For the evening" }],
    [findByHandle(shop, "Collection", "teas"), { introduction: "Loose leaf, packed to order" }],
    [resourcesOf(shop, "ProductVariant")[0], { cups: "40" }],
  ];
}
