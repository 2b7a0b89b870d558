import { EventEmitter } from "node:events";

/** What a process may have cached about a shop, and must now forget. */
interface ShopEvents {
  definitions: null;
}

const events = new EventEmitter();

export function onShopEvent<Kind extends keyof ShopEvents>(
  kind: Kind,
  listener: (shop: string, detail: ShopEvents[Kind]) => void,
): void {
  events.on(kind, listener);
}

export function announce<Kind extends keyof ShopEvents>(shop: string, kind: Kind, detail: ShopEvents[Kind]): void {
  events.emit(kind, shop, detail);
}
