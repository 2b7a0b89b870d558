import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { buffer } from "node:stream/consumers";
import { LRUCache } from "lru-cache";
import {
  answerKey,
  CACHE_TERMS_HEADER,
  encodingFor,
  isUnchanged,
  type FrontSettings,
} from "../../app/projections/storefront/front-contract.ts";
import { signatureCheck, verifyProxyQuery } from "../../app/projections/storefront/proxy-signature.ts";
import { askApp, headersOf, relay } from "./forward.ts";

interface Cached {
  etag: string;
  headers: string[];
  body: Buffer;
  slot: number;
  generation: number;
  freshUntil: number;
}

const MEGABYTE = 1024 * 1024;
const SMALL_BYTES = 64 * 1024;
const MAX_BYTES = 8 * MEGABYTE;
const ENTRY_OVERHEAD_BYTES = 1000;
const REVALIDATION_MS = 5000;

function createCache(): LRUCache<string, Cached> {
  return new LRUCache({
    maxSize: 32 * MEGABYTE,
    sizeCalculation: ({ body }, key) => body.length + key.length + ENTRY_OVERHEAD_BYTES,
  });
}

function replay({ etag, headers, body }: Cached, request: IncomingMessage, response: ServerResponse): void {
  if (!isUnchanged(etag, request.headers["if-none-match"])) return void response.writeHead(200, headers).end(body);
  const validators = headers.filter((_text, index) => !/^(x-)?content-/i.test(headers[index - (index % 2)] ?? ""));
  response.writeHead(304, validators).end();
}

/** Keeps the app's answers to proxy requests, each until its shop changes. It checks the same signature as the app. */
export class ProxyCache {
  readonly #settings: FrontSettings;
  readonly #appPort: number;
  readonly #isSigned: ReturnType<typeof signatureCheck>;
  // Apart, so that one shop's large answers can't push out everyone's small ones.
  readonly #small = createCache();
  readonly #large = createCache();

  constructor(settings: FrontSettings, appPort: number) {
    this.#settings = settings;
    this.#appPort = appPort;
    this.#isSigned = signatureCheck(settings.secret);
  }

  /** False for anything but a signed GET. */
  answer(request: IncomingMessage, response: ServerResponse): boolean {
    const { routes, params, generations, hits } = this.#settings;
    const { method, url = "" } = request;
    const queryStart = url.indexOf("?");
    const route = method === "GET" && queryStart > 0 && routes.get(url.slice(0, queryStart));
    const query = route && verifyProxyQuery(url.slice(queryStart), this.#isSigned);
    if (!query) return false;
    const key = answerKey(route, params, query, encodingFor(request.headers["accept-encoding"]));
    const cached = this.#small.get(key) ?? this.#large.get(key);
    if (!cached || Atomics.load(generations, cached.slot) !== cached.generation) {
      this.#fetch(key, request, response).catch(() => response.destroy());
      return true;
    }
    replay(cached, request, response);
    Atomics.add(hits, 0, 1);
    // The app would serve the same while it refreshes, so nobody waits for it to say so.
    if (cached.freshUntil <= Date.now()) {
      cached.freshUntil = Date.now() + REVALIDATION_MS;
      this.#fetch(key, request).catch(() => undefined);
    }
    return true;
  }

  async #fetch(key: string, request: IncomingMessage, response?: ServerResponse): Promise<void> {
    const { "if-none-match": condition, ...headers } = request.headers;
    const outgoing = askApp(this.#appPort, request, headers).end();
    const [answer] = (await once(
      outgoing.on("error", () => undefined),
      "response",
    )) as [IncomingMessage];
    const { etag = "", "content-length": length, [CACHE_TERMS_HEADER]: terms } = answer.headers;
    const isKept = typeof terms === "string" && (Number(length) <= MAX_BYTES || isUnchanged(etag, condition));
    const body = isKept ? await buffer(answer) : undefined;
    for (const cache of [this.#small, this.#large]) cache.delete(key);
    if (!body) {
      if (response) relay(answer, response);
      else answer.destroy();
      return;
    }
    const [slot = 0, generation = 0, freshUntil = 0] = String(terms).split(" ").map(Number);
    const cached = { etag, headers: headersOf(answer), body, slot, generation, freshUntil };
    if (freshUntil > 0 && body.length <= MAX_BYTES)
      (body.length > SMALL_BYTES ? this.#large : this.#small).set(key, cached);
    if (response) replay(cached, request, response);
  }
}
