import type { Resolvers } from "../context.ts";
import { collectionResolvers } from "./collections.ts";
import { definitionResolvers } from "./metafield-definitions.ts";
import { metafieldReadResolvers } from "./metafield-reads.ts";
import { metafieldWriteResolvers } from "./metafield-writes.ts";
import { productResolvers } from "./products.ts";
import { shopResolvers } from "./shop.ts";

const parts = [
  shopResolvers,
  productResolvers,
  collectionResolvers,
  metafieldReadResolvers,
  metafieldWriteResolvers,
  definitionResolvers,
];

export const resolvers: Resolvers = {};
for (const [type, fields] of parts.flatMap((part) => Object.entries(part))) {
  resolvers[type] = { ...resolvers[type], ...fields };
}
