import { escape } from "../rich_text/to-html";

/** Blank lines part paragraphs. */
export function textToHtml(text: string): string {
  return text
    .split(/(?:\r?\n){2,}/)
    .map((paragraph) => `<p>${escape(paragraph).replaceAll(/\r?\n/g, "<br>")}</p>`)
    .join("");
}
