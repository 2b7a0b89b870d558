import type { TadaDocumentNode } from "gql.tada";
import { parse } from "graphql";
import { numericId } from "~/model/base/resource";
import type { AppliesRule } from "~/model/content/schema";
import type { Admin } from "./gateway.server";
import { inBatches, MAX_PAGE_SIZE } from "./paging";

export type ProductFacts = Record<AppliesRule["by"], string[]>;

type FactsNode = { id: string; productType: string; vendor: string; tags: string[] } & Record<`c${number}`, boolean>;

/** By product id. Of its collections, only those in `collectionIds` are asked about. */
export async function loadProductFacts(
  admin: Admin,
  ids: string[],
  collectionIds: string[],
): Promise<Map<string, ProductFacts>> {
  const collections = collectionIds.filter((id) => /^\d{1,18}$/.test(numericId(id)));
  const memberships = collections.map(
    (id, index) => `c${index}: inCollection(id: "gid://shopify/Collection/${numericId(id)}")`,
  );
  const query = parse(`query ProductFacts($ids: [ID!]!) {
    nodes(ids: $ids) { ... on Product { id productType vendor tags ${memberships.join(" ")} } }
  }`) as TadaDocumentNode<{ nodes: (FactsNode | null)[] }, { ids: string[] }>;
  const facts = new Map<string, ProductFacts>();
  for (const batch of inBatches(ids, MAX_PAGE_SIZE)) {
    for (const node of (await admin.request(query, { ids: batch })).nodes.filter((found) => found !== null))
      facts.set(node.id, {
        productType: [node.productType],
        vendor: [node.vendor],
        tag: node.tags,
        collection: collections.filter((_id, index) => node[`c${index}`]),
      });
  }
  return facts;
}
