// These set a shop up for reviews, and change no content. So they need no review and no event.
export * from "~/platform/shopify/writes/reviews.server";
