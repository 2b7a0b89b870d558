import { initGraphQLTada } from "gql.tada";
import type { introspection } from "../../../../.cache/admin-types";

/** Types each operation from Shopify's schema. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { DateTime: string; URL: string; HTML: string; JSON: unknown; UnsignedInt64: string; Decimal: string };
}>();
