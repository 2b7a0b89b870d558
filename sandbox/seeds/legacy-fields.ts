// The fields that owners have of their own in a store that uses Accentuate, in the forms that public themes read.
import { findByHandle } from "../shops/handles.ts";
import { resourcesOf, shopOwner, type Resource, type ShopData } from "../shops/shop.ts";

const PAGE_BLOCKS = [
  { section: "banner", index: 0 },
  { section: "quote", index: 1 },
  { section: "banner", index: 1 },
  { section: "faq", index: 0 },
  { section: "download", index: 0 },
];

const BOOKING = [
  "<style>.booking { border: 0 }</style>",
  "<p>Book a tasting.<br>Saturdays only.</p>",
  '<iframe class="booking" title="Booking" src="about:blank#booking"></iframe>',
  "<script>window.bookingIsReady = true;</script>",
].join("\n");

/** A file in Accentuate's newer form, which is a list even of one. */
export type Media = (filename: string, scope: string) => unknown;

/** By key, which is in the namespace `accentuate` unless it has another in front. */
type Fields = Record<string, unknown>;

function addressOf(media: Media, filename: string): string {
  const [{ src }] = media(filename, "shop") as [{ src: string }];
  return src.replace("?v=0", "");
}

function productFields(media: Media): Record<string, Fields> {
  const files = (...names: string[]): unknown[] => names.map((name) => media(name, "product"));
  return {
    "green-tea": { brew_minutes: "2", flavours: "Grassy", pairs_with: "plain-mug", launched: "05/03/2024" },
    "earl-grey": {
      ...{ subtitle: "With real bergamot", is_new: "true", launched: "28/09/2026", brew_minutes: "4" },
      ...{ flavours: "Citrus|Malty", pairs_with: "plain-mug|earl-grey-decaf", cost_per_cup: "0.30" },
      tagline: { en: "An afternoon classic", fr: "Un classique du goûter", de: "" },
      story: { markdown: "Blended **by hand**.", html: "<p>Blended <strong>by hand</strong>.</p>\n" },
      gallery: files("tin-260.svg", "tin-40.svg").flat(),
      step_title: ["Boil", "Steep"],
      step_text: ["Use fresh water.", ""],
      step_image: files("pot-20.svg", "mug-210.svg"),
      "origin.region": "Calabria and Assam",
    },
    // It lacks one of its section's columns.
    "earl-grey-decaf": {
      ...{ subtitle: "For the evening", brew_minutes: "5", announcement: "Decaf ships on Mondays" },
      step_title: ["Boil", "Steep", "Add milk"],
      step_text: ["Use fresh water.", null, "Only a splash."],
    },
    // Its number is no number.
    "draft-teapot": { brew_minutes: "to taste" },
  };
}

export function legacyOwnFields(shop: ShopData, media: Media): [Resource | undefined, Fields][] {
  const products = Object.entries(productFields(media));
  return [
    [shopOwner(shop), { opening_hours: "Tuesday to Saturday, 9 to 5", logo: addressOf(media, "pot-120.svg") }],
    [
      findByHandle(shop, "Page", "about"),
      {
        ...{ subtitle: "A family mill by the river", hide_announcement: "true", booking: BOOKING },
        blocks: { references: PAGE_BLOCKS },
        // Only the theme's loop shows that these two are one section.
        question: ["Can I visit?", "Is there parking?"],
        answer: ["Yes, on Saturdays.", "Behind the mill."],
      },
    ],
    ...products.map(([handle, fields]): [Resource | undefined, Fields] => [
      findByHandle(shop, "Product", handle),
      fields,
    ]),
    [
      findByHandle(shop, "Collection", "teas"),
      {
        introduction: "Loose leaf, packed to order",
        banner: `${addressOf(media, "tin-90.svg")}?400x400`,
        guide: "about",
      },
    ],
    [resourcesOf(shop, "ProductVariant")[0], { cups: "40", tin_color: "#1A7F5A" }],
    [
      resourcesOf(shop, "Blog")[0],
      { introduction: "Notes from the mill.\nA new one each month.", featured: "journal/how-to-brew" },
    ],
    [
      resourcesOf(shop, "Article")[0],
      {
        ...{
          updated: "March 5, 2026",
          recipe: { serves: 2, degrees: 75 },
          tips: ["Warm the pot", "Never boil green tea"],
        },
        box: `<p><a href="${addressOf(media, "brewing-chart.pdf")}">Print the chart</a></p>`,
      },
    ],
    [resourcesOf(shop, "Customer")[0], { tea_club: "true" }],
    [resourcesOf(shop, "Order")[0], { gift_note: "Happy birthday" }],
  ];
}
