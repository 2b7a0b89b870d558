import { looksLikeMarkdown } from "./markdown-signs";

export interface Clipboard {
  text: string;
  html: string;
}

const FORMATTING =
  /<(h[1-6]|li|table|a|b|strong|i|em|s|del|strike|su[bp]|img)[\s>]|font-weight: ?(bold|[6-9]00)|italic|line-through|vertical-align: ?su|mso-list|data-pm-slice/i;

export function clipboardOf(data: DataTransfer | null): Clipboard {
  return { text: data?.getData("text/plain") ?? "", html: data?.getData("text/html") ?? "" };
}

/** A code editor's HTML only colours its text. Google Docs has the same style, but overrides it at once. */
export function isFromCodeEditor({ html }: Clipboard): boolean {
  return /white-space: ?pre;(?! ?white-space)/.test(html) && !/<(table|li|p)[\s>]/i.test(html);
}

/** A chat gives both its formatted answer and that answer's Markdown. The HTML counts, unless it only wraps the text. */
export function holdsMarkdown(clipboard: Clipboard): boolean {
  return (!FORMATTING.test(clipboard.html) || isFromCodeEditor(clipboard)) && looksLikeMarkdown(clipboard.text);
}

export const MARKDOWN_NOT_LOADED =
  "Nothing was pasted, because a part of the editor couldn't be loaded. Check your connection, save, and reload the page.";
