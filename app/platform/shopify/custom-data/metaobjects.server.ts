import type { ResultOf } from "gql.tada";
import { print } from "graphql";
import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import { eachNode, inBatches } from "../queries/paging";
import { readEach, type ExactRead } from "../queries/read-each.server";

const ENTRY = graphql(`
  fragment Entry on Metaobject {
    id
    type
    handle
    capabilities {
      publishable {
        status
      }
    }
    fields {
      key
      type
      value
    }
  }
`);

export type Entry = ResultOf<typeof ENTRY>;

const ENTRIES = graphql(
  `
    query Entries($type: String!, $after: String) {
      metaobjects(type: $type, first: 100, after: $after) {
        nodes {
          ...Entry
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [ENTRY],
);

const ENTRIES_BY_ID = graphql(
  `
    query EntriesById($ids: [ID!]!) {
      nodes(ids: $ids) {
        ...Entry
      }
    }
  `,
  [ENTRY],
);

const BATCH_SIZE = 50;

export function eachEntry(admin: Admin, type: string): AsyncGenerator<Entry> {
  return eachNode(async (after) => (await admin.request(ENTRIES, { type, after })).metaobjects);
}

export const BY_HANDLE: ExactRead = {
  field: "metaobjectByHandle",
  argument: "handle",
  argumentType: "MetaobjectHandleInput",
  selection: "...Entry",
  fragments: print(ENTRY),
};

export function findEntriesByHandle(admin: Admin, type: string, handles: string[]): Promise<Entry[]> {
  return readEach(
    admin,
    BY_HANDLE,
    handles.map((handle) => ({ type, handle })),
  );
}

export async function findEntries(admin: Admin, ids: string[]): Promise<Entry[]> {
  const found: Entry[] = [];
  for (const batch of inBatches(ids, BATCH_SIZE)) {
    const { nodes } = await admin.request(ENTRIES_BY_ID, { ids: batch });
    found.push(...nodes.filter((node): node is typeof node & Entry => node !== null && "fields" in node));
  }
  return found;
}

/** A bulk query that gives an `Entry` for each line. */
export function allEntriesQuery(type: string): string {
  const entry = "id type handle capabilities { publishable { status } } fields { key type value }";
  return `{ metaobjects(type: ${JSON.stringify(type)}) { edges { node { ${entry} } } } }`;
}
