import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";

const PRODUCT_IDS = graphql(`
  query ProductIds($query: String, $after: String) {
    products(first: 250, query: $query, after: $after, sortKey: TITLE) {
      edges {
        cursor
        node {
          id
        }
      }
      pageInfo {
        hasNextPage
      }
    }
  }
`);

const PRODUCT_VALUES = graphql(`
  query ProductValues {
    tag: productTags(first: 250) {
      nodes
    }
    productType: productTypes(first: 250) {
      nodes
    }
    vendor: productVendors(first: 250) {
      nodes
    }
  }
`);

export interface ProductIdPage {
  found: { id: string; cursor: string }[];
  hasMore: boolean;
}

export async function searchProductIds(
  admin: Admin,
  query: string | null,
  after: string | null,
): Promise<ProductIdPage> {
  const { products } = await admin.request(PRODUCT_IDS, { query, after });
  return {
    found: products.edges.map(({ cursor, node }) => ({ id: node.id, cursor })),
    hasMore: products.pageInfo.hasNextPage,
  };
}

/** The first 250 of the store's tags, product types and vendors. */
export async function loadProductValues(admin: Admin): Promise<Record<string, string[]>> {
  const lists = Object.entries(await admin.request(PRODUCT_VALUES, {}));
  return Object.fromEntries(lists.map(([by, list]) => [by, (list?.nodes ?? []).filter(Boolean)]));
}
