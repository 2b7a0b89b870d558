import type { Json } from "~/model/base/json";
import {
  blankField,
  blankSection,
  type FieldDefinition,
  type GlobalDefinition,
  type RowMatch,
} from "../definitions/schema";
import type { IconName } from "./template-icons";

export interface Template {
  title: string;
  description: string;
  definition: GlobalDefinition;
  rows: Record<string, Json>[];
  /** For each row, the icon that goes in the field of images. */
  icons?: IconName[];
  /** Whether products get a reference field of the same name. */
  isReferenced: boolean;
  /** With this, `rows` are only its picture. It gets a row for each of the store's, and the rule that matches them. */
  match?: RowMatch;
}

function field(name: string, label: string, details: Partial<FieldDefinition> = {}): FieldDefinition {
  return { ...blankField(), name, label, ...details };
}

function answer(before: string, bold: string, after: string): Json {
  const children = [before, bold, after].map((value) => ({
    type: "text",
    value,
    ...(value === bold && { bold: true }),
  }));
  return { type: "root", children: [{ type: "paragraph", children }] };
}

export const TEMPLATES: Template[] = [
  {
    title: "Feature badges",
    description: "Short selling points such as Organic or Vegan. Pick the ones that apply to each product.",
    definition: {
      ...blankSection(),
      name: "features",
      label: "Features",
      fields: [
        field("feature_title", "Title", { required: true }),
        field("feature_description", "Description", { type: "multiline" }),
        field("feature_icon", "Icon", { type: "media" }),
      ],
    },
    rows: [
      { feature_title: "Organic", feature_description: "Grown without synthetic pesticides." },
      { feature_title: "Vegan", feature_description: "Contains no animal products." },
      { feature_title: "Handmade", feature_description: "Made by hand, in small batches." },
      { feature_title: "Recyclable", feature_description: "The packaging can be recycled." },
      { feature_title: "Free shipping", feature_description: "We pay for the delivery." },
      { feature_title: "Guaranteed", feature_description: "We repair or replace it if it fails." },
    ],
    icons: ["leaf", "sprout", "heart", "recycle", "truck", "shield"],
    isReferenced: true,
  },
  {
    title: "FAQ",
    description: "Questions and answers that many products share, kept up to date in one place.",
    definition: {
      ...blankSection(),
      name: "faq",
      label: "FAQ",
      fields: [
        field("faq_question", "Question", { required: true }),
        field("faq_answer", "Answer", { type: "rich_text", required: true }),
      ],
    },
    rows: [
      { faq_question: "How fast do you ship?", faq_answer: answer("Orders leave within ", "two working days", ".") },
      { faq_question: "Can I return an order?", faq_answer: answer("Yes, within ", "30 days", ", if it is unused.") },
      { faq_question: "Where is my order?", faq_answer: answer("Your shipping email has a ", "tracking link", ".") },
    ],
    isReferenced: true,
  },
  {
    title: "Size guide",
    description: "Tables that you paste in from a spreadsheet. Pick the right one for each product.",
    definition: {
      ...blankSection(),
      name: "size_guides",
      label: "Size guides",
      units: true,
      variantReplaces: true,
      fields: [
        field("size_guide_title", "Title", { required: true }),
        field("size_guide_table", "Sizes", { type: "table" }),
      ],
    },
    rows: [
      {
        size_guide_title: "T-shirts",
        size_guide_table: {
          header: ["Size", "Chest", "Length"],
          rows: [
            ["S", "92 cm", "68 cm"],
            ["M", "100 cm", "71 cm"],
            ["L", "108 cm", "74 cm"],
          ],
        },
      },
    ],
    isReferenced: true,
  },
  {
    title: "Care instructions",
    description: "How to wash, dry and keep a product, each step with its symbol.",
    definition: {
      ...blankSection(),
      name: "care",
      label: "Care instructions",
      fields: [
        field("care_title", "Title", { required: true }),
        field("care_details", "Details", { type: "multiline" }),
        field("care_icon", "Icon", { type: "media" }),
      ],
    },
    rows: [
      { care_title: "Wash cold", care_details: "At 30 °C, with similar colors." },
      { care_title: "Hang to dry", care_details: "Out of direct sun." },
      { care_title: "Iron on low", care_details: "Inside out." },
    ],
    icons: ["wash", "hang", "iron"],
    isReferenced: true,
  },
  {
    title: "Brand story for each vendor",
    description:
      "A row for each of your vendors. Every product shows its own vendor's story, also products that you add later.",
    definition: {
      ...blankSection(),
      name: "brands",
      label: "Brands",
      fields: [
        field("brand_name", "Vendor", { required: true, helpText: "As it is on your products." }),
        field("brand_text", "Story", { type: "rich_text" }),
        field("brand_logo", "Logo", { type: "media" }),
      ],
    },
    rows: [
      {
        brand_name: "Harbor Goods",
        brand_text: answer("A family workshop, making things ", "by hand", " since 1952."),
      },
    ],
    icons: ["heart"],
    isReferenced: true,
    match: { field: "brand_name", by: "vendor" },
  },
  {
    title: "Care for each product type",
    description: "A row for each of your product types. Every product shows how to look after its own type.",
    definition: {
      ...blankSection(),
      name: "type_care",
      label: "Care",
      fields: [
        field("type_care_product_type", "Product type", { required: true, helpText: "As it is on your products." }),
        field("type_care_text", "How to care for it", { type: "rich_text" }),
      ],
    },
    rows: [
      {
        type_care_product_type: "Knitwear",
        type_care_text: answer("Wash by hand in ", "cold water", ", and dry flat."),
      },
    ],
    isReferenced: true,
    match: { field: "type_care_product_type", by: "productType" },
  },
  {
    title: "Shipping notice",
    description: "One line of text for the whole store, such as your free shipping threshold.",
    definition: field("shipping_notice", "Shipping notice"),
    rows: [{ shipping_notice: "Free shipping over $50" }],
    isReferenced: false,
  },
  {
    title: "Shipping notice by country",
    description: "A line for each country. Shoppers see only the one for theirs.",
    definition: {
      ...blankSection(),
      name: "shipping_by_country",
      label: "Shipping notice by country",
      layout: "plain",
      fields: [
        field("shipping_by_country_text", "Notice", { required: true }),
        field("shipping_by_country_countries", "Countries", { type: "countries" }),
      ],
    },
    rows: [
      { shipping_by_country_text: "Free US shipping over $50", shipping_by_country_countries: { only: ["US"] } },
      { shipping_by_country_text: "Free shipping to Canada over $75", shipping_by_country_countries: { only: ["CA"] } },
      { shipping_by_country_text: "We ship worldwide", shipping_by_country_countries: { except: ["US", "CA"] } },
    ],
    isReferenced: false,
  },
];

/** Fields that each product has its own value for. */
export const FIELD_TEMPLATES: Pick<Template, "title" | "description" | "definition">[] = [
  {
    title: "Subtitle",
    description: "One line that sums a product up.",
    definition: field("subtitle", "Subtitle"),
  },
  {
    title: "Specifications",
    description: "A table of facts, such as the material and the size.",
    definition: {
      ...blankSection(),
      name: "specifications",
      label: "Specifications",
      layout: "list",
      fields: [field("specification_name", "Name", { required: true }), field("specification_value", "Value")],
    },
  },
  {
    title: "Product FAQ",
    description: "Questions and answers about one product alone.",
    definition: {
      ...blankSection(),
      name: "product_faq",
      label: "Questions about this product",
      fields: [
        field("product_faq_question", "Question", { required: true }),
        field("product_faq_answer", "Answer", { type: "rich_text", required: true }),
      ],
    },
  },
  {
    title: "Downloads",
    description: "Manuals, data sheets and other files.",
    definition: field("downloads", "Downloads", { type: "file", rules: { multiple: true } }),
  },
];
