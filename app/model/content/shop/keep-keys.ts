import { dequal } from "dequal";
import { fullKey, type MetafieldChange } from "~/model/base/metafield";
import { itemKeysChange } from "../codec/encode";
import { rowId } from "../values/tables";
import { decodeGlobal, type ShopState } from "./shop-state";

/**
 * The writes that let rows keep their keys through a new definition. A key that isn't stored is derived from the row's
 * public values, so the row would seem to be another once a field goes, turns private or takes values over.
 */
export function keepingKeys(before: ShopState, after: ShopState): MetafieldChange[] {
  if (after.schema === before.schema) return [];
  const isUnwritten = (key: string): boolean => before.metafields.get(key) === after.metafields.get(key);
  return after.schema.globals.flatMap((global) => {
    const previous = before.schema.globals.find(({ name }) => name === global.name);
    if (!previous || dequal(previous, global)) return [];
    const earlier = decodeGlobal(before, previous);
    return decodeGlobal(after, global).flatMap((decoded) => {
      const { table, rows } = decoded;
      const keys = earlier.find((old) => old.table.name === table.name && old.table.repeatable)?.rows.map(rowId);
      const isDerived = table.repeatable && table.hasRowKeys && rows.every(({ keyless }) => keyless);
      if (!isDerived || keys?.length !== rows.length || dequal(keys, rows.map(rowId))) return [];
      return itemKeysChange(decoded, rows, keys).filter((change) => isUnwritten(fullKey(change)));
    });
  });
}
