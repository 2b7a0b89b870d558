export const MAX_BODY_BYTES = 10 * 1024 * 1024;

/** Nothing where the body is over the limit, of which no more than the limit is read. */
export async function readBody(request: Request): Promise<string | undefined> {
  if (Number(request.headers.get("Content-Length")) > MAX_BODY_BYTES) return undefined;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
