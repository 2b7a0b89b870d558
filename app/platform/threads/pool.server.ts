import { Tinypool } from "tinypool";
import { createLocalLock } from "../db/shop-locks.server";

const THREADS = 2;
const IDLE_MS = 60_000;
const MAX_HEAP_MB = 1024;

const withShopsTurn = createLocalLock();
let pool: Tinypool | undefined;

function startPool(): Tinypool {
  return new Tinypool({
    // From build/server, where this file's code ends up.
    filename: new URL("../threads/pool.js", import.meta.url).href,
    minThreads: 0,
    maxThreads: THREADS,
    idleTimeout: IDLE_MS,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
  });
}

/**
 * Runs `task` in another thread, which finds it under `name` in `app/pool-tasks.server.ts`. A shop has one task at a
 * time, so it can't fill the pool.
 */
export async function inPool<Input, Result>(
  shop: string,
  name: string,
  task: (input: Input) => Result,
  input: Input,
): Promise<Result> {
  // Hot reloading doesn't reach a worker.
  if (import.meta.env.DEV) return task(input);
  return withShopsTurn(shop, () => (pool ??= startPool()).run(input, { name }) as Promise<Result>);
}
