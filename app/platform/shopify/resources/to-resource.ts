// The one shape of a resource, whichever API it was read from. The profile page's extension bundles this file.
import { indexMetafields, splitKey, type Metafield, type Metafields } from "../../../model/base/metafield";
import type { ResourceSummary } from "../../../model/base/resource";

export interface Resource extends ResourceSummary {
  metafields: Metafields;
}

export interface CustomerNode {
  id: string;
  displayName: string;
}

export const PLAIN = { handle: null, imageUrl: null, hiddenAs: null };

export function summarizeCustomer({ id, displayName }: CustomerNode): ResourceSummary {
  return { ...PLAIN, id, title: displayName };
}

/** The Admin API puts the namespace in front of a key that was asked for. The Customer Account API gives null for one that it lacks. */
export function toResource(summary: ResourceSummary, metafields: (Metafield | null)[]): Resource {
  const found = metafields.flatMap((metafield) =>
    metafield ? { ...metafield, key: splitKey(metafield.key).key } : [],
  );
  return { ...summary, metafields: indexMetafields(found) };
}
