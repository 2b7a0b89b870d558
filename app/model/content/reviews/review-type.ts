import type { CustomField, MetaobjectType } from "../custom-data/custom-fields";

/** Shopify grants it only to apps that it has approved as review apps. */
export const REVIEW_ACCESS = "write_product_reviews";

function field(key: string, name: string, type: string, more: Partial<CustomField> = {}): CustomField {
  return { key, name, type, description: null, validations: {}, ...more };
}

const required = true;
const TEXT = "single_line_text_field";

/**
 * Shopify's standard definition, which a preview needs before the shop has it.
 * Shopify doesn't enforce `product` and `app_verification_status`, but requires apps to fill them.
 */
export const REVIEW: MetaobjectType = {
  id: "",
  type: "product_review",
  name: "Product review",
  isPublishable: true,
  fields: [
    field("product", "Product", "product_reference", { required }),
    field("rating", "Rating", "rating", { required, validations: { scale_min: "1", scale_max: "5" } }),
    field("title", "Title", TEXT),
    field("body", "Body", "multi_line_text_field"),
    field("author_display_name", "Author display name", TEXT),
    field("submitted_at", "Submitted at", "date_time", { required }),
    field("published_at", "Published at", "date_time"),
    field("edited_at", "Edited at", "date_time"),
    field("source", "Source", TEXT, { required }),
    field("app_verification_status", "App verification status", TEXT, {
      required,
      validations: { choices: JSON.stringify(["verified_buyer", "verified_reviewer", "unverified"]) },
    }),
    field("merchant_reply", "Merchant reply", "multi_line_text_field"),
    field("merchant_replied_at", "Merchant replied at", "date_time"),
    field("language", "Language", "language"),
    field("media_urls", "Media URLs", "list.url"),
    field("product_variant", "Product variant", "variant_reference"),
    field("author", "Author", "customer_reference"),
    field("order", "Order", "order_reference"),
  ],
};
