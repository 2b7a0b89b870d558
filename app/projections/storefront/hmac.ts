import { hash, timingSafeEqual } from "node:crypto";

const BLOCK_BYTES = 64;
const DIGEST_BYTES = 32;
const USUAL_TEXT_BYTES = 4096;

export type SignatureCheck = (text: string, hexSignature: string) => boolean;

function paddedKey(key: Buffer, pad: number, room: number): Buffer {
  const block = Buffer.alloc(BLOCK_BYTES + room, pad);
  for (const [index, byte] of key.entries()) block[index] = byte ^ pad;
  return block;
}

/**
 * Checks HMAC-SHA256 (RFC 2104) signatures with two one-shot hashes over buffers that are set up once.
 * `createHmac` sets its key up anew each time, which was a fifth of the cost of a warm proxy request.
 */
export function signatureCheck(secret: string): SignatureCheck {
  const key = Buffer.byteLength(secret) > BLOCK_BYTES ? hash("sha256", secret, "buffer") : Buffer.from(secret);
  const [inner, outer] = [paddedKey(key, 0x36, USUAL_TEXT_BYTES), paddedKey(key, 0x5c, DIGEST_BYTES)];
  const [expected, given] = [Buffer.alloc(DIGEST_BYTES * 2), Buffer.alloc(DIGEST_BYTES * 2)];
  return (text, hexSignature) => {
    if (hexSignature.length !== given.length || Buffer.byteLength(hexSignature) !== given.length) return false;
    const message = text.length * 3 > USUAL_TEXT_BYTES ? paddedKey(key, 0x36, text.length * 3) : inner;
    const end = BLOCK_BYTES + message.write(text, BLOCK_BYTES);
    outer.write(hash("sha256", message.subarray(0, end), "binary"), BLOCK_BYTES, "binary");
    expected.write(hash("sha256", outer), "latin1");
    given.write(hexSignature, "latin1");
    return timingSafeEqual(expected, given);
  };
}
