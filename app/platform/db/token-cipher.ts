import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";

const ENCRYPTED = "aes256gcm.";
const IV_BYTES = 12;
const TAG_BYTES = 16;

/** Encrypts with the first secret and decrypts with any, so that a secret can be replaced. A token is bound to its shop. */
export class TokenCipher {
  readonly #keys: Buffer[];

  constructor(secrets: string[]) {
    this.#keys = secrets.map((secret) => Buffer.from(hkdfSync("sha256", secret, "", "global-fields tokens", 32)));
  }

  encrypt(token: string, shop: string): string {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv("aes-256-gcm", this.#keys[0] as Buffer, iv).setAAD(Buffer.from(shop));
    const body = Buffer.concat([cipher.update(token), cipher.final()]);
    return ENCRYPTED + Buffer.concat([iv, cipher.getAuthTag(), body]).toString("base64url");
  }

  /** `isCurrent` says that it needn't be encrypted again. Nothing where no secret fits. */
  decrypt(stored: string, shop: string): { token: string; isCurrent: boolean } | undefined {
    if (!stored.startsWith(ENCRYPTED)) return { token: stored, isCurrent: false };
    const bytes = Buffer.from(stored.slice(ENCRYPTED.length), "base64url");
    for (const [index, key] of this.#keys.entries()) {
      try {
        const decipher = createDecipheriv("aes-256-gcm", key, bytes.subarray(0, IV_BYTES), {
          authTagLength: TAG_BYTES,
        });
        decipher.setAAD(Buffer.from(shop)).setAuthTag(bytes.subarray(IV_BYTES, IV_BYTES + TAG_BYTES));
        return {
          token: Buffer.concat([decipher.update(bytes.subarray(IV_BYTES + TAG_BYTES)), decipher.final()]).toString(),
          isCurrent: index === 0,
        };
      } catch {
        continue;
      }
    }
    return undefined;
  }
}
