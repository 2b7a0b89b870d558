import { InvalidInput } from "~/model/base/errors";
import { fullKey, MAX_METAFIELDS_PER_WRITE, type MetafieldChange } from "~/model/base/metafield";
import {
  globalMetafield,
  GLOBALS_NAMESPACE,
  withoutRequired,
  type GlobalDefinition,
} from "~/model/content/definitions/schema";
import { decodeGlobal, storedGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { reshapedNames } from "~/model/content/shop/check-against-stored";
import type { Content } from "~/model/content/values/tables";
import { contentChanges } from "./values.server";

/** A global's values in the shape of its next definition, and the metafields that they were made from. */
export interface Converted {
  content: Content;
  sources: { key: string; type?: string; compareDigest?: string }[];
}

// The schema and Accentuate's settings go in the same write.
const MAX_CHANGES = MAX_METAFIELDS_PER_WRITE - 2;

export function withoutGlobals(state: ShopState, names: string[]): ShopState {
  const metafields = new Map(state.metafields);
  for (const name of names) metafields.delete(fullKey(globalMetafield(name)));
  return { ...state, metafields };
}

/** The writes that store `content`, in which the metafields under `reshaped` names start afresh. */
export function replacingChanges(
  state: ShopState,
  reshaped: string[],
  next: GlobalDefinition,
  content: Content,
  options?: { isUndo: boolean },
): MetafieldChange[] {
  const cleared = withoutGlobals(state, reshaped);
  // A value that was dropped, as the preview said, must not block the change.
  return contentChanges(decodeGlobal(cleared, withoutRequired(next)), content, options).map((change) => ({
    ...change,
    compareDigest: state.metafields.get(fullKey(change))?.compareDigest ?? null,
  }));
}

/** The writes that replace reshaped metafields, type and all. */
export function convertedChanges(
  state: ShopState,
  previous: GlobalDefinition,
  next: GlobalDefinition,
  { content, sources }: Converted,
): MetafieldChange[] {
  const reshaped = reshapedNames(previous, next);
  const isAsPreviewed = sources.every(({ key, type = "", compareDigest }) => {
    const stored = storedGlobal(state, key);
    // An earlier attempt may have deleted a reference type's definition, which takes the value with it.
    return (
      stored?.compareDigest === compareDigest || (!stored && reshaped.includes(key) && type.endsWith("_reference"))
    );
  });
  if (!isAsPreviewed)
    throw new InvalidInput({ "": "The values changed after the preview. Save again to see a new one." });
  const changes = replacingChanges(state, reshaped, next, content).filter(
    ({ key, value }) => reshaped.includes(key) || value !== storedGlobal(state, key)?.value,
  );
  if (changes.filter(({ namespace }) => namespace === GLOBALS_NAMESPACE).length > MAX_CHANGES)
    throw new InvalidInput({
      "": `Shopify can't convert more than ${MAX_CHANGES - 1} fields in one save. Change fewer at a time.`,
    });
  return changes;
}
