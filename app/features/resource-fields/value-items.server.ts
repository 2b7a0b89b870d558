import { fullKey } from "~/model/base/metafield";
import { tablesOf } from "~/model/content/values/tables";
import { ownEditsBetween } from "~/model/content/resource-fields/own-edits.server";
import { isInternalKey, ownerState } from "~/model/content/resource-fields/owner-state";
import type { OwnerMetafields } from "~/platform/shopify/owners/owner-queries.server";
import type { PlannedItem } from "~/store/items.server";
import type { OwnWrites } from "~/store/write-owner.server";
import { hasLayer } from "./owner-content.server";

/** The items that store what a save would write to one owner. */
export function itemsForWrites(owner: OwnerMetafields, writes: OwnWrites): PlannedItem[] {
  const { content, changes, translations, result } = writes;
  const { globals } = content.schema;
  const keys = [...new Set([...changes.map(fullKey), ...translations.map(({ key }) => key)])];
  const columns = globals.flatMap(tablesOf).flatMap(({ repeatable, fields }) => (repeatable ? fields : []));
  // Which row a value is in, and what lies beneath a schedule, depend on metafields that may not be among the items.
  const needsEdits = hasLayer(owner) || keys.some(isInternalKey) || columns.some(({ name }) => keys.includes(name));
  const edits = needsEdits ? ownEditsBetween(content, ownerState(content, globals, result.metafields)) : undefined;
  return keys.map((key, index) => {
    const after = result.metafields.get(key);
    return {
      ...{ ownerId: owner.id, key, before: owner.metafields.get(key) ?? null },
      after: after ? { type: after.type, value: after.value, translations: after.translations } : null,
      ...(index === 0 && edits && { edits }),
    };
  });
}
