import MarkdownIt, { type StateCore, type StateInline } from "markdown-it";
import { looksLikeMarkdown } from "./markdown-signs";
import type { Renderer } from "./rendering";
import { escapeHtml } from "./text-to-html";

const KNOWN_TAG =
  /^<\/?(a|b|br|code|del|em|i|img|mark|s|script|small|span|strike|strong|sub|sup|u)(\/?>|\s[^=]*=|\s*\/>)/i;

/** The stars in `10*20*30 cm` multiply. */
function timesSign(state: StateInline, isSilent: boolean): boolean {
  if (!/^[\da-z"']\*[\da-z]/i.test(state.src.slice(Math.max(0, state.pos - 1), state.pos + 2))) return false;
  if (!isSilent) state.pending += "*";
  state.pos += 1;
  return true;
}

/** Markdown doesn't see bold that ends in punctuation and touches the next word, as it does in Chinese: `**注意：**请`. */
function leftoverBold({ tokens }: StateCore): void {
  for (const token of tokens.flatMap(({ children }) => children ?? [])) {
    if (token.type !== "text" || !token.content.includes("**")) continue;
    token.type = "html_safe";
    token.content = escapeHtml(token.content).replaceAll(/\*\*([^\s*][^*]*(?<!\s))\*\*/g, "<b>$1</b>");
  }
}

// Unlike a Markdown field's source, a paste was laid out by eye: its line breaks count and its indents don't.
const reader = new MarkdownIt({ html: true, breaks: true }).disable(["code", "html_block", "reference"]);
reader.normalizeLink = (address) => address;
reader.inline.ruler.before("emphasis", "times_sign", timesSign);
reader.core.ruler.before("text_join", "leftover_bold", leftoverBold);

const { rules } = reader.renderer;
rules.html_safe = (tokens, index) => tokens[index]?.content ?? "";
// `<your name>` is text.
rules.html_inline = (tokens, index) => {
  const tag = tokens[index]?.content ?? "";
  return KNOWN_TAG.test(tag) ? tag : escapeHtml(tag);
};
// Markdown would count on from the first number, whatever was typed. Only “1. 1. 1.” asks for that.
rules.list_item_open = (tokens, index) => {
  const number = Number(tokens[index]?.info);
  return number > 1 ? `<li value="${number}">` : "<li>";
};
// A chat puts a fence around Markdown that it is asked for.
rules.fence = (tokens, index, _options, { isFenced }: { isFenced?: boolean }) => {
  const { info = "", content = "" } = tokens[index] ?? {};
  const language = info.trim().toLowerCase();
  const isMarkdown =
    /^(markdown|md)$/.test(language) || (/^(text|plaintext|)$/.test(language) && looksLikeMarkdown(content));
  return isMarkdown && !isFenced ? reader.render(content, { isFenced: true }) : `<pre>${escapeHtml(content)}</pre>`;
};

/** HTML that isn't sanitised: it is only for reading into rich text or a table. */
export function markdownToHtml(text: string): string {
  return reader.render(text, {});
}

export function markdownLineToHtml(line: string): string {
  return reader.renderInline(line, {});
}

export const PASTED_MARKDOWN_RENDERER: Renderer<string> = {
  name: "pasted-markdown",
  render: markdownToHtml,
  placeholder: "",
};
