export interface SeedField {
  name: string;
  label: string;
  /** The app's field type, and the metafield type that holds `value` in its native syntax. */
  type: string;
  metafieldType: string;
  value: unknown;
  /** Where Accentuate, which lacks the type, would have held it in another way. */
  legacy?: { type: string; value: unknown };
  private?: true;
  repeatable?: true;
  required?: true;
}

export interface SeedSection {
  name: string;
  label: string;
  sticky: boolean;
  keys: string[];
  fields: SeedField[];
}

const SIZES = {
  header: ["Tin", "Weight", "Cups"],
  rows: [
    ["Small", "100 g", "40"],
    ["Large", "250 g", "100"],
  ],
};

export const FIELDS: SeedField[] = [
  {
    name: "shipping_notice",
    label: "Shipping notice",
    type: "text",
    metafieldType: "single_line_text_field",
    value: "Free shipping over $50",
  },
  {
    name: "supplier_note",
    label: "Supplier note",
    type: "text",
    metafieldType: "single_line_text_field",
    value: "Net 30 with Acme",
    private: true,
  },
  {
    name: "care_tips",
    label: "Care tips",
    type: "text",
    metafieldType: "json",
    value: ["Keep dry", "Keep cool"],
    repeatable: true,
  },
  {
    name: "brand_story",
    label: "Brand story",
    type: "rich_text",
    metafieldType: "rich_text_field",
    value: {
      type: "root",
      children: [
        {
          type: "paragraph",
          children: [
            { type: "text", value: "We buy " },
            { type: "text", value: "straight from the growers", bold: true },
            { type: "text", value: ", and pack every tin by hand." },
          ],
        },
      ],
    },
    legacy: {
      type: "html",
      value: "<p>We buy <strong>straight from the growers</strong>, and pack every tin by hand.</p>",
    },
  },
  {
    name: "size_guide",
    label: "Size guide",
    type: "table",
    metafieldType: "json",
    value: SIZES,
    legacy: { type: "json", value: SIZES },
  },
];

const [ORGANIC, VEGAN, FAIR_TRADE] = ["k3f9x2ab", "p7m2c8zd", "w5h1t6qe"] as const;

export function column(name: string, label: string, type: string, value: unknown[]): SeedField {
  return { name, label, type, metafieldType: "json", value };
}

export const SECTIONS: SeedSection[] = [
  {
    name: "features",
    label: "Features",
    sticky: true,
    keys: [ORGANIC, VEGAN, FAIR_TRADE],
    fields: [
      column("feature_title", "Title", "text", ["Organic", "Vegan", "Fair trade"]),
      column("feature_description", "Description", "multiline", [
        "Grown without synthetic pesticides.",
        "No animal products, from leaf to label.",
        "Growers are paid a guaranteed price.",
      ]),
      // File names, which become the shop's own files when the content is written.
      column("feature_icon", "Icon", "media", ["organic.svg", "vegan.svg", "fair-trade.svg"]),
    ],
  },
  {
    name: "faq",
    label: "FAQ",
    sticky: false,
    keys: ["a8r4n0vy", "d2j6s9lu"],
    fields: [
      column("faq_question", "Question", "text", ["How fast do you ship?", "Can I return an order?"]),
      column("faq_answer", "Answer", "multiline", [
        "Orders leave within two working days.",
        "Yes, unopened and within 30 days.",
      ]),
    ],
  },
];

const feature = (key: string): object => ({ section: "features", key });

export const REFERENCE_FIELDS: { name: string; label: string; targets: string[]; values: Record<string, object[]> }[] =
  [
    {
      name: "features",
      label: "Features",
      targets: [],
      values: { "green-tea": [feature(ORGANIC), feature(VEGAN)], "draft-teapot": [feature(ORGANIC)] },
    },
  ];

/** No product has the tag at first. */
export const RULES = [
  {
    name: "fair_trade_badge",
    label: "Fair trade badge",
    field: "custom.features",
    enabled: true,
    match: "all",
    conditions: [{ by: "tag", is: "fair-trade" }],
    entries: [feature(FAIR_TRADE)],
  },
];
