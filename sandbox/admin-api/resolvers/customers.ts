import type { Resolvers } from "../context.ts";
import { listOf, oneOf } from "../listing.ts";

export const customerResolvers: Resolvers = {
  QueryRoot: {
    customer: oneOf("Customer"),
    customers: listOf("Customer", {
      filters: () => ({ default: ({ displayName }) => [displayName] }),
      sorts: { NAME: ({ displayName }) => displayName },
    }),
    order: oneOf("Order"),
    orders: listOf("Order", {
      filters: () => ({ default: ({ name }) => [name] }),
      // The default order. Here, orders are processed as they are made.
      sorts: { PROCESSED_AT: () => "" },
    }),
  },
};
