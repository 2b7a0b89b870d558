const CAPACITY = 2000;
const RESTORE_RATE = 100;

export interface ThrottleStatus {
  maximumAvailable: number;
  currentlyAvailable: number;
  restoreRate: number;
}

/** The leaky bucket of a store on the standard plan. */
export class CostBucket {
  #points = CAPACITY;
  #measuredAt = performance.now();

  get available(): number {
    return Math.min(CAPACITY, this.#points + ((performance.now() - this.#measuredAt) / 1000) * RESTORE_RATE);
  }

  get status(): ThrottleStatus {
    return { maximumAvailable: CAPACITY, currentlyAvailable: Math.floor(this.available), restoreRate: RESTORE_RATE };
  }

  spend(points: number): void {
    this.#points = this.available - points;
    this.#measuredAt = performance.now();
  }
}
