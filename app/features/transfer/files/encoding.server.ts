import { createReadStream } from "node:fs";
import { unreadable } from "~/model/base/errors";
import { CODE_PAGES, type CodePage } from "~/model/base/transfer";
import type { ReceivedFile } from "~/platform/http/receive-file.server";

export interface EncodingHints {
  encoding?: CodePage;
  /** The store's languages. */
  locales: string[];
}

const SAVE_AS_UTF8 = "Save it as “CSV UTF-8”, or choose its encoding.";
const WESTERN_LOCALE = /^(af|ca|da|de|en|es|eu|fi|fo|fr|ga|gl|id|is|it|ms|nb|nl|nn|no|pt|sq|sv|sw)\b/;
// What other code pages look like when they are read as Western: signs within words, runs of accents, rare letters.
const NOT_WESTERN =
  /[\x80-\x9f¤¦¨¬¯¸ƒˆ˜‚‡‰ðÐþÞýÝžŽšŠŸ]|[À-ÿ]{3}|[¡-ÿ]{4}|[¢£¥§¶][À-ÿ]|[a-z][¡-¬±-³¶¹-¿×÷„]+[a-zÀ-ÿ]|(?<![a-zÀ-ÿ'’])[³¹¿èìù][a-z]|[a-z][À-ÖØ-Ý]|[ìò][a-z]|ù[a-z]/;
const UTF8_AS_WESTERN = /[ÂÃ][\xa0-\xbf]|â€/;

export async function* decodedText(path: string, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    for await (const chunk of createReadStream(path)) yield decoder.decode(chunk as Buffer, { stream: true });
    yield decoder.decode();
  } catch (error) {
    if (error instanceof TypeError) throw unreadable(`The file isn't valid ${encoding}. ${SAVE_AS_UTF8}`, "encoding");
    throw error;
  }
}

function markedEncoding(head: Buffer): string | undefined {
  const start = head.subarray(0, 4).toString("hex");
  if (/^(fffe0000|0000feff)/.test(start)) throw unreadable("The file is in UTF-32. Save it as “CSV UTF-8”.");
  if (start.startsWith("efbbbf")) return "utf-8";
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return "utf-16le";
  return /^(feff|00(?!00)..00(?!00)..)/.test(start) ? "utf-16be" : undefined;
}

async function isUtf8(path: string): Promise<boolean> {
  const text = decodedText(path, "utf-8");
  try {
    while (!(await text.next()).done);
    return true;
  } catch {
    return false;
  }
}

async function requireWestern(path: string, locales: string[]): Promise<void> {
  const doubtful = locales.every((locale) => WESTERN_LOCALE.test(locale)) ? NOT_WESTERN : /[\x80-\xff]/;
  let line = 1;
  for await (const text of decodedText(path, "windows-1252")) {
    const at = (UTF8_AS_WESTERN.exec(text) ?? doubtful.exec(text))?.index;
    line += text.slice(0, at).match(/\r\n?|\n/g)?.length ?? 0;
    if (at === undefined) continue;
    const cause = UTF8_AS_WESTERN.test(text)
      ? "The file mixes UTF-8 with another encoding"
      : "The file isn't UTF-8, and doesn't say which code page it is in";
    const sample = text.slice(Math.max(0, at - 12), at + 16).replaceAll(/[\s\p{C}]+/gu, " ");
    throw unreadable(`${cause}: as Western European, line ${line} reads “${sample}”. ${SAVE_AS_UTF8}`, "encoding");
  }
}

/** What the file marks, else UTF-8 if it is that, else what was chosen, else Western European if it reads like it. */
export async function findEncoding({ path, head }: ReceivedFile, hints: EncodingHints): Promise<string> {
  const marked = markedEncoding(head);
  if (marked) return marked;
  if (head.includes(0))
    throw unreadable("This isn't a spreadsheet or plain text: it holds NUL bytes. Import a CSV or XLSX file.");
  if (await isUtf8(path)) return "utf-8";
  if (!hints.encoding) await requireWestern(path, hints.locales);
  return hints.encoding ?? "windows-1252";
}

export function describeEncoding(encoding: string): string {
  return encoding in CODE_PAGES ? `${CODE_PAGES[encoding as CodePage]}, ${encoding}` : encoding.toUpperCase();
}
