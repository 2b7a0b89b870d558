import type { MessagePort, Worker } from "node:worker_threads";
import { createBirpc, type BirpcReturn } from "birpc";
import { NotAuthorized, ShopifyRefused, ShopifyUnavailable } from "~/platform/shopify/client/errors";

/** As birpc sends it. `e` is what a call threw. */
interface Message {
  e?: unknown;
}

/** A copied error would lose its class, which decides the answer's status, and its name and code, which are logged. */
interface SentError extends NodeJS.ErrnoException {
  classIndex: number;
}

const ERROR_CLASSES = [NotAuthorized, ShopifyRefused, ShopifyUnavailable];

function serialize(sent: Message): Message {
  if (!sent.e) return sent;
  const { name, code, message, stack } = sent.e as NodeJS.ErrnoException;
  const classIndex = ERROR_CLASSES.findIndex((kind) => sent.e instanceof kind);
  return { ...sent, e: { classIndex, name, code, message, stack } satisfies SentError };
}

function deserialize(received: Message): Message {
  if (!received.e) return received;
  const { classIndex, message, ...details } = received.e as SentError;
  const Kind = ERROR_CLASSES[classIndex] ?? Error;
  return { ...received, e: Object.assign(new Kind(message), details) };
}

/** Offers `own` to the other end of a port, and gives that end's functions. Arguments and results are copied. */
export function link<Remote extends object>(port: MessagePort | Worker, own: object): BirpcReturn<Remote, object> {
  return createBirpc<Remote, object>(own, {
    post: (message) => {
      port.postMessage(message);
    },
    on: (listener) => port.on("message", listener),
    serialize,
    deserialize,
    // Requests to Shopify have their own deadlines.
    timeout: -1,
    // A result that can't be copied fails its call, where it would otherwise end the process.
    onGeneralError: (_error, answeredFunction) => answeredFunction !== undefined,
  });
}
