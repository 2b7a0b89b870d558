import { escapeHtml } from "../html.ts";

export interface RichTextNode {
  type: string;
  value?: string;
  bold?: boolean;
  italic?: boolean;
  url?: string;
  level?: number;
  listType?: string;
  children?: RichTextNode[];
}

/** What Shopify's `metafield_tag` makes of a rich text tree. */
export function richTextHtml(node: RichTextNode): string {
  const inner = (node.children ?? []).map(richTextHtml).join("");
  const wrap = (tag: string, content = inner): string => `<${tag}>${content}</${tag}>`;
  switch (node.type) {
    case "root":
      return `<div class="metafield-rich_text_field">${inner}</div>`;
    case "heading":
      return wrap(`h${node.level ?? 1}`);
    case "list":
      return wrap(node.listType === "ordered" ? "ol" : "ul");
    case "link":
      return `<a href="${escapeHtml(node.url ?? "")}">${inner}</a>`;
    case "text": {
      const text = escapeHtml(node.value ?? "").replaceAll("\n", "<br>");
      const italic = node.italic ? wrap("em", text) : text;
      return node.bold ? wrap("strong", italic) : italic;
    }
    default:
      return wrap(node.type === "list-item" ? "li" : "p");
  }
}
