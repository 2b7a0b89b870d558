import { findResource, type Article } from "../../shops/shop.ts";
import type { Resolvers } from "../context.ts";
import { byTitle, listOf, oneOf, titleAndHandle } from "../listing.ts";

const listing = { filters: () => titleAndHandle, sorts: byTitle };

export const onlineStoreResolvers: Resolvers = {
  QueryRoot: {
    page: oneOf("Page"),
    pages: listOf("Page", listing),
    blog: oneOf("Blog"),
    blogs: listOf("Blog", listing),
    article: oneOf("Article"),
    articles: listOf("Article", listing),
  },
  Article: { blog: ({ blogId }: Article, _args, { shop }) => findResource(shop, "Blog", blogId) },
};
