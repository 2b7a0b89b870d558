import type { IncomingMessage, ServerResponse } from "node:http";
import { LRUCache } from "lru-cache";
import { warmAnswers } from "~/platform/metrics/metrics.server";
import { config } from "~/platform/runtime/config.server";
import { ENDPOINT_PARAMS, findEndpoint, type Endpoint } from "./endpoints.server";
import { currentGeneration, MEGABYTE, type Generation } from "./freshness.server";
import { signatureCheck, verifyProxyQuery, type ProxyQuery } from "./proxy-signature";
import { Reply } from "./reply";

interface Kept {
  reply: Reply;
  generation: Generation;
  freshUntil: number;
}

const ROUTE = "/proxy";
const ENTRY_OVERHEAD_BYTES = 1000;

const replies = new LRUCache<string, Kept>({
  maxSize: 64 * MEGABYTE,
  sizeCalculation: ({ reply }, key) => reply.maxBytes + key.length + ENTRY_OVERHEAD_BYTES,
});

const isSigned = signatureCheck(config.SHOPIFY_API_SECRET);

export function signedQuery(search: string): ProxyQuery | undefined {
  return verifyProxyQuery(search, isSigned);
}

function keyOf(endpoint: Endpoint, { shop, params }: ProxyQuery): string {
  let key = `${shop} ${endpoint.route}`;
  for (const name of ENDPOINT_PARAMS) {
    const value = params.get(name);
    if (value !== undefined) key += ` ${name} ${value.length} ${value}`;
  }
  return key;
}

function keptReply(key: string): Reply | undefined {
  const kept = replies.get(key);
  return kept?.generation.isCurrent && kept.freshUntil > Date.now() ? kept.reply : undefined;
}

export async function replyTo(endpoint: Endpoint, query: ProxyQuery): Promise<Reply> {
  const key = keyOf(endpoint, query);
  // Taken first, so that a change while the answer is being made retires it.
  const generation = currentGeneration(query.shop);
  const { value, freshUntil } = await endpoint.make(query);
  const reply = (generation.isCurrent ? keptReply(key) : undefined) ?? new Reply(value);
  if (generation.isCurrent) replies.set(key, { reply, generation, freshUntil });
  return reply;
}

/**
 * Replays a warm answer before Express and Remix, which take ten times as long to route a request as this takes to
 * answer it. It checks the same signature. Whatever it doesn't answer, errors included, is left to the route.
 */
export function replayCachedReply({ method, url = "", headers }: IncomingMessage, response: ServerResponse): boolean {
  const queryStart = url.indexOf("?");
  if (method !== "GET" || queryStart < 0 || !url.startsWith(ROUTE)) return false;
  const endpoint = findEndpoint(url.slice(ROUTE.length, queryStart));
  const query = endpoint && signedQuery(url.slice(queryStart));
  const reply = query && keptReply(keyOf(endpoint, query));
  if (!reply) return false;
  const representation = reply.represent(headers["accept-encoding"], headers["if-none-match"]);
  warmAnswers.count += 1;
  response.writeHead(representation.status, representation.headers).end(representation.body);
  return true;
}
