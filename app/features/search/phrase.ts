// Finding a phrase in a passage. The index and the results go by the same forms, so they agree.
import { LRUCache } from "lru-cache";
import { foldText } from "~/model/base/compare-text";
import { normalize } from "~/model/base/normalize";

export interface Phrase {
  text: string;
  matchCase?: boolean;
  wholeWords?: boolean;
}

export type Range = [start: number, end: number];

/** A run of spaces, or a character with its accents. */
const CLUSTER = /\s+|\P{M}\p{M}*|\p{M}+/gu;
const PLAIN = /^(?:[!-_a-~] ?)*$/;
const MAX_PLAIN_LENGTH = 5000;
// These scripts put no spaces between words, so any part of a text counts as a whole word.
const LETTER = String.raw`(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]`;
const WORD_EDGE = new RegExp(`(?<!${LETTER})(?=${LETTER})|(?<=${LETTER})(?!${LETTER})`, "gu");
const WITHIN_WORD = new RegExp(`(?<=${LETTER})(?=${LETTER})`, "uy");
const EDGE = "\u0001";
const folds = new LRUCache<string, string>({ max: 10_000 });

function foldCluster(cluster: string, matchCase = false): string {
  if (/^\s/.test(cluster)) return " ";
  if (matchCase && /^\p{L}/u.test(cluster)) return normalize(cluster, "NFC");
  const folded = folds.get(cluster) ?? foldText(cluster.toWellFormed()).replaceAll(/\p{Cc}/gu, "");
  if (cluster.length <= 4) folds.set(cluster, folded);
  return folded;
}

/** As `foldText`, but a character at a time, so that a match can be traced back to the text. */
export function foldPassage(text: string, matchCase = false): string {
  if (text.length < MAX_PLAIN_LENGTH && PLAIN.test(text)) return matchCase ? text : text.toLowerCase();
  return text.replaceAll(CLUSTER, (cluster) => foldCluster(cluster, matchCase));
}

/** With a mark at the edge of each word, so that a database can find whole words as it finds any text. */
export function indexedForm(passage: string, matchCase = false): string {
  return foldPassage(passage, matchCase).replaceAll(WORD_EDGE, EDGE);
}

/** What a passage's `indexedForm` holds if the phrase is in it. */
export function needleOf({ text, matchCase, wholeWords }: Phrase): string {
  const marked = indexedForm(text.trim(), matchCase);
  return wholeWords ? marked : marked.slice(Number(marked.startsWith(EDGE)), marked.endsWith(EDGE) ? -1 : undefined);
}

export function rangesOf(passage: string, { text, matchCase, wholeWords }: Phrase): Range[] {
  const [folded, needle] = [foldPassage(passage, matchCase), foldPassage(text.trim(), matchCase)];
  if (needle === "" || !folded.includes(needle)) return [];
  // By position in `folded`, the one in the passage. A match can't start or end within a character, as in “ß”.
  const [starts, ends] = [new Map<number, number>(), new Map<number, number>()];
  let length = 0;
  for (const { 0: cluster, index } of passage.matchAll(CLUSTER)) {
    const size = foldCluster(cluster, matchCase).length;
    starts.set(length, index);
    if (size > 0) ends.set((length += size), index + cluster.length);
  }
  const splitsWord = (at: number): boolean => Object.assign(WITHIN_WORD, { lastIndex: at }).test(folded);
  const ranges: Range[] = [];
  for (let at = folded.indexOf(needle); at >= 0;) {
    const [start, end] = [starts.get(at), ends.get(at + needle.length)];
    const isMatch =
      start !== undefined && end !== undefined && !(wholeWords && [at, at + needle.length].some(splitsWord));
    if (isMatch) ranges.push([start, end]);
    at = folded.indexOf(needle, at + (isMatch ? needle.length : 1));
  }
  return ranges;
}
