import { numericId, resourcesOf, type Metaobject, type MetaobjectDefinition } from "../../shops/shop.ts";
import { paginate, type PageArgs } from "../connection.ts";
import { notImplemented, type Resolvers } from "../context.ts";
import type { ListArgs } from "../listing.ts";
import { search } from "../search.ts";

export const metaobjectResolvers: Resolvers = {
  QueryRoot: {
    metaobjects: (_root, args: ListArgs & { type: string }, { shop }) => {
      if (args.sortKey) throw notImplemented("sorting metaobjects");
      const entries = resourcesOf(shop, "Metaobject").filter(({ type }) => type === args.type);
      const found = search(entries, args.query, {
        default: ({ displayName }) => [displayName],
        handle: ({ handle }) => [handle],
      });
      return paginate(found, args, ({ id }) => ["", numericId(id)]);
    },
    metaobjectDefinitions: (_root, args: PageArgs, { shop }) =>
      paginate(shop.metaobjectDefinitions, args, ({ type }) => [type, 0]),
  },
  Metaobject: {
    definition: ({ type }: Metaobject, _args, { shop }) =>
      shop.metaobjectDefinitions.find((definition) => definition.type === type),
    capabilities: ({ status }: Metaobject) => ({ publishable: { status } }),
  },
  MetaobjectDefinition: { access: ({ storefront }: MetaobjectDefinition) => ({ storefront }) },
};
