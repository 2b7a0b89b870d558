import { GraphQLError } from "graphql";
import type { Platform } from "../platform.ts";
import type { ResourceEvent } from "../shops/resource-webhooks.ts";
import type { Shop } from "../shops/shop-registry.ts";
import type { Resource } from "../shops/shop.ts";

export interface Caller {
  appId: number;
  scopes: string[] | "all";
}

export interface Context {
  platform: Platform;
  shop: Shop;
  caller: Caller;
  /** What this request changed, for webhooks. Several changes to one resource make one delivery. */
  changes: Map<Resource, ResourceEvent>;
  /** In a bulk query, connections give all their nodes. */
  isBulk?: boolean;
}

/** Parameters are `never` so that each resolver can declare the source and arguments it is really given. */
export type Resolver = (source: never, args: never, context: Context) => unknown;

/** Resolvers by type and field. A field with none is read from the source's property of that name. */
export type Resolvers = Record<string, Record<string, Resolver>>;

export function notImplemented(what: string): GraphQLError {
  return new GraphQLError(`The sandbox doesn't implement ${what}.`, { extensions: { code: "NOT_IMPLEMENTED" } });
}

/** Refuses inputs that the sandbox would otherwise ignore silently. */
export function requireImplemented(input: object, implemented: string[], where: string): void {
  const unknown = Object.entries(input).find(
    ([name, value]) => value != null && value !== false && !implemented.includes(name),
  );
  if (unknown) throw notImplemented(`\`${unknown[0]}\` in ${where}`);
}

export function requireGid(id: string): string {
  if (!/^gid:\/\/shopify\/\w+\/\d+$/.test(id)) throw new GraphQLError(`Invalid global id '${id}'`);
  return id;
}
