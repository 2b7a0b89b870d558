import type { Metafield } from "~/model/base/metafield";
import { aliasesOf } from "~/model/content/rename";
import { GLOBALS_NAMESPACE, namesOf } from "~/model/content/schema";
import type { ShopState } from "~/model/content/shop-state";

/** The shop metafields in `globals` that no definition accounts for. */
export function unadoptedMetafields({ schema, metafields }: ShopState): Metafield[] {
  const known = new Set([...schema.globals.flatMap(namesOf), ...Object.keys(aliasesOf(schema))]);
  return [...metafields.values()].filter(({ namespace, key }) => namespace === GLOBALS_NAMESPACE && !known.has(key));
}

export function mayAdopt({ readOnly }: ShopState): boolean {
  return readOnly === null || readOnly === "unadopted" || readOnly === "schemaless";
}
