import { expect, vi } from "vitest";
import type { TestShop } from "./test-shop";

// Unlike `expect.poll`, this works in a hook too.
const until = (check: () => Promise<void>) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

/** Waits until the sandbox is holding back a reply or a bulk operation. */
export async function untilHeld(shop: TestShop) {
  await until(async () => expect((await shop.stats()).held).toBeGreaterThan(0));
}

/** Starts a job, and answers its writes until some items are done and the reply about others is on its way. */
export async function startAndHoldMidway(shop: TestShop, start: () => Promise<{ id: string }>) {
  await shop.faults({ writeReplies: 0 });
  const job = await start();
  for (;;) {
    await untilHeld(shop);
    const { items } = await shop.api(`jobs/${job.id}`);
    if (items.done > 0) return job;
    await shop.faults({ writeReplies: 1 });
    await until(async () => expect((await shop.faults({})).writeReplies).toBe(0));
  }
}

export async function startAndHoldBulkMutation(shop: TestShop, start: () => Promise<{ id: string }>) {
  await shop.faults({ holdBulk: "MUTATION" });
  const job = await start();
  await untilHeld(shop);
  return job;
}
