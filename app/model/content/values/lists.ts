// Rows and definitions are both lists of things with ids, and are compared and placed in the same way.

export interface ListDifference {
  /** The last first, so that each one's neighbour is back before it is when they are inverted. */
  removed: string[];
  /** Of those that stay, if they have moved. */
  order?: { from: string[]; to: string[] };
}

export function compareLists(before: string[], after: string[]): ListDifference {
  const [earlier, later] = [new Set(before), new Set(after)];
  const from = before.filter((id) => later.has(id));
  const to = after.filter((id) => earlier.has(id));
  const removed = before.filter((id) => !later.has(id)).reverse();
  return from.every((id, index) => id === to[index]) ? { removed } : { removed, order: { from, to } };
}

/** By id, the id before it. */
export function neighboursIn(ids: string[]): Map<string, string | null> {
  return new Map(ids.map((id, index) => [id, ids[index - 1] ?? null]));
}

/** Where something goes that follows `after`. If that is gone, it goes last. */
export function positionAfter(ids: string[], after: string | null): number {
  return after === null ? 0 : ids.lastIndexOf(after) + 1 || ids.length;
}

/** Those that `order` names change places among themselves. The others keep theirs. */
export function withOrder(ids: string[], order: string[]): string[] {
  const present = new Set(ids);
  const ordered = order.filter((id) => present.has(id));
  const moving = new Set(ordered);
  let next = 0;
  return ids.map((id) => (moving.has(id) ? (ordered[next++] ?? id) : id));
}

export function hasOrder(ids: string[], order: string[]): boolean {
  return withOrder(ids, order).every((id, index) => id === ids[index]);
}
