import { normalize } from "./normalize";

const PLAIN_WORD = /^[\w-]*$/;
const SINGLE_QUOTES = /[‘’‚‛ʼ′´`]/g;
const DOUBLE_QUOTES = /[“”„‟″]/g;
const DASHES = /[\u2010-\u2015\u2212]/g;
const LATIN_ACCENTS = /(?<=[a-z])[\u0300-\u036f]+/g;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
// Lowering the Turkish İ leaves its dot behind, and Greek words lose their accent when written in capitals.
const MARKS_THAT_CASE_CHANGES = /(?<=i)\u0307|(?<=\p{Script=Greek}\u0308?)\u0301/gu;

/**
 * The form in which the app compares what people typed, wherever it does. It leaves out what a reader wouldn't call
 * another word: case in any language, how an accent is encoded, the shape of quotes and dashes, and spacing.
 * An accent itself counts, so “resume” isn't “résumé”.
 */
export function foldText(text: string): string {
  // Rules compare every tag of every product, and most need no more than this.
  if (PLAIN_WORD.test(text)) return text.toLowerCase();
  const plain = text.replaceAll(SINGLE_QUOTES, "'").replaceAll(DOUBLE_QUOTES, '"').replaceAll(INVISIBLE, "");
  // By way of capitals, ß meets ss, and the dotless ı meets i.
  const lower = normalize(plain, "NFKD").toLowerCase().toUpperCase().toLowerCase().replaceAll("ς", "σ");
  return normalize(lower.replaceAll(MARKS_THAT_CASE_CHANGES, ""), "NFC")
    .replaceAll(DASHES, "-")
    .replaceAll(/[\s\u0085]+/g, " ")
    .trim();
}

export function isSameText(one: string, other: string): boolean {
  return foldText(one) === foldText(other);
}

const withoutAccents = (folded: string): string => normalize(folded, "NFKD").replaceAll(LATIN_ACCENTS, "");

/** Whether a text holds every word of a search, in any order. A word that is typed without its accents is found too. */
export function matchesSearch(text: string, search: string): boolean {
  const folded = foldText(text);
  return foldText(search)
    .split(" ")
    .every((word) => folded.includes(word) || withoutAccents(folded).includes(word));
}
