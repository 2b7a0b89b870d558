import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { FrontSettings } from "../app/projections/storefront/front-contract.ts";

export interface FrontOptions {
  settings: FrontSettings;
  /** Where the app listens, on loopback. */
  appPort: number;
  port: number;
  address: string | undefined;
}

/** Starts the thread that takes all requests, and gives what closes it. Should it fail later, the process ends. */
export async function startFront(options: FrontOptions): Promise<() => Promise<unknown>> {
  const thread = new Worker(new URL("../build/threads/front.js", import.meta.url), {
    workerData: options,
    execArgv: [],
  });
  await once(thread, "message");
  return () => {
    thread.postMessage("close");
    return once(thread, "message");
  };
}
