import { type Metafield } from "~/model/base/metafield";
import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import { allNodes, NO_NODES } from "../queries/paging";

export const STORED_METAFIELD = graphql(`
  fragment StoredMetafield on Metafield {
    namespace
    key
    type
    value
    compareDigest
  }
`);

export const METAFIELD_PAGE = graphql(
  `
    fragment MetafieldPage on MetafieldConnection {
      nodes {
        ...StoredMetafield
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  `,
  [STORED_METAFIELD],
);

const OWNER_METAFIELDS = graphql(
  `
    query OwnerMetafields($id: ID!, $after: String) {
      node(id: $id) {
        ... on HasMetafields {
          metafields(first: 250, after: $after) {
            ...MetafieldPage
          }
        }
      }
    }
  `,
  [METAFIELD_PAGE],
);

export function listMetafields(admin: Admin, id: string): Promise<Metafield[]> {
  return allNodes(async (after) => {
    const { node } = await admin.request(OWNER_METAFIELDS, { id, after });
    return node && "metafields" in node ? node.metafields : NO_NODES;
  });
}
