import { hash } from "node:crypto";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { LRUCache } from "lru-cache";
import Negotiator from "negotiator";

export interface Representation {
  status: number;
  headers: Record<string, string>;
  body: Buffer | undefined;
}

type Encoding = "br" | "gzip" | "identity";

const MIN_COMPRESSED_BYTES = 512;
const COMPRESSORS: Record<Encoding, (body: Buffer) => Buffer> = {
  br: (body) => brotliCompressSync(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } }),
  gzip: (body) => gzipSync(body),
  identity: (body) => body,
};

const ENCODINGS: Encoding[] = ["br", "gzip", "identity"];
// Browsers send a handful of different headers, and every warm request passes through here.
const encodings = new LRUCache<string, Encoding>({
  max: 100,
  memoMethod: (accepted) => {
    const negotiator = new Negotiator({ headers: { "accept-encoding": accepted } });
    return ENCODINGS.find((encoding) => negotiator.encoding([encoding])) ?? "identity";
  },
});

/** An answer as bytes. Each encoding is made once, when it is first asked for. */
export class Reply {
  readonly #body: Buffer;
  readonly #tag: string;
  readonly #unchanged: Representation;
  readonly #encoded: Partial<Record<Encoding, Representation>> = {};

  constructor(answer: object) {
    this.#body = Buffer.from(JSON.stringify(answer));
    this.#tag = `"${hash("sha256", this.#body).slice(0, 20)}"`;
    // Browsers must ask each time, or a save wouldn't show on the next request. The tag is weak as encodings share it.
    const headers = { ETag: `W/${this.#tag}`, "Cache-Control": "public, no-cache", Vary: "Accept-Encoding" };
    this.#unchanged = { status: 304, headers, body: undefined };
  }

  /** The most that it can come to hold, with every encoding. */
  get maxBytes(): number {
    return this.#body.length * 3;
  }

  represent(acceptEncoding: string | null | undefined, ifNoneMatch: string | null | undefined): Representation {
    if (ifNoneMatch && (ifNoneMatch.includes(this.#tag) || ifNoneMatch === "*")) return this.#unchanged;
    const encoding =
      acceptEncoding && this.#body.length >= MIN_COMPRESSED_BYTES ? encodings.memo(acceptEncoding) : "identity";
    return (this.#encoded[encoding] ??= this.#encode(encoding));
  }

  #encode(encoding: Encoding): Representation {
    const body = COMPRESSORS[encoding](this.#body);
    const headers = {
      ...this.#unchanged.headers,
      "Content-Type": "application/json; charset=utf-8",
      "Content-Length": String(body.length),
      "X-Content-Type-Options": "nosniff",
      ...(encoding !== "identity" && { "Content-Encoding": encoding }),
    };
    return { status: 200, headers, body };
  }
}
