import { inPool } from "~/platform/threads/pool.server";
import { AnswerSize } from "./answer-size.server";
import { encodeAnswer, type EncodedAnswer } from "./encode-answer.server";
import { ENDPOINT_PARAMS, type Endpoint } from "./endpoints.server";
import { currentGeneration, type Fresh } from "./freshness.server";
import { answerKey, type Encoding } from "./front-contract";
import type { ProxyQuery } from "./proxy-signature";
import { StorefrontBusy } from "./storefront-budget.server";

export interface Reply extends EncodedAnswer {
  cacheTerms: string;
}

const MAX_INLINE_LENGTH = 256_000;
// Anyone can ask for large answers, each a little different.
const MAX_WAITING_LENGTH = 100_000_000;

/** By shop, the length of the answers that wait for the pool. */
const waiting = new Map<string, number>();
const underWay = new Map<string, Promise<Fresh<EncodedAnswer>>>();

async function encodeInPool(
  shop: string,
  length: number,
  input: Parameters<typeof encodeAnswer>[0],
): Promise<EncodedAnswer> {
  const total = (waiting.get(shop) ?? 0) + length;
  if (total > MAX_WAITING_LENGTH) throw new StorefrontBusy();
  waiting.set(shop, total);
  try {
    return await inPool(shop, "encodeAnswer", encodeAnswer, input);
  } finally {
    const left = (waiting.get(shop) ?? 0) - length;
    if (left > 0) waiting.set(shop, left);
    else waiting.delete(shop);
  }
}

async function build(endpoint: Endpoint, query: ProxyQuery, accepted: Encoding): Promise<Fresh<EncodedAnswer>> {
  const size = new AnswerSize();
  const { value: answer, freshUntil } = await endpoint.make(query, size);
  const input = { answer, accepted };
  const value =
    size.total > MAX_INLINE_LENGTH ? await encodeInPool(query.shop, size.total, input) : encodeAnswer(input);
  return { value, freshUntil };
}

/** Shoppers who ask for the same at once share one answer, unless the shop has changed in between. */
export async function replyTo(endpoint: Endpoint, query: ProxyQuery, accepted: Encoding): Promise<Reply> {
  // Taken first, so that a change while the answer is being made invalidates it.
  const generation = currentGeneration(query.shop);
  const key = `${generation} ${answerKey(endpoint.route, ENDPOINT_PARAMS, query, accepted)}`;
  const building = underWay.get(key) ?? build(endpoint, query, accepted).finally(() => underWay.delete(key));
  underWay.set(key, building);
  const { value, freshUntil } = await building;
  return { ...value, cacheTerms: `${generation} ${freshUntil}` };
}
