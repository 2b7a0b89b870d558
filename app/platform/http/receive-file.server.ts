import { createHash } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { Refusal, unreadable } from "~/model/base/errors";
import { FILE_TOO_LARGE, MAX_FILE_BYTES } from "~/model/base/transfer";
import { bodyChunks } from "./read-body.server";

export interface ReceivedFile {
  path: string;
  hash: string;
  /** Its first bytes, which tell its format. */
  head: Buffer;
}

const HEAD_BYTES = 4096;

const IMPORT_LIMIT = { maxBytes: MAX_FILE_BYTES, tooLarge: FILE_TOO_LARGE };

async function save(request: Request, path: string, limit: typeof IMPORT_LIMIT): Promise<ReceivedFile> {
  const { headers } = request;
  const tooLarge = new Refusal(413, "too_large", limit.tooLarge, "body");
  if (Number(headers.get("Content-Length")) > limit.maxBytes) throw tooLarge;
  if (headers.get("Content-Type")?.startsWith("multipart/"))
    throw unreadable("Send the file itself as the body, not a form that holds it.");
  const hash = createHash("sha256");
  let size = 0;
  await pipeline(async function* () {
    for await (const chunk of bodyChunks(request)) {
      if ((size += chunk.length) > limit.maxBytes) throw tooLarge;
      hash.update(chunk);
      yield chunk;
    }
  }, createWriteStream(path));
  if (size === 0) throw unreadable("The file is empty.");
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES)).finally(() => file.close());
  return { path, hash: hash.digest("hex"), head: buffer.subarray(0, bytesRead) };
}

/** The body goes to a temporary file, since a zip is read from its end and text is read more than once. */
export async function withReceivedFile<Result>(
  request: Request,
  work: (file: ReceivedFile) => Promise<Result>,
  limit = IMPORT_LIMIT,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "global-fields-upload-"));
  try {
    return await work(await save(request, join(folder, "file"), limit));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
