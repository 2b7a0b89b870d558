import { originOf } from "../../platform.ts";
import { CURRENCY, LOCALES, TIME_ZONE } from "../../shops/settings.ts";
import { domainOf, shopOwner, type Resource } from "../../shops/shop.ts";
import { requireGid, type Context, type Resolvers } from "../context.ts";

function findNode(id: string, { shop }: Context): Resource | null {
  return shop.resources.get(requireGid(id)) ?? null;
}

export const shopResolvers: Resolvers = {
  QueryRoot: {
    shop: (_root, _args, { shop }) => shopOwner(shop),
    shopLocales: (_root, { published }: { published?: boolean }) =>
      LOCALES.filter((locale) => !published || locale.published),
    currentAppInstallation: (_root, _args, { caller }) => ({
      accessScopes: [caller.scopes].flat().map((handle) => ({ handle })),
    }),
    node: (_root, { id }: { id: string }, context) => findNode(id, context),
    nodes: (_root, { ids }: { ids: string[] }, context) => ids.map((id) => findNode(id, context)),
  },
  Shop: {
    name: (_owner, _args, { shop }) => shop.title,
    currencyCode: () => CURRENCY,
    ianaTimezone: () => TIME_ZONE,
    myshopifyDomain: (_owner, _args, { shop }) => domainOf(shop),
    url: (_owner, _args, { platform, shop }) => originOf(platform, shop.name),
  },
};
