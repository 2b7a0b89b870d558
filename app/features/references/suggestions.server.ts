import { z } from "zod";

export { loadProductValues as suggestValues } from "~/platform/shopify/owners/product-search.server";

export const suggestValuesShape = z.object({});
