import { MessageChannel, Worker } from "node:worker_threads";
import type { BirpcReturn } from "birpc";
import { onMissedEvents, onShopEvent } from "~/platform/db/shop-events.server";
import { log } from "~/platform/runtime/log.server";
import { STORED_ACCESS, type Admin } from "~/platform/shopify/client/gateway.server";
import { TTL_MS } from "~/projections/storefront/freshness.server";
import { link } from "./thread/link.server";
import type { Caller, Host, TypedApi } from "./thread/serve.server";

type Thread = BirpcReturn<TypedApi, object>;

// Several times what its caches may hold.
const MAX_HEAP_MB = 1024;
let running: Thread | undefined;

const host: Host = {
  ...STORED_ACCESS,
  noteOutdatedSchema: (shop, reason) => {
    log.info({ shop, reason }, "Keeping the last typed schema");
  },
};

function startWorker(): Thread {
  // From build/server, where this file's code ends up.
  const script = new URL("../typed-api/main.js", import.meta.url);
  const worker = new Worker(script, {
    name: "typed-api",
    workerData: TTL_MS,
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
  });
  const thread = link<TypedApi>(worker, host);
  worker.on("error", (error) => {
    log.error({ err: error }, "The typed API's thread failed");
  });
  worker.on("exit", () => {
    running = undefined;
    thread.$close(new Error("The typed API's thread has ended."));
  });
  return thread;
}

/** Hot reloading doesn't reach a worker, so there the same code runs in this thread, behind the same kind of port. */
function startInPlace(): Thread {
  const { port1, port2 } = new MessageChannel();
  const thread = link<TypedApi>(port1, host);
  import("./thread/serve.server").then(
    ({ serve }) => {
      serve(port2, TTL_MS);
    },
    (error: unknown) => {
      running = undefined;
      thread.$close(error as Error);
    },
  );
  return thread;
}

/** Starts on first use, and again if it has ended. */
export function typedThread(): Thread {
  return (running ??= import.meta.env.DEV ? startInPlace() : startWorker());
}

export async function callerFor({ shop, isBarredFromCustomers }: Admin): Promise<Caller> {
  // Without one the thread asks again, with the retries that any request has.
  return { shop, isBarredFromCustomers, token: await host.tokenFor(shop).catch(() => undefined) };
}

// Messages arrive in order, so a query that follows one of these sees its effect.
onShopEvent("definitions", (shop) => void running?.noteChange.asEvent(shop));
onMissedEvents(() => void running?.forgetSchemas.asEvent());
