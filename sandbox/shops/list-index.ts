import type { Resource, ShopData } from "./shop.ts";

/** A shop as its lists and searches last saw it. Shopify fills them from an index that follows writes with a delay. */
export interface ListIndex {
  lastId: number;
  resources: Map<string, Resource>;
}

type Indexed = ShopData & { listIndex?: ListIndex };

export function freezeListIndex({ lastId, resources }: ShopData): ListIndex {
  return { lastId, resources: structuredClone(resources) };
}

/** Lets `search` choose among the resources as they were indexed, and gives its choices as they are now. */
export function searchIndex<Item extends Resource>(shop: Indexed, search: (indexed: ShopData) => Item[]): Item[] {
  if (!shop.listIndex) return search(shop);
  return search({ ...shop, ...shop.listIndex }).flatMap(({ id }) => (shop.resources.get(id) as Item | undefined) ?? []);
}

/** For a definition, by the number in its id. */
export function isListed({ listIndex }: Indexed, id: number): boolean {
  return !listIndex || id <= listIndex.lastId;
}
