import type { MessagePort, Worker } from "node:worker_threads";
import { createBirpc, type BirpcReturn } from "birpc";
import { NotAuthorized, ShopifyRefused, ShopifyUnavailable } from "~/shopify/errors";

/** As birpc sends it. `e` is what a call threw. */
interface Message {
  e?: unknown;
  errorClass?: number;
}

// A copied error loses its class, and these decide the answer's status.
const ERROR_CLASSES = [NotAuthorized, ShopifyRefused, ShopifyUnavailable];

/** Offers `own` to the other end of a port, and gives that end's functions. Arguments and results are copied. */
export function link<Remote extends object>(port: MessagePort | Worker, own: object): BirpcReturn<Remote, object> {
  return createBirpc<Remote, object>(own, {
    post: (message) => {
      port.postMessage(message);
    },
    on: (listener) => port.on("message", listener),
    serialize: (message: Message): Message =>
      message.e ? { ...message, errorClass: ERROR_CLASSES.findIndex((kind) => message.e instanceof kind) } : message,
    deserialize: (message: Message): Message => {
      const Kind = ERROR_CLASSES[message.errorClass ?? -1];
      return Kind ? { ...message, e: new Kind((message.e as Error).message) } : message;
    },
    // Requests to Shopify have their own deadlines.
    timeout: -1,
    // A result that can't be copied fails its call, where it would otherwise end the process.
    onGeneralError: (_error, answeredFunction) => answeredFunction !== undefined,
  });
}
