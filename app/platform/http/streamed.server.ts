/** A response that is made only as fast as it is read. */
export function streamed(parts: AsyncIterable<string | Uint8Array>, headers: Record<string, string>): Response {
  const source = parts[Symbol.asyncIterator]();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = await source.next();
      if (next.done) controller.close();
      else controller.enqueue(Buffer.from(next.value));
    },
    async cancel() {
      await source.return?.();
    },
  });
  return new Response(body, { headers: { "Cache-Control": "no-store", ...headers } });
}
