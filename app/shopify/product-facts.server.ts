import type { AppliesRule } from "~/model/schema";
import type { Admin } from "./gateway.server";
import { graphql } from "./graphql";
import { allNodes } from "./paging";

export type ProductFacts = Record<AppliesRule["by"], string[]>;

const PRODUCT_FACTS = graphql(`
  query ProductFacts($id: ID!, $after: String) {
    product(id: $id) {
      productType
      vendor
      tags
      collections(first: 250, after: $after) {
        nodes {
          id
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

export async function loadProductFacts(admin: Admin, id: string): Promise<ProductFacts | undefined> {
  const { product } = await admin.request(PRODUCT_FACTS, { id });
  if (!product) return undefined;
  const collections = await allNodes(async (after) => {
    const next = after ? (await admin.request(PRODUCT_FACTS, { id, after })).product : product;
    return next?.collections ?? { nodes: [], pageInfo: { hasNextPage: false, endCursor: null } };
  });
  return {
    productType: [product.productType],
    vendor: [product.vendor],
    tag: product.tags,
    collection: collections.map((collection) => collection.id),
  };
}
