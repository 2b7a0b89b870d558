import type { IncomingMessage, ServerResponse } from "node:http";
import { LRUCache } from "lru-cache";
import { warmAnswers } from "~/platform/metrics/metrics.server";
import { config } from "~/platform/runtime/config.server";
import { ANSWER_PARAMS, findAnswer, type Answer } from "./endpoints.server";
import { currentEdition, MEGABYTE, type Edition } from "./freshness.server";
import { signatureCheck, verifyProxyQuery, type ProxyQuery } from "./proxy-signature";
import { Reply } from "./reply";

interface Kept {
  reply: Reply;
  edition: Edition;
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

function keyOf(answer: Answer, { shop, params }: ProxyQuery): string {
  let key = `${shop} ${answer.route}`;
  for (const name of ANSWER_PARAMS) {
    const value = params.get(name);
    if (value !== undefined) key += ` ${name} ${value.length} ${value}`;
  }
  return key;
}

function keptReply(key: string): Reply | undefined {
  const kept = replies.get(key);
  return kept?.edition.isCurrent && kept.freshUntil > Date.now() ? kept.reply : undefined;
}

export async function replyTo(answer: Answer, query: ProxyQuery): Promise<Reply> {
  const key = keyOf(answer, query);
  // Taken first, so that a change while the answer is being made retires it.
  const edition = currentEdition(query.shop);
  const { value, freshUntil } = await answer.make(query);
  const reply = (edition.isCurrent ? keptReply(key) : undefined) ?? new Reply(value);
  if (edition.isCurrent) replies.set(key, { reply, edition, freshUntil });
  return reply;
}

/**
 * Replays a warm answer before Express and Remix, which take ten times as long to route a request as this takes to
 * answer it. It checks the same signature. Whatever it doesn't answer, errors included, is left to the route.
 */
export function replayWarmAnswer({ method, url = "", headers }: IncomingMessage, response: ServerResponse): boolean {
  const queryStart = url.indexOf("?");
  if (method !== "GET" || queryStart < 0 || !url.startsWith(ROUTE)) return false;
  const answer = findAnswer(url.slice(ROUTE.length, queryStart));
  const query = answer && signedQuery(url.slice(queryStart));
  const reply = query && keptReply(keyOf(answer, query));
  if (!reply) return false;
  const representation = reply.represent(headers["accept-encoding"], headers["if-none-match"]);
  warmAnswers.count += 1;
  response.writeHead(representation.status, representation.headers).end(representation.body);
  return true;
}
