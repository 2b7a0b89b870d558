// What the app and the front thread (server/front) agree on. The front bundles this file.
import { LRUCache } from "lru-cache";
import Negotiator from "negotiator";
import type { ProxyQuery } from "./proxy-signature";

export interface FrontSettings {
  secret: string;
  /** By path, the name of its endpoint. */
  routes: Map<string, string>;
  /** The parameters that an answer depends on, besides the shop. */
  params: string[];
  /** Shared memory: for each slot, how often its shop's answers have been invalidated. */
  generations: Int32Array;
  /** Shared memory: how many answers the front has given from its cache. */
  hits: Int32Array;
}

/** On an answer that the front may cache: the shop's slot, its generation, and the time until which it is fresh. */
export const CACHE_TERMS_HEADER = "x-cache-terms";

export type Encoding = "br" | "gzip" | "identity";

const ENCODINGS: Encoding[] = ["br", "gzip", "identity"];
// Browsers send a handful of different headers, and every warm request passes through here.
const encodings = new LRUCache<string, Encoding>({
  max: 100,
  memoMethod: (accepted) => {
    const negotiator = new Negotiator({ headers: { "accept-encoding": accepted } });
    return ENCODINGS.find((encoding) => negotiator.encoding([encoding])) ?? "identity";
  },
});

export function encodingFor(acceptEncoding: string | null | undefined): Encoding {
  return acceptEncoding ? encodings.memo(acceptEncoding) : "identity";
}

export function isUnchanged(etag: string, ifNoneMatch: string | null | undefined): boolean {
  return !!ifNoneMatch && (ifNoneMatch.includes(etag.slice("W/".length)) || ifNoneMatch === "*");
}

/** Requests with the same key get the same bytes. */
export function answerKey(route: string, names: string[], { shop, params }: ProxyQuery, encoding: Encoding): string {
  let key = `${shop} ${route} ${encoding}`;
  for (const name of names) {
    const value = params.get(name);
    if (value !== undefined) key += ` ${name} ${value.length} ${value}`;
  }
  return key;
}
