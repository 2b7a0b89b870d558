const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escapeHtml(text: string): string {
  return text.replaceAll(/[&<>"]/g, (character) => ENTITIES[character] ?? "");
}

/** Blank lines part paragraphs. */
export function textToHtml(text: string, escape = escapeHtml): string {
  return text
    .split(/(?:\r?\n){2,}/)
    .map((paragraph) => `<p>${escape(paragraph).replaceAll(/\r?\n/g, "<br>")}</p>`)
    .join("");
}

const BLOCK_TAG = /<\/?(p|div|br|[uo]l|li|h[1-6]|table|t[rd]|blockquote|pre|center|section|html|body)(\s[^<>]*)?\/?>/i;
const MARKUP =
  /<\/\w+(:\w+)?>|<(a|b|i|u|em|strong|span|font|img|hr|script|iframe)(\s[^<>]*=[^<>]*)?\/?>|&(#\d+|#x[\da-f]+|[a-z]+\d*);/i;

/** `a < b`, `<none>` and `R&D` are plain text. */
export function looksLikeHtml(text: string): boolean {
  return BLOCK_TAG.test(text) || MARKUP.test(text);
}

/** HTML as it is, and plain text as HTML. Text with only some inline markup keeps its lines, as plain text does. */
export function asHtml(text: string): string {
  if (!looksLikeHtml(text)) return textToHtml(text);
  return BLOCK_TAG.test(text) || /<[^<>\n]*\n|<style/i.test(text) ? text : textToHtml(text, (markup) => markup);
}
