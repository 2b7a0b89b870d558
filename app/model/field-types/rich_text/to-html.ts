import { isSafeLink } from "../shared/read-link";
import { escapeHtml } from "../shared/text-to-html";
import type { Block, Inline, Tree } from "./tree";

function wrap(tag: string | false | undefined, html: string): string {
  return tag ? `<${tag}>${html}</${tag}>` : html;
}

function inlineHtml(node: Inline): string {
  if (node.type === "text")
    return wrap(node.bold && "strong", wrap(node.italic && "em", escapeHtml(node.value).replaceAll(/\r?\n/g, "<br>")));
  if (!isSafeLink(node.url)) return inlinesHtml(node.children);
  const attributes = `${node.title ? ` title="${escapeHtml(node.title)}"` : ""}${node.target ? ' target="_blank" rel="noopener"' : ""}`;
  return `<a href="${escapeHtml(node.url)}"${attributes}>${inlinesHtml(node.children)}</a>`;
}

function inlinesHtml(inlines: Inline[]): string {
  return inlines.map(inlineHtml).join("");
}

function blockHtml(block: Block): string {
  if (block.type !== "list")
    return wrap(block.type === "heading" ? `h${block.level}` : "p", inlinesHtml(block.children));
  return wrap(
    block.listType === "ordered" ? "ol" : "ul",
    block.children.map(({ children }) => wrap("li", inlinesHtml(children))).join(""),
  );
}

/** Safe by construction: every text is escaped, and a link that could run script is reduced to its text. */
export function treeToHtml({ children }: Tree): string {
  return children.map(blockHtml).join("");
}
