import { foldText } from "~/model/base/compare-text";
import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import { allNodes, inBatches, NO_NODES, type Connection } from "../queries/paging";
import { Resources, type Resource } from "../resources/resources.server";
import { requireScope } from "../resources/scopes.server";

const VARIANT_TITLES = graphql(`
  query VariantTitles($ids: [ID!]!, $after: String) {
    nodes(ids: $ids) {
      ... on Product {
        id
        handle
        variants(first: 250, after: $after) {
          nodes {
            id
            title
          }
          pageInfo {
            hasNextPage
            endCursor
          }
        }
      }
    }
  }
`);

interface ProductVariants {
  id: string;
  handle: string;
  variants: Connection<{ id: string; title: string }>;
}

const BATCH_SIZE = 50;

async function readVariants(admin: Admin, ids: string[], after?: string): Promise<ProductVariants[]> {
  const { nodes } = await admin.request(VARIANT_TITLES, { ids, after });
  return nodes.flatMap((node) => (node && "variants" in node ? node : []));
}

/** A product's first variants, in its order. */
export async function findVariantsOf(admin: Admin, id: string, keys: string[], limit: number): Promise<Resource[]> {
  const [product] = await readVariants(admin, [id]);
  const ids = (product?.variants.nodes ?? []).slice(0, limit).map((variant) => variant.id);
  return new Resources(admin, requireScope("variant"), keys).findMany(ids);
}

/** The variants of some products that `isWanted` by their names, such as `green-tea/100 g`. */
export async function findVariantsAmong(
  admin: Admin,
  productIds: string[],
  keys: string[],
  isWanted: (name: string) => boolean = () => true,
): Promise<Resource[]> {
  const ids: string[] = [];
  for (const batch of inBatches(productIds, BATCH_SIZE)) {
    for (const { id, handle, variants } of await readVariants(admin, batch)) {
      const all = await allNodes(async (after) =>
        after ? ((await readVariants(admin, [id], after))[0]?.variants ?? NO_NODES) : variants,
      );
      ids.push(...all.filter(({ title }) => isWanted(`${handle}/${title}`)).map((variant) => variant.id));
    }
  }
  return new Resources(admin, requireScope("variant"), keys).findMany(ids);
}

/** By lower-case names such as `green-tea/100 g`. They are read through their products, since search lags. */
export async function findVariantsByName(admin: Admin, names: string[], keys: string[] = []): Promise<Resource[]> {
  const wanted = new Set(names.map(foldText));
  const handles = new Set(names.map((name) => name.split("/")[0] ?? ""));
  const products = await new Resources(admin, requireScope("product")).findByHandles([...handles]);
  return findVariantsAmong(
    admin,
    [...products.values()].map(({ id }) => id),
    keys,
    (name) => wanted.has(foldText(name)),
  );
}
