import type { Block, Inline, Tree } from "./tree";

function escapeMarkdown(text: string): string {
  return text.replaceAll(/[\\*_`[\]<]|&(?=#?\w+;)|^[#>+-]|(?<=^\d+)[.)]/gm, "\\$&");
}

export function markdownLink(text: string, url: string): string {
  return `[${text}](${url.replaceAll(/[()<>]/g, "\\$&").replaceAll(" ", "%20")})`;
}

function inlineMarkdown(node: Inline): string {
  if (node.type === "link") return markdownLink(inlinesMarkdown(node.children), node.url);
  const mark = (node.bold ? "**" : "") + (node.italic ? "*" : "");
  // A mark counts only where it touches its text.
  return escapeMarkdown(node.value)
    .replaceAll(/\S(?:.*\S)?/g, (words) => mark + words + mark)
    .replaceAll("\n", "  \n");
}

function inlinesMarkdown(inlines: Inline[]): string {
  return inlines.map(inlineMarkdown).join("");
}

function blockMarkdown(block: Block): string {
  if (block.type !== "list")
    return (block.type === "heading" ? `${"#".repeat(block.level)} ` : "") + inlinesMarkdown(block.children);
  return block.children
    .map(
      ({ children }, index) => `${block.listType === "ordered" ? `${index + 1}.` : "-"} ${inlinesMarkdown(children)}`,
    )
    .join("\n");
}

export function treeToMarkdown({ children }: Tree): string {
  return children.map(blockMarkdown).join("\n\n");
}
