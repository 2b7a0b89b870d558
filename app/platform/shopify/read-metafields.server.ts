import { indexMetafields, type Metafield } from "~/model/base/metafield";
import { readShopState, SHOP_NAMESPACES, type ShopState } from "~/model/content/shop-state";
import type { Admin } from "./gateway.server";
import { graphql } from "./graphql";
import { allNodes, NO_NODES } from "./paging";

export const STORED_METAFIELD = graphql(`
  fragment StoredMetafield on Metafield {
    namespace
    key
    type
    value
    compareDigest
  }
`);

const METAFIELD_PAGE = graphql(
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

const SHOP_CONTENT = graphql(
  `
    query ShopContent($values: String!, $keys: String!, $schema: String!, $projection: String!) {
      shop {
        id
        values: metafields(namespace: $values, first: 250) {
          ...MetafieldPage
        }
        keys: metafields(namespace: $keys, first: 50) {
          ...MetafieldPage
        }
        schema: metafields(namespace: $schema, first: 10) {
          ...MetafieldPage
        }
        projection: metafields(namespace: $projection, first: 25) {
          ...MetafieldPage
        }
      }
    }
  `,
  [METAFIELD_PAGE],
);

const MORE_SHOP_METAFIELDS = graphql(
  `
    query MoreShopMetafields($namespace: String!, $after: String!) {
      shop {
        metafields(namespace: $namespace, first: 250, after: $after) {
          ...MetafieldPage
        }
      }
    }
  `,
  [METAFIELD_PAGE],
);

/** One request for most shops. */
export async function loadShopState(admin: Admin): Promise<ShopState> {
  const { shop } = await admin.request(SHOP_CONTENT, SHOP_NAMESPACES);
  const metafields: Metafield[] = [];
  for (const part of ["values", "keys", "schema", "projection"] as const) {
    const namespace = SHOP_NAMESPACES[part];
    const nodes = await allNodes(async (after) =>
      after ? (await admin.request(MORE_SHOP_METAFIELDS, { namespace, after })).shop.metafields : shop[part],
    );
    metafields.push(...nodes);
  }
  return readShopState(shop.id, indexMetafields(metafields));
}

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
