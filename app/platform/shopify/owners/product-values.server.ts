import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import { eachNode, NO_NODES } from "../queries/paging";

const PAGE = graphql(`
  fragment TextPage on StringConnection {
    nodes
    pageInfo {
      hasNextPage
      endCursor
    }
  }
`);

// Each asks for the largest page that Shopify gives of its kind.
const QUERIES = {
  tag: graphql(
    `
      query ProductTags($after: String) {
        values: productTags(first: 5000, after: $after) {
          ...TextPage
        }
      }
    `,
    [PAGE],
  ),
  productType: graphql(
    `
      query ProductTypes($after: String) {
        values: productTypes(first: 1000, after: $after) {
          ...TextPage
        }
      }
    `,
    [PAGE],
  ),
  vendor: graphql(
    `
      query ProductVendors($after: String) {
        values: productVendors(first: 1000, after: $after) {
          ...TextPage
        }
      }
    `,
    [PAGE],
  ),
};

export type ProductValue = keyof typeof QUERIES;

/** Shopify pages no further. */
const MAX_VALUES = 25_000;

/** The tags, product types or vendors that the store's products have. */
export async function loadProductValues(admin: Admin, by: ProductValue): Promise<string[]> {
  const values: string[] = [];
  for await (const value of eachNode(async (after) => (await admin.request(QUERIES[by], { after })).values ?? NO_NODES))
    if (values.push(value) === MAX_VALUES) break;
  return values.filter(Boolean);
}
