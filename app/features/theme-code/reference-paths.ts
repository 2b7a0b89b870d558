import type { ReferenceField } from "~/model/content/definitions/schema";
import type { ShopState } from "~/model/content/shop/shop-state";
import { member } from "./liquid-parts";

export interface ReferencePaths {
  metafield: string;
  references: string;
}

/** Liquid for the list of references in `metafield`. */
export function referencesIn({ schema }: ShopState, metafield: string): string {
  // An owner's existing metafield keeps its type, which may be the legacy one.
  const legacy = `${metafield}.references`;
  return schema.syntax === "native" ? `${metafield}.value.references | default: ${legacy}` : legacy;
}

/** `owner` is the Liquid object that has the metafield. */
export function referencePaths(state: ShopState, field: ReferenceField, owner: string): ReferencePaths {
  const metafield = `${owner}.metafields${member(field.namespace)}${member(field.name)}`;
  return { metafield, references: referencesIn(state, metafield) };
}
