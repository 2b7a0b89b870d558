// Edits the text in HTML or Markdown, in its source, so that every other character stays as it is.
import type { EditPassage } from "../contracts/passage-contract";
import { editPieces } from "./edit-pieces";
import { decodeEntities } from "./entities";
import { escapeHtml } from "./text-to-html";

/** How a language marks text up. */
export interface Markup {
  /** Finds all that isn't plain text. */
  tokens: RegExp;
  /** Whether a token ends a passage. */
  isBreak: (token: RegExpExecArray) => boolean;
  /** The character that a token stands for, if it stands for one. */
  decode: (token: string) => string | undefined;
  escape: (text: string) => string;
}

interface Segment {
  source: string;
  /** What people see of it. */
  text: string;
}

// A comment, a script or a style sheet is one token from start to end, since people see none of it.
export const HTML_TOKENS =
  /<!--[^]*?(?:-->|$)|<(?<unseen>script|style|template)\b[^]*?(?:<\/\k<unseen>\s*>|$)|<\/?(?<tag>[a-z][a-z\d]{0,30})[^'"<>]*(?:(?:"[^"]*"|'[^']*')[^'"<>]*)*>|&(?:#\d{1,7}|#x[\da-f]{1,6}|[a-z][a-z\d]{1,31});/gi;
const INLINE_TAG =
  /^(a|abbr|b|bdi|cite|code|del|em|font|i|ins|kbd|mark|q|s|small|span|strike|strong|su[bp]|time|u|wbr)$/i;

export const HTML: Markup = {
  tokens: HTML_TOKENS,
  isBreak: ({ groups }) => groups?.tag !== undefined && !INLINE_TAG.test(groups.tag),
  decode: (token) => (token.startsWith("&") ? decodeEntities(token) : undefined),
  escape: escapeHtml,
};

function editPassage(segments: Segment[], { escape }: Markup, edit: EditPassage): string {
  const edited = editPieces(
    segments.map(({ text }) => text),
    edit,
    escape,
  );
  return segments
    .map(({ source, text }, index) => {
      const next = edited[index] ?? "";
      // An entity that only has something added to it keeps its spelling.
      return next.startsWith(text) ? source + next.slice(text.length) : next;
    })
    .join("");
}

export function editSource(source: string, markup: Markup, edit: EditPassage): string {
  let [result, at] = ["", 0];
  let segments: Segment[] = [];
  const addText = (end: number): void => {
    if (end > at) segments.push({ source: source.slice(at, end), text: source.slice(at, end) });
  };
  for (const token of source.matchAll(markup.tokens)) {
    addText(token.index);
    at = token.index + token[0].length;
    segments.push({ source: token[0], text: markup.decode(token[0]) ?? "" });
    if (!markup.isBreak(token)) continue;
    result += editPassage(segments, markup, edit);
    segments = [];
  }
  addText(source.length);
  return result + editPassage(segments, markup, edit);
}
