import { setTimeout as sleep } from "node:timers/promises";

const GATHER_MS = 4;
const MAX_ITEMS = 250;

/** Makes one write of the calls for a shop that arrive together. Each call resolves once its own item is written. */
export function writtenTogether<Item>(
  write: (shop: string, items: Item[]) => Promise<void>,
): (shop: string, item: Item) => Promise<void> {
  const gathering = new Map<string, { items: Item[]; written: Promise<void> }>();
  const gather = async (shop: string, items: Item[]): Promise<void> => {
    for (let seen = -1; seen < items.length && items.length < MAX_ITEMS;) {
      seen = items.length;
      await sleep(GATHER_MS);
    }
    gathering.delete(shop);
    await write(shop, items);
  };
  return (shop, item) => {
    const items = gathering.get(shop)?.items ?? [];
    const batch = gathering.get(shop) ?? { items, written: gather(shop, items) };
    gathering.set(shop, batch);
    items.push(item);
    return batch.written;
  };
}
