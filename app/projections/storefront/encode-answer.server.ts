import { hash } from "node:crypto";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import type { Encoding } from "./front-contract";

export interface EncodedAnswer {
  body: Uint8Array<ArrayBuffer>;
  /** Weak, as the encodings share it. */
  etag: string;
  encoding: Encoding;
}

const MIN_COMPRESSED_BYTES = 512;
const COMPRESSORS: Record<Encoding, (body: Buffer<ArrayBuffer>) => Buffer<ArrayBuffer>> = {
  br: (body) => brotliCompressSync(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  gzip: (body) => gzipSync(body),
  identity: (body) => body,
};

/** For a large answer this runs in the worker pool. */
export function encodeAnswer({ answer, accepted }: { answer: object; accepted: Encoding }): EncodedAnswer {
  const json = Buffer.from(JSON.stringify(answer));
  const encoding = json.length < MIN_COMPRESSED_BYTES ? "identity" : accepted;
  return { body: COMPRESSORS[encoding](json), etag: `W/"${hash("sha256", json).slice(0, 20)}"`, encoding };
}
