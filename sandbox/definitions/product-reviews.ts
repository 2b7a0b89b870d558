// Shopify's standard definition of a product review, which only approved apps may enable and write.
import type { DefinitionDetails } from "../shops/metaobjects.ts";
import type { MetaobjectField } from "../shops/shop.ts";

export const REVIEW_TYPE = "product_review";
export const REVIEW_SCOPE = "write_product_reviews";

function field(key: string, name: string, type: string, more: Partial<MetaobjectField> = {}): MetaobjectField {
  return { key, name, type, description: null, validations: [], required: false, ...more };
}

/** Shopify asks apps to fill `product` and `app_verification_status` too, but doesn't enforce it. */
export function reviewDefinition(): DefinitionDetails {
  const scale = [
    { name: "scale_min", value: "1.0" },
    { name: "scale_max", value: "5.0" },
  ];
  const choices = JSON.stringify(["verified_buyer", "verified_reviewer", "unverified"]);
  return {
    type: REVIEW_TYPE,
    name: "Product review",
    isPublishable: true,
    fields: [
      field("rating", "Rating", "rating", { required: true, validations: scale }),
      field("title", "Title", "single_line_text_field"),
      field("body", "Body", "multi_line_text_field"),
      field("submitted_at", "Submitted at", "date_time", { required: true }),
      field("edited_at", "Edited at", "date_time"),
      field("published_at", "Published at", "date_time"),
      field("source", "Source", "single_line_text_field", { required: true }),
      field("author", "Author", "customer_reference"),
      field("author_display_name", "Author display name", "single_line_text_field"),
      field("order", "Order", "order_reference"),
      field("product", "Product", "product_reference"),
      field("product_variant", "Product variant", "variant_reference"),
      field("merchant_reply", "Merchant reply", "multi_line_text_field"),
      field("merchant_replied_at", "Merchant replied at", "date_time"),
      field("language", "Language", "language"),
      field("app_verification_status", "App verification status", "single_line_text_field", {
        validations: [{ name: "choices", value: choices }],
      }),
      field("media_urls", "Media URLs", "list.url"),
    ],
  };
}
