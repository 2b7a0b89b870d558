import { isOnStorefront, numericId, resourcesOf, type Product } from "../../shops/shop.ts";
import { paginate, type PageArgs } from "../connection.ts";
import type { Resolvers } from "../context.ts";
import { byTitle, listOf, oneOf, titleAndHandle } from "../listing.ts";

export const collectionResolvers: Resolvers = {
  QueryRoot: {
    collection: oneOf("Collection"),
    collections: listOf("Collection", {
      sorts: byTitle,
      filters: () => ({
        ...titleAndHandle,
        product_id: ({ productIds }) => productIds.map((id) => String(numericId(id))),
        published_status: (collection) => [isOnStorefront(collection) ? "published" : "unpublished"],
      }),
    }),
  },
  Collection: { image: () => null },
  Product: {
    collections: (product: Product, args: PageArgs, { shop }) => {
      const collections = resourcesOf(shop, "Collection").filter(({ productIds }) => productIds.includes(product.id));
      return paginate(collections, args, ({ id }) => ["", numericId(id)]);
    },
  },
};
