import { looksLikeMarkdown } from "../shared/markdown-signs";
import { PASTED_MARKDOWN_RENDERER } from "../shared/read-markdown";
import { rendered, type Renderer } from "../shared/rendering";
import { asHtml } from "../shared/text-to-html";
import { htmlToTree, type Converted } from "./from-html";

export const TREE_RENDERER: Renderer<Converted> = {
  name: "rich-text",
  render: htmlToTree,
  placeholder: { tree: { type: "root", children: [] }, dropped: [], dangerous: [] },
};

export function treeFrom(html: string): Converted {
  return rendered(TREE_RENDERER, html);
}

/** From HTML, Markdown or plain text, whichever it is. */
export function treeFromText(text: string): Converted {
  return treeFrom(looksLikeMarkdown(text) ? rendered(PASTED_MARKDOWN_RENDERER, text) : asHtml(text));
}
