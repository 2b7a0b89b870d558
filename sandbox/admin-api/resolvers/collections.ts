import { findResource, isOnStorefront, numericId, resourcesOf, type Product } from "../../shops/shop.ts";
import { paginate, type PageArgs } from "../connection.ts";
import { requireGid, requireImplemented, type Resolvers } from "../context.ts";
import { byTitle, listOf, oneOf, titleAndHandle } from "../listing.ts";
import { findByHandle } from "../../shops/handles.ts";

export const collectionResolvers: Resolvers = {
  QueryRoot: {
    collection: oneOf("Collection"),
    collectionByIdentifier: (_root, { identifier }: { identifier: { handle?: string } }, { shop }) => {
      requireImplemented(identifier, ["handle"], "collectionByIdentifier");
      return findByHandle(shop, "Collection", identifier.handle ?? "");
    },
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
    inCollection: (product: Product, { id }: { id: string }, { shop }) =>
      findResource(shop, "Collection", requireGid(id))?.productIds.includes(product.id) ?? false,
    collections: (product: Product, args: PageArgs, { shop }) => {
      const collections = resourcesOf(shop, "Collection").filter(({ productIds }) => productIds.includes(product.id));
      return paginate(collections, args, ({ id }) => ["", numericId(id)]);
    },
  },
};
