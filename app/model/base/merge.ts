import { dequal } from "dequal";

export interface Sides<Value> {
  base: Value;
  mine: Value;
  theirs: Value;
}

/** Their properties, except those that I changed. */
export function mergeProperties<Value extends object>({ base, mine, theirs }: Sides<Value>): Value {
  const changed = Object.entries(mine).filter(([key, value]) => !dequal(value, base[key as keyof Value]));
  return { ...theirs, ...Object.fromEntries(changed) };
}

/** Both sides' additions, removals and edits. I win where we disagree, and an item that I edited is never dropped. */
export function mergeLists<Item>(
  sides: Sides<Item[]>,
  idOf: (item: Item) => string,
  mergeItem: (sides: Sides<Item>) => Item,
): Item[] {
  const index = (items: Item[]): Map<string, Item> => new Map(items.map((item) => [idOf(item), item]));
  const base = index(sides.base);
  const mine = index(sides.mine);
  const theirs = index(sides.theirs);
  const isReordered = !dequal(
    [...mine.keys()].filter((id) => base.has(id)),
    [...base.keys()].filter((id) => mine.has(id)),
  );
  const [leading, following] = isReordered ? [mine, theirs] : [theirs, mine];
  const order = [...leading.keys()];
  let position = 0;
  for (const id of following.keys()) {
    if (!leading.has(id)) order.splice(position, 0, id);
    position = order.indexOf(id) + 1;
  }
  return order.flatMap((id): Item[] => {
    const original = base.get(id);
    const myItem = mine.get(id);
    const theirItem = theirs.get(id);
    if (original === undefined) return [myItem ?? (theirItem as Item)];
    if (myItem === undefined) return [];
    if (theirItem === undefined) return dequal(myItem, original) ? [] : [myItem];
    return [mergeItem({ base: original, mine: myItem, theirs: theirItem })];
  });
}
