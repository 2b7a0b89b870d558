import { dequal } from "dequal";
import { fullKey, type MetafieldChange } from "~/model/base/metafield";
import { itemKeysChange } from "../codec/encode";
import { decodeGlobal, withChanges, type ShopState } from "./shop-state";
import { lastingKey } from "../values/tables";

/**
 * The writes that let rows keep their keys through a new definition. A key that isn't stored is derived from the row's
 * public values, so the row would seem to be another once a field goes, turns private or takes values over.
 */
export function keepingKeys(before: ShopState, changes: MetafieldChange[]): MetafieldChange[] {
  const after = withChanges(before, changes);
  if (after.schema === before.schema) return [];
  const written = new Set(changes.map(fullKey));
  return after.schema.globals.flatMap((global) => {
    const previous = before.schema.globals.find(({ name }) => name === global.name);
    if (!previous || dequal(previous, global)) return [];
    const earlier = decodeGlobal(before, previous);
    return decodeGlobal(after, global).flatMap((decoded) => {
      const { table, rows } = decoded;
      const keys = earlier.find((old) => old.table.name === table.name && old.table.repeatable)?.rows.map(lastingKey);
      const isDerived = table.repeatable && table.hasRowKeys && rows.every(({ keyless }) => keyless);
      if (!isDerived || keys?.length !== rows.length || dequal(keys, rows.map(lastingKey))) return [];
      return itemKeysChange(decoded, rows, keys).filter((change) => !written.has(fullKey(change)));
    });
  });
}
