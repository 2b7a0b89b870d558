import { numericId, type ResourceSummary } from "~/model/base/resource";
import type { Admin } from "../client/gateway.server";
import { eachNode, inBatches, MAX_PAGE_SIZE } from "../queries/paging";
import { readEach } from "../queries/read-each.server";
import type { ResourceKind } from "./resource-kind";
import {
  operationsFor,
  type MetafieldVariables,
  type PageInfo,
  type PageVariables,
  type ResourceNode,
} from "./resource-operations.server";
import { toResource, type Resource } from "./to-resource";
import { filterQuery, startsWithWords, type Filters } from "../queries/search-query";

export type { Resource };

export interface ResourcePage {
  nodes: Resource[];
  pageInfo: PageInfo;
}

interface Paging extends Pick<PageVariables, "type" | "after" | "before"> {
  size: number;
}

export interface SearchOptions extends Paging {
  text: string;
  /** In Shopify's search syntax. */
  narrowedTo?: string;
}

// Small enough to stay under Shopify's cost limit with any summary and any number of metafields.
const BATCH_SIZE = 50;
const ONLY_PAGE: PageInfo = { hasNextPage: false, hasPreviousPage: false, startCursor: null, endCursor: null };

export const isGid = (id: string): boolean => /^gid:\/\/shopify\/\w+\/\d{1,18}$/.test(id);

/** Takes a GID or its number. */
export function gidOf({ typeName }: ResourceKind, id: string): string {
  return /^\d+$/.test(id) ? `gid://shopify/${typeName}/${id}` : id;
}

export function withoutMetafields({ metafields, ...summary }: Resource): ResourceSummary {
  return summary;
}

function matchHandles(handles: string[], resources: Resource[]): Map<string, Resource> {
  const visibleFirst = resources.toSorted((a, b) => Number(a.hiddenAs !== null) - Number(b.hiddenAs !== null));
  const matching = (asked: string): Resource | undefined =>
    visibleFirst.find(({ handle }) => handle === asked || numericId(handle ?? "") === asked);
  return new Map(
    handles.flatMap((asked) => [matching(asked) ?? []].flat().map((resource) => [asked, resource] as const)),
  );
}

/** Whether a search has a say in which of this kind are found by handle and on the storefront. */
export function dependsOnSearch({ identifierField, handleFilter, publishedFilter }: ResourceKind): boolean {
  return publishedFilter !== undefined || (handleFilter !== "id" && !identifierField);
}

/** Reads one kind of resource, each with the chosen metafields, a page at a time and never one by one. */
export class Resources {
  readonly #admin: Admin;
  readonly #kind: ResourceKind;
  readonly #metafields: MetafieldVariables;
  /** Those beyond the 250 that Shopify takes in one list. */
  readonly #moreKeys: string[];

  /** `keys` are the metafields to read, as `namespace.key`. */
  constructor(admin: Admin, kind: ResourceKind, keys: string[] = []) {
    this.#admin = admin;
    this.#kind = kind;
    const first = keys.slice(0, MAX_PAGE_SIZE);
    this.#metafields = { keys: first, keyCount: first.length, withMetafields: first.length > 0 };
    this.#moreKeys = keys.slice(MAX_PAGE_SIZE);
  }

  /** Takes a GID or its number. */
  async find(id: string): Promise<Resource | undefined> {
    return (await this.findMany([gidOf(this.#kind, id)]))[0];
  }

  /** An id that is gone, malformed or of another kind is left out. */
  async findMany(ids: string[]): Promise<Resource[]> {
    const found: ResourceNode[] = [];
    for (const batch of inBatches(ids.filter(isGid), BATCH_SIZE)) {
      const { nodes } = await this.#admin.request(operationsFor(this.#kind).byIds, { ...this.#metafields, ids: batch });
      found.push(...nodes.filter((node): node is ResourceNode => node?.id !== undefined));
    }
    return this.#toResources(found);
  }

  /**
   * By the handle that was asked for. An article is also found without its blog's handle in front.
   * Search lags, so what it misses is read directly: by handle where Shopify can, and else through `formerIds`.
   */
  async findByHandles(
    handles: string[],
    formerIds: ReadonlyMap<string, string> = new Map(),
  ): Promise<Map<string, Resource>> {
    const found = matchHandles(handles, await this.#searchHandles(handles));
    const missed = handles.filter((handle) => !found.has(handle));
    const { identifierField: field, typeName } = this.#kind;
    const read = { argument: "identifier", argumentType: `${typeName}IdentifierInput`, selection: "id" };
    const ids = field
      ? (
          await readEach<{ id: string }>(
            this.#admin,
            { ...read, field },
            missed.map((handle) => ({ handle })),
          )
        ).map(({ id }) => id)
      : missed.flatMap((handle) => formerIds.get(handle) ?? []);
    return new Map([...found, ...matchHandles(missed, await this.findMany(ids))]);
  }

  async #searchHandles(handles: string[]): Promise<Resource[]> {
    const terms = [...new Set(handles.map(numericId))].filter(Boolean);
    if (this.#kind.handleFilter === "id")
      return this.findMany(terms.map((term) => `gid://shopify/${this.#kind.typeName}/${term}`));
    const resources: Resource[] = [];
    for (const batch of inBatches(terms, BATCH_SIZE)) {
      for await (const resource of this.where({ handle: batch }, batch.length + 1)) resources.push(resource);
    }
    return resources;
  }

  /** Every match, across pages. */
  where(filters: Filters, pageSize = BATCH_SIZE): AsyncGenerator<Resource> {
    return eachNode((after) => this.#page({ query: filterQuery(filters) || null, first: pageSize, after }));
  }

  /** The search for what matches a merchant's words, or has them as its handle. False where nothing can. */
  queryFor(text: string, narrowedTo = ""): string | null | false {
    const typed = text.trim().toLowerCase();
    const terms = [
      startsWithWords(text),
      this.#kind.handleFilter === "handle" && typed && filterQuery({ handle: typed }),
    ].filter(Boolean);
    if (typed && terms.length === 0) return false;
    return [narrowedTo, terms.length > 0 && `(${terms.join(" OR ")})`].filter(Boolean).join(" AND ") || null;
  }

  search({ text, narrowedTo, ...paging }: SearchOptions): Promise<ResourcePage> {
    return this.page(this.queryFor(text, narrowedTo), paging);
  }

  /** A page of what a query from `queryFor` finds. */
  page(query: string | null | false, { size, type, after, before }: Paging): Promise<ResourcePage> {
    if (query === false) return Promise.resolve({ nodes: [], pageInfo: ONLY_PAGE });
    return this.#page({ type, query, ...(before ? { last: size, before } : { first: size, after }) });
  }

  /** Up to 250 of a query's matches. */
  async ids(
    query: string | null,
    after: string | null,
  ): Promise<{ found: { id: string; cursor: string }[]; hasMore: boolean }> {
    const { edges, pageInfo } = (await this.#admin.request(operationsFor(this.#kind).ids, { query, after })).items;
    return { found: edges.map(({ cursor, node }) => ({ id: node.id, cursor })), hasMore: pageInfo.hasNextPage };
  }

  /** The ids before and after one resource among a query's matches, in the list's order. */
  async neighboursOf(id: string, query: string | null): Promise<Record<"previous" | "next", string | undefined>> {
    const [{ cursor } = {}] = (await this.ids(filterQuery({ id: numericId(id) }), null)).found;
    if (!cursor) return { previous: undefined, next: undefined };
    const { previous, next } = await this.#admin.request(operationsFor(this.#kind).neighbours, { query, cursor });
    return { previous: previous.nodes[0]?.id, next: next.nodes[0]?.id };
  }

  /** The last part of every resource's handle. */
  async *handles(): AsyncGenerator<string> {
    for await (const { term } of this.#scan(null)) yield numericId(term);
  }

  #scan(query: string | null): AsyncGenerator<{ id: string; term: string }> {
    return eachNode(
      async (after) => (await this.#admin.request(operationsFor(this.#kind).scan, { query, after })).items,
    );
  }

  async #page(variables: PageVariables): Promise<ResourcePage> {
    const answer = await this.#admin.request(operationsFor(this.#kind).list, { ...this.#metafields, ...variables });
    const { nodes, pageInfo } = "item" in answer ? { nodes: [answer.item], pageInfo: ONLY_PAGE } : answer.items;
    return { nodes: await this.#toResources(nodes), pageInfo };
  }

  async #toResources(nodes: ResourceNode[]): Promise<Resource[]> {
    const ids = this.#moreKeys.length > 0 ? nodes.map(({ id = "" }) => id) : [];
    const rest = ids.length > 0 ? await new Resources(this.#admin, this.#kind, this.#moreKeys).findMany(ids) : [];
    const more = new Map(rest.map(({ id, metafields }) => [id, [...metafields.values()]]));
    const resources = nodes.map((node) =>
      toResource(this.#kind.summarize(node), [...(node.metafields?.nodes ?? []), ...(more.get(node.id ?? "") ?? [])]),
    );
    const { publishedFilter } = this.#kind;
    if (!publishedFilter) return resources;
    const published = new Set<string>();
    for (const batch of inBatches(
      resources.map(({ id }) => numericId(id)),
      BATCH_SIZE,
    )) {
      for await (const { id } of this.#scan(`${filterQuery({ id: batch })} AND ${publishedFilter}`)) published.add(id);
    }
    return resources.map((resource) =>
      published.has(resource.id) ? resource : { ...resource, hiddenAs: "Not published" },
    );
  }
}
