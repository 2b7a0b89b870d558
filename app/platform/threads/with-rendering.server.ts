import { LRUCache } from "lru-cache";
import { renderingWith, type RenderBatch, type Renderer } from "~/model/field-types/shared/rendering";
import { renderedValues } from "../metrics/metrics.server";
import { inPool } from "./pool.server";

/** By renderer and source. */
type Results = Map<Renderer, Map<string, unknown>>;

// About ten milliseconds of work, which isn't worth another thread.
const MAX_INLINE_LENGTH = 16_000;
const BATCH_LENGTH = 128_000;
const CACHE_BYTES = 48 * 1024 * 1024;
// The source, a result that is about twice as long, and the entry itself.
const bytesFor = (source: string): number => source.length * 3 + 300;

const caches = new Map<string, LRUCache<string, { result: unknown }>>();

function cacheOf({ name }: Renderer): LRUCache<string, { result: unknown }> {
  const cache =
    caches.get(name) ?? new LRUCache({ maxSize: CACHE_BYTES, sizeCalculation: (_entry, source) => bytesFor(source) });
  caches.set(name, cache);
  return cache;
}

function resultsOf(results: Results, renderer: Renderer): Map<string, unknown> {
  const own = results.get(renderer) ?? new Map<string, unknown>();
  results.set(renderer, own);
  return own;
}

function remember(known: Results, renderer: Renderer, source: string, result: unknown): void {
  resultsOf(known, renderer).set(source, result);
  cacheOf(renderer).set(source, { result });
  renderedValues.inc();
}

function* inBatches(sources: Iterable<string>): Generator<string[]> {
  let batch: string[] = [];
  let length = 0;
  for (const source of sources) {
    batch.push(source);
    length += source.length + 50;
    if (length < BATCH_LENGTH) continue;
    yield batch;
    batch = [];
    length = 0;
  }
  if (batch.length > 0) yield batch;
}

/**
 * Runs `work`, which may render markup, without holding up the main thread. If there is more than a little that isn't
 * cached, that run is a trial which gets placeholders. The pool then renders what it asked for, and `work` runs again.
 */
export async function withRendering<Result>(shop: string, work: () => Result): Promise<Result> {
  // The cache may drop a result before the next run needs it.
  const known: Results = new Map();
  for (;;) {
    const missing: Results = new Map();
    let allowance = MAX_INLINE_LENGTH;
    const render = <Rendered>(renderer: Renderer<Rendered>, source: string): Rendered => {
      const results = resultsOf(known, renderer);
      if (results.has(source)) return results.get(source) as Rendered;
      const cached = cacheOf(renderer).get(source);
      if (cached) results.set(source, cached.result);
      else if ((allowance -= source.length + 50) >= 0) remember(known, renderer, source, renderer.render(source));
      else resultsOf(missing, renderer).set(source, undefined);
      return results.has(source) ? (results.get(source) as Rendered) : renderer.placeholder;
    };
    try {
      const result = renderingWith(render, work);
      if (missing.size === 0) return result;
    } catch (error) {
      if (missing.size === 0) throw error;
    }
    for (const [renderer, wanted] of missing) {
      const renderBatch: RenderBatch = ({ sources }) => sources.map(renderer.render);
      for (const sources of inBatches(wanted.keys())) {
        const results = await inPool(shop, "renderBatch", renderBatch, { name: renderer.name, sources });
        for (const [index, source] of sources.entries()) remember(known, renderer, source, results[index]);
      }
    }
  }
}
