import type { TadaDocumentNode } from "gql.tada";
import { parse, print } from "graphql";
import type { Metafield } from "~/model/metafield";
import { STORED_METAFIELD } from "./read-metafields.server";
import type { Scope } from "./scopes.server";

export interface ResourceNode {
  metafields?: { nodes: Metafield[] };
}

export interface PageInfo {
  hasNextPage: boolean;
  hasPreviousPage: boolean;
  startCursor: string | null;
  endCursor: string | null;
}

export interface MetafieldVariables {
  keys: string[];
  keyCount: number;
  withMetafields: boolean;
}

export interface PageVariables {
  query?: string | null;
  first?: number;
  after?: string | null;
  last?: number;
  before?: string | null;
}

interface Page<Node> {
  items: { nodes: Node[]; pageInfo: PageInfo };
}

export interface ResourceOperations {
  byIds: TadaDocumentNode<{ nodes: (ResourceNode | null)[] }, MetafieldVariables & { ids: string[] }>;
  list: TadaDocumentNode<Page<ResourceNode>, MetafieldVariables & PageVariables>;
  handles: TadaDocumentNode<Page<{ handle: string }>, { after: string | null }>;
}

const METAFIELD_VARIABLES = "$keys: [String!], $keyCount: Int, $withMetafields: Boolean!";
const NODE =
  "...Summary metafields(keys: $keys, first: $keyCount) @include(if: $withMetafields) { nodes { ...StoredMetafield } }";
const PAGE_INFO = "pageInfo { hasNextPage hasPreviousPage startCursor endCursor }";

const built = new WeakMap<Scope, ResourceOperations>();

/** The same operations for every scope, around its own typed fragment. */
export function operationsFor(scope: Scope): ResourceOperations {
  const { typeName, connection, sortKey } = scope;
  const fragments = (): string => print(scope.fragment) + print(STORED_METAFIELD);
  const operations = built.get(scope) ?? {
    byIds: parse(`query ${typeName}ByIds($ids: [ID!]!, ${METAFIELD_VARIABLES}) {
      nodes(ids: $ids) { ... on ${typeName} { ${NODE} } } } ${fragments()}`),
    list: parse(`query ${typeName}List($query: String, $first: Int, $after: String, $last: Int, $before: String, ${METAFIELD_VARIABLES}) {
      items: ${connection}(query: $query, first: $first, after: $after, last: $last, before: $before, sortKey: ${sortKey}) {
        nodes { ${NODE} } ${PAGE_INFO} } } ${fragments()}`),
    handles: parse(`query ${typeName}Handles($after: String) {
      items: ${connection}(first: 250, after: $after) { nodes { handle } ${PAGE_INFO} } }`),
  };
  built.set(scope, operations);
  return operations;
}
