const CODE_PAGES = ["windows-1252", "macintosh", "windows-1250", "windows-1251"];

/** What UTF-8 looks like when it is read in a code page. Only signs that real text doesn't have count. */
function signsIn(encoding: string): string[] {
  const decoder = new TextDecoder(encoding);
  const any = (first: number, last = first): string =>
    `[${decoder.decode(Uint8Array.from({ length: last - first + 1 }, (_unused, index) => first + index))}]`;
  const next = any(0x80, 0xbf);
  const accent = any(0xc3) + any(0xa0, 0xbf);
  const signs = [
    any(0xef) + any(0xbb) + any(0xbf),
    any(0xe2) + any(0x80, 0x84) + next,
    any(0xf0) + any(0x9f) + next,
    `(?:${any(0xd0, 0xd1)}${next}){3}`,
    `[a-z]${any(0xc2, 0xc3)}${next}`,
  ];
  // In these two, the same characters spell real words.
  if (encoding === "windows-1250" || encoding === "windows-1251") return signs;
  signs.push(`${accent}[a-z]`, `${any(0xc3)}${next}[a-z]{2}`);
  if (encoding !== "windows-1252") return signs;
  return [
    ...signs,
    any(0xc2) + any(0xa0, 0xba),
    `(?<![A-Z])${accent}`,
    `[a-z]${any(0xc4, 0xc5)}${next}|${any(0xc4, 0xc5)}${next}[a-z]{2}`,
    `(?:${any(0xc2, 0xdf)}${next}|${any(0xe0, 0xef)}${next}{2}){2}`,
  ];
}

// The replacement character is what a code page looks like when it is read as UTF-8.
const GARBLED = new RegExp([...CODE_PAGES.flatMap(signsIn), "\ufffd"].join("|"), "g");

/** The bits of a text that show that it was once read in the wrong encoding. */
export function garbledBits(text: string): string[] {
  return /[^\0-\x7f]/.test(text) ? (text.match(GARBLED) ?? []) : [];
}

export function garbledMessage(row: number, text: string, bit: string): string {
  const at = text.indexOf(bit);
  const sample = text.slice(Math.max(0, at - 12), at + 16).replaceAll(/\s+/g, " ");
  return `Row ${row} reads “${sample}”: the file was opened in the wrong encoding and saved again, which garbled its text. Start again from the original, and open it as UTF-8.`;
}
