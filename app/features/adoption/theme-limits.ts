export const ZIP_TOO_LARGE =
  "The zip is over 50 MB, which is more than Shopify takes as a theme. Zip it without its videos and images.";
