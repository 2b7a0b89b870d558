import { setTimeout as sleep } from "node:timers/promises";
import { LRUCache } from "lru-cache";
import { adminFor, SHOPPER_RETRIES, type Admin } from "~/platform/shopify/client/gateway.server";

/** Anyone can ask the proxy for any handle, so lookups get only this much of a shop's API budget. */
const SHARE = 0.25;
const MAX_WAIT_MS = 3000;

export class StorefrontBusy extends Error {}

class Budget {
  // The standard plan's figures, until Shopify reports the shop's own.
  capacity = 2000 * SHARE;
  pointsPerSecond = 100 * SHARE;
  #spent = 0;
  #spentAt = Date.now();

  get left(): number {
    return this.capacity - Math.max(0, this.#spent - ((Date.now() - this.#spentAt) / 1000) * this.pointsPerSecond);
  }

  spend(points: number): void {
    this.#spent = this.capacity - this.left + points;
    this.#spentAt = Date.now();
  }
}

const budgets = new LRUCache<string, Budget>({ max: 20_000, memoMethod: () => new Budget() });

export function hasBudgetToSpare(shop: string): boolean {
  const budget = budgets.memo(shop);
  return budget.left > budget.capacity / 2;
}

export function storefrontAdmin(shop: string): Admin {
  const budget = budgets.memo(shop);
  return adminFor(shop, {
    ...SHOPPER_RETRIES,
    async beforeRequest() {
      const waitMs = (-budget.left / budget.pointsPerSecond) * 1000;
      if (waitMs > MAX_WAIT_MS) throw new StorefrontBusy();
      if (waitMs > 0) await sleep(waitMs);
    },
    onCost({ actualQueryCost, throttleStatus }) {
      budget.capacity = throttleStatus.maximumAvailable * SHARE;
      budget.pointsPerSecond = throttleStatus.restoreRate * SHARE;
      // Each instance has a share, so each holds back once the shop's own bucket is half empty.
      const isScarce = throttleStatus.currentlyAvailable < throttleStatus.maximumAvailable / 2;
      budget.spend((actualQueryCost ?? 0) / (isScarce ? SHARE : 1));
    },
  });
}
