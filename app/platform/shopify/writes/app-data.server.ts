import { ShopifyRefused } from "../client/errors";
import type { Admin } from "../client/gateway.server";
import { graphql } from "../client/graphql";
import { allNodes } from "../queries/paging";
import { deleteMetafields } from "./metafields.server";

const APP_DATA = graphql(`
  query AppData($namespace: String!, $after: String) {
    currentAppInstallation {
      id
      metafields(namespace: $namespace, first: 250, after: $after) {
        nodes {
          key
          compareDigest
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  }
`);

const SET_APP_DATA = graphql(`
  mutation SetAppData($metafields: [MetafieldsSetInput!]!) {
    metafieldsSet(metafields: $metafields) {
      metafields {
        key
        compareDigest
      }
      userErrors {
        message
      }
    }
  }
`);

/** The app's installation in a shop, and a namespace of its metafields. */
interface Place {
  ownerId: string;
  namespace: string;
}

/** By key. */
type Digests = Map<string, string>;

function digestsOf(metafields: { key: string; compareDigest: string }[]): Digests {
  return new Map(metafields.map(({ key, compareDigest }) => [key, compareDigest]));
}

export async function listAppData(admin: Admin, namespace: string): Promise<{ ownerId: string; digests: Digests }> {
  let ownerId = "";
  const nodes = await allNodes(async (after) => {
    const { currentAppInstallation } = await admin.request(APP_DATA, { namespace, after });
    ownerId = currentAppInstallation.id;
    return currentAppInstallation.metafields;
  });
  return { ownerId, digests: digestsOf(nodes) };
}

export async function writeAppData(
  admin: Admin,
  place: Place,
  values: { key: string; value: string }[],
): Promise<Digests> {
  if (values.length === 0) return new Map();
  const metafields = values.map((value) => ({ ...place, ...value, type: "json" }));
  const { metafieldsSet } = await admin.request(SET_APP_DATA, { metafields });
  const [error] = metafieldsSet?.userErrors ?? [];
  if (error || !metafieldsSet?.metafields) throw new ShopifyRefused(error?.message ?? "Shopify gave no result.");
  return digestsOf(metafieldsSet.metafields);
}

export function deleteAppData(admin: Admin, place: Place, keys: string[]): Promise<void> {
  return deleteMetafields(
    admin,
    keys.map((key) => ({ ...place, key })),
  );
}
