import { isObject, type Json, type JsonObject } from "~/model/base/json";

export interface RowKey {
  key: string;
  /** The stored item, whose other properties are written back. */
  stored: JsonObject;
}

function countBy<Item>(items: Item[], keyOf: (item: Item) => unknown): (item: Item) => number {
  const counts = new Map<unknown, number>();
  for (const item of items) counts.set(keyOf(item), (counts.get(keyOf(item)) ?? 0) + 1);
  return (item) => counts.get(keyOf(item)) ?? 0;
}

/** Keys by row index. A key or an index that is listed twice could mean either row, so it counts for neither. */
export function readRowTable(items: Json[]): Map<number, RowKey> {
  const wellFormed = items.filter(isObject).flatMap((stored) => {
    const { key, index } = stored;
    const hasKey = (typeof key === "string" && key !== "") || typeof key === "number";
    return hasKey && typeof index === "number" ? [{ key: String(key), index, stored }] : [];
  });
  const keyCount = countBy(wellFormed, ({ key }) => key);
  const indexCount = countBy(wellFormed, ({ index }) => index);
  const unambiguous = wellFormed.filter((item) => keyCount(item) === 1 && indexCount(item) === 1);
  return new Map(unambiguous.map(({ index, key, stored }) => [index, { key, stored }]));
}
