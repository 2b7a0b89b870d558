import { fullKey, MAX_METAFIELDS_PER_WRITE, type MetafieldChange } from "~/model/base/metafield";
import { GLOBALS_NAMESPACE, ITEM_KEYS_NAMESPACE } from "../definitions/schema";
import { groupFinder, SCHEMA_GROUP } from "./changes-between";
import { withChanges, type ShopState } from "./shop-state";

/** As many whole groups in each call as it takes. */
export function packed<Item>(groups: Item[][]): Item[][] {
  const calls: Item[][] = [];
  for (const group of groups) {
    const last = calls.at(-1);
    if (last && last.length + group.length <= MAX_METAFIELDS_PER_WRITE) last.push(...group);
    else
      for (let start = 0; start < group.length; start += MAX_METAFIELDS_PER_WRITE)
        calls.push(group.slice(start, start + MAX_METAFIELDS_PER_WRITE));
  }
  return calls;
}

/**
 * Splits a change into Shopify's calls. Most are one write, which lands whole or not at all. In a larger one, each table
 * still lands whole, and the schema goes first, with the values that only it gives a meaning. Shopify has no conditional
 * delete, so deletions follow the writes. What has an `interim` value gets that first, and its own last.
 */
export function inCalls(
  stored: ShopState,
  changes: MetafieldChange[],
  interim: MetafieldChange[],
): MetafieldChange[][] {
  const split = (some: MetafieldChange[]): MetafieldChange[][] => [
    some.filter(({ value }) => value !== null),
    some.filter(({ value }) => value === null),
  ];
  const isOneCall =
    split(changes).some(({ length }) => length === changes.length) && changes.length <= MAX_METAFIELDS_PER_WRITE;
  if (isOneCall) return changes.length > 0 ? [changes] : [];

  const postponed = new Set(interim.map(fullKey));
  const [writes = [], deletions = []] = split(changes.filter((change) => !postponed.has(fullKey(change))));
  const [lastWrites = [], lastDeletions = []] = split(changes.filter((change) => postponed.has(fullKey(change))));
  const groupOf = groupFinder(withChanges(stored, changes).schema);
  const rankOf = (group: MetafieldChange[]): number => {
    if (group.some((change) => groupOf(change) === SCHEMA_GROUP || interim.includes(change))) return 0;
    const isNew = (change: MetafieldChange): boolean => stored.metafields.get(fullKey(change))?.type !== change.type;
    return group.some(({ namespace }) => namespace === GLOBALS_NAMESPACE) ? (group.some(isNew) ? 1 : 2) : 3;
  };
  const groups = [...Map.groupBy([...interim, ...writes], groupOf).values()]
    .sort((a, b) => rankOf(a) - rankOf(b))
    // Keys find their rows by hash, so they can follow a table that fills a call by itself.
    .map((group) =>
      group.toSorted(
        (a, b) => Number(a.namespace === ITEM_KEYS_NAMESPACE) - Number(b.namespace === ITEM_KEYS_NAMESPACE),
      ),
    );
  return [...packed(groups), deletions, ...packed(lastWrites.map((change) => [change])), lastDeletions].filter(
    ({ length }) => length > 0,
  );
}
