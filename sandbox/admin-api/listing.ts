import {
  findResource,
  numericId,
  resourcesOf,
  type ResourceKind,
  type ResourceOf,
  type ShopData,
} from "../shops/shop.ts";
import { PAGE_ARGS, paginate, type PageArgs } from "./connection.ts";
import { notImplemented, requireGid, requireImplemented, type Resolver } from "./context.ts";
import { search, type Filters } from "./search.ts";
import { searchIndex } from "../shops/list-index.ts";

export type ListArgs = PageArgs & { query?: string | null; sortKey?: string | null };

interface Listing<Item> {
  filters: (shop: ShopData) => Filters<Item>;
  /** By sort key, the text to sort by. Every list can be sorted by `ID` and filtered by `id`. */
  sorts?: Record<string, (item: Item) => string>;
}

export function findMatching<Kind extends ResourceKind>(
  shop: ShopData,
  kind: Kind,
  query: ListArgs["query"],
  filters: Listing<ResourceOf<Kind>>["filters"],
): ResourceOf<Kind>[] {
  return searchIndex(shop, (indexed) =>
    search(resourcesOf(indexed, kind), query, { id: ({ id }) => [String(numericId(id))], ...filters(indexed) }),
  );
}

/** A root field that searches, sorts and pages one kind of resource. */
export function listOf<Kind extends ResourceKind>(
  kind: Kind,
  { filters, sorts = {} }: Listing<ResourceOf<Kind>>,
): Resolver {
  return (_root, args: ListArgs, { shop, isBulk }) => {
    requireImplemented(args, [...PAGE_ARGS, "query", "sortKey"], `a list of ${kind}`);
    const sortKey = args.sortKey ?? "ID";
    const textOf = sortKey === "ID" ? () => "" : sorts[sortKey];
    if (!textOf) throw notImplemented(`sorting by ${sortKey}`);
    const found = findMatching(shop, kind, args.query, filters);
    return paginate(found, args, (item) => [textOf(item).toLowerCase(), numericId(item.id)], isBulk);
  };
}

export function oneOf(kind: ResourceKind): Resolver {
  return (_root, { id }: { id: string }, { shop }) => findResource(shop, kind, requireGid(id));
}

export const byTitle = { TITLE: ({ title }: { title: string }) => title };

export const titleAndHandle: Filters<{ title: string; handle: string }> = {
  default: ({ title }) => [title],
  title: ({ title }) => [title],
  handle: ({ handle }) => [handle],
};
