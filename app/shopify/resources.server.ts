import { indexMetafields, type Metafields } from "~/model/metafield";
import type { ResourceSummary } from "~/model/resource";
import type { Admin } from "./gateway.server";
import { allNodes, eachNode, MAX_PAGE_SIZE } from "./paging";
import {
  operationsFor,
  type MetafieldVariables,
  type PageInfo,
  type PageVariables,
  type ResourceNode,
} from "./resource-operations.server";
import type { Scope } from "./scopes.server";
import { anyOf, quoted, startsWithWords } from "./search-query";

export interface Resource extends ResourceSummary {
  metafields: Metafields;
}

export interface ResourcePage {
  nodes: Resource[];
  pageInfo: PageInfo;
}

export interface SearchOptions {
  text: string;
  size: number;
  after?: string | null;
  before?: string | null;
}

/** Reads one scope's resources, each with the chosen metafields, in one request per page. */
export class Resources {
  readonly #admin: Admin;
  readonly #scope: Scope;
  readonly #metafields: MetafieldVariables;

  /** `keys` are the metafields to read, as `namespace.key`. */
  constructor(admin: Admin, scope: Scope, keys: string[] = []) {
    this.#admin = admin;
    this.#scope = scope;
    this.#metafields = { keys, keyCount: Math.min(keys.length, MAX_PAGE_SIZE), withMetafields: keys.length > 0 };
  }

  /** Takes a GID or its number. */
  async find(id: string): Promise<Resource | undefined> {
    const prefix = `gid://shopify/${this.#scope.typeName}/`;
    const number = id.startsWith(prefix) ? id.slice(prefix.length) : id;
    if (!/^\d{1,18}$/.test(number)) return undefined;
    const variables = { ...this.#metafields, ids: [prefix + number] };
    const [node] = (await this.#admin.request(operationsFor(this.#scope).byIds, variables)).nodes;
    return node ? this.#toResource(node) : undefined;
  }

  async findByHandles(handles: string[]): Promise<Resource[]> {
    const query = anyOf("handle", handles);
    const found = await allNodes((after) => this.#page({ query, first: handles.length, after }));
    return found.filter(({ handle }) => handles.includes(handle ?? ""));
  }

  search({ text, size, after, before }: SearchOptions): Promise<ResourcePage> {
    const terms = [startsWithWords(text), `handle:${quoted(text.trim().toLowerCase())}`].filter(Boolean);
    const query = text.trim() ? terms.join(" OR ") : null;
    return this.#page(before ? { query, last: size, before } : { query, first: size, after });
  }

  async *handles(): AsyncGenerator<string> {
    const operation = operationsFor(this.#scope).handles;
    for await (const node of eachNode(async (after) => (await this.#admin.request(operation, { after })).items)) {
      yield node.handle;
    }
  }

  async #page(variables: PageVariables): Promise<ResourcePage> {
    const { items } = await this.#admin.request(operationsFor(this.#scope).list, { ...this.#metafields, ...variables });
    return { nodes: items.nodes.map((node) => this.#toResource(node)), pageInfo: items.pageInfo };
  }

  #toResource(node: ResourceNode): Resource {
    // Asked for by `keys`, a metafield comes back with `namespace.key` as its key.
    const metafields = (node.metafields?.nodes ?? []).map((metafield) => ({
      ...metafield,
      key: metafield.key.slice(metafield.key.lastIndexOf(".") + 1),
    }));
    return { ...this.#scope.summarize(node), metafields: indexMetafields(metafields) };
  }
}
