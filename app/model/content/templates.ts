import type { Json } from "~/model/base/json";
import { blankField, blankSection, type FieldDefinition, type GlobalDefinition } from "./schema";

export interface Template {
  title: string;
  description: string;
  definition: GlobalDefinition;
  rows: Record<string, Json>[];
  /** Whether products get a reference field of the same name. */
  isReferenced: boolean;
}

function field(name: string, label: string, details: Partial<FieldDefinition> = {}): FieldDefinition {
  return { ...blankField(), name, label, ...details };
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
      ],
    },
    rows: [
      { feature_title: "Organic", feature_description: "Grown without synthetic pesticides." },
      { feature_title: "Vegan", feature_description: "Contains no animal products." },
    ],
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
        field("faq_answer", "Answer", { type: "multiline", required: true }),
      ],
    },
    rows: [{ faq_question: "How fast do you ship?", faq_answer: "Orders leave within two working days." }],
    isReferenced: true,
  },
  {
    title: "Size guide",
    description: "Tables that you paste in from a spreadsheet. Pick the right one for each product.",
    definition: {
      ...blankSection(),
      name: "size_guides",
      label: "Size guides",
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
    title: "Shipping notice",
    description: "One line of text for the whole store, such as your free shipping threshold.",
    definition: field("shipping_notice", "Shipping notice"),
    rows: [{ shipping_notice: "Free shipping over $50" }],
    isReferenced: false,
  },
];
