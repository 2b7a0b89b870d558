import { GraphQLError } from "graphql";
import { originOf } from "../../platform.ts";
import { domainOf, shopOwner, type Resource } from "../../shops/shop.ts";
import type { Context, Resolvers } from "../context.ts";

export function requireGid(id: string): string {
  if (!/^gid:\/\/shopify\/\w+\/\d+$/.test(id)) throw new GraphQLError(`Invalid global id '${id}'`);
  return id;
}

function findNode(id: string, { shop }: Context): Resource | null {
  return shop.resources.get(requireGid(id)) ?? null;
}

export const shopResolvers: Resolvers = {
  QueryRoot: {
    shop: (_root, _args, { shop }) => shopOwner(shop),
    node: (_root, { id }: { id: string }, context) => findNode(id, context),
    nodes: (_root, { ids }: { ids: string[] }, context) => ids.map((id) => findNode(id, context)),
  },
  Shop: {
    name: (_owner, _args, { shop }) => shop.title,
    myshopifyDomain: (_owner, _args, { shop }) => domainOf(shop),
    url: (_owner, _args, { platform, shop }) => originOf(platform, shop.name),
  },
};
