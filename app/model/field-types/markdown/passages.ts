import type { Passages } from "../contracts/passage-contract";
import { editSource, HTML, HTML_TOKENS, type Markup } from "../shared/edit-source";
import type { Markdown } from "./type";

// This only comes near Markdown's rules, so whoever stores an edit compares what the two sources render.
const BREAKS = [
  /^ {0,3}(?:```|~~~|\[[^\]\n]+\]:).*$/,
  /^[-=*_ |:]{3,}$/,
  /^[ \t>]*(?:#{1,6}|[-+*]|\d{1,9}[.)])[ \t]+/,
  /\n(?=[ \t\r]*\n)|\n(?<=^ {0,3}#{1,6} .*\r?\n)/,
  /\|(?<=^\|[^\n]{0,2000})/,
];
const INLINES = [
  /^[ \t]*>[ \t>]*/,
  /\\[!-/:-@[-`{-~]/,
  /!?\[(?=[^\]\n]{0,1000}\][([])/,
  /\]\((?:[^()\n]|\([^()\n]*\)){0,2500}\)|\]\[[^\]\n]{0,200}\]/,
  /<https?:[^<>\s]*>/,
  /\*{1,3}(?=\S)|(?<=\S)\*{1,3}|~~|`+/,
  /(?<![\p{L}\d])_{1,3}(?=\S)|(?<=\S)_{1,3}(?![\p{L}\d])/u,
];
const anyOf = (patterns: RegExp[]): string => patterns.map(({ source }) => source).join("|");
// Without the flag that makes `$` the end of a line.
const WHOLE_HTML = HTML_TOKENS.source.replaceAll("|$)", "|(?![^]))");

const MARKDOWN: Markup = {
  tokens: new RegExp(`(?<block>${anyOf(BREAKS)})|${anyOf(INLINES)}|${WHOLE_HTML}`, "gimu"),
  isBreak: (token) => token.groups?.block !== undefined || HTML.isBreak(token),
  decode: (token) => (token.startsWith("\\") ? token.slice(1) : HTML.decode(token)),
  escape: (text) => text.replaceAll(/[\\*_[\]<`~|]|&(?=#?\w+;)/g, "\\$&"),
};
const EMPTY_BOLD = /(?<!\*)\*{4}(?!\*)/g;

const passages: Passages<Markdown> = (value, edit) => {
  const markdown = editSource(value.markdown, MARKDOWN, edit);
  return { ...value, markdown: value.markdown.includes("****") ? markdown : markdown.replaceAll(EMPTY_BOLD, "") };
};

export default passages;
