import { isObject, type Json, type JsonObject } from "~/model/base/json";
import { textAt } from "../shared/json-form";

// Aliases rather than interfaces, which TypeScript would not accept as JSON objects.
export type Text = { type: "text"; value: string; bold?: true; italic?: true };
export type Link = { type: "link"; url: string; title?: string; target?: string; children: Text[] };
export type Inline = Text | Link;
export type ListItem = { type: "list-item"; children: Inline[] };
export type Block =
  | { type: "paragraph"; children: Inline[] }
  | { type: "heading"; level: number; children: Inline[] }
  | { type: "list"; listType: "ordered" | "unordered"; children: ListItem[] };
export type Tree = { type: "root"; children: Block[] };

class NotRichText extends Error {}

function childrenOf(node: Json | undefined, ...types: string[]): JsonObject[] {
  const children = isObject(node) ? node.children : undefined;
  if (
    Array.isArray(children) &&
    children.every((child): child is JsonObject => isObject(child) && types.includes(textAt(child, "type")))
  )
    return children;
  throw new NotRichText();
}

export function textNode(value: string, { bold, italic }: { bold?: unknown; italic?: unknown }): Text {
  return { type: "text", value, ...(bold === true && { bold }), ...(italic === true && { italic }) };
}

/** Without empty texts, and with neighbours that look alike joined, so that equal content has one form. */
export function tidyInlines<Node extends Inline>(inlines: Node[]): Node[] {
  const tidy: Node[] = [];
  for (const node of inlines) {
    const last = tidy.at(-1);
    if (node.type === "text" && last?.type === "text" && last.bold === node.bold && last.italic === node.italic) {
      tidy[tidy.length - 1] = { ...last, value: last.value + node.value };
    } else if (node.type === "link" && last?.type === "link" && last.url === node.url && last.title === node.title) {
      tidy[tidy.length - 1] = { ...last, children: tidyInlines([...last.children, ...node.children]) };
    } else if (node.type === "text" ? node.value !== "" : node.children.length > 0) tidy.push(node);
  }
  return tidy;
}

function readText(node: JsonObject): Text {
  return textNode(textAt(node, "value"), node);
}

type ReadUrl = (url: string) => string;

function readInline(node: JsonObject, readUrl: ReadUrl): Inline {
  if (node.type === "text") return readText(node);
  const title = textAt(node, "title");
  const target = textAt(node, "target");
  const children = tidyInlines(childrenOf(node, "text").map(readText));
  return {
    type: "link",
    url: readUrl(textAt(node, "url").trim()),
    ...(title && { title }),
    ...(target === "_blank" && { target }),
    children,
  };
}

function readInlines(node: JsonObject, readUrl: ReadUrl): Inline[] {
  return tidyInlines(childrenOf(node, "text", "link").map((child) => readInline(child, readUrl)));
}

function readBlock(node: JsonObject, readUrl: ReadUrl): Block {
  if (node.type === "paragraph") return { type: "paragraph", children: readInlines(node, readUrl) };
  if (node.type === "heading")
    return {
      type: "heading",
      level: Math.min(6, Math.max(1, Math.round(Number(node.level)) || 1)),
      children: readInlines(node, readUrl),
    };
  const items = childrenOf(node, "list-item").map((item): ListItem => ({
    type: "list-item",
    children: readInlines(item, readUrl),
  }));
  return { type: "list", listType: node.listType === "ordered" ? "ordered" : "unordered", children: items };
}

/** The runs of text in a block: one, or one for each item of a list. */
export function linesOf(block: Block): Inline[][] {
  return block.type === "list" ? block.children.map(({ children }) => children) : [block.children];
}

export function plainText(inlines: Inline[]): string {
  return inlines.map((node) => (node.type === "text" ? node.value : plainText(node.children))).join("");
}

/** Shopify's tree in its canonical form, without blocks that have no text. Nothing where it isn't such a tree. */
export function readTree(input: Json, readUrl: ReadUrl = (url) => url): Tree | undefined {
  const hasText = (inlines: Inline[]): boolean => plainText(inlines).trim() !== "";
  try {
    const blocks = childrenOf(textAt(input, "type") === "root" ? input : null, "paragraph", "heading", "list")
      .map((block) => readBlock(block, readUrl))
      .map((block) =>
        block.type === "list"
          ? { ...block, children: block.children.filter(({ children }) => hasText(children)) }
          : block,
      );
    return { type: "root", children: blocks.filter((block) => linesOf(block).some(hasText)) };
  } catch (error) {
    if (error instanceof NotRichText) return undefined;
    throw error;
  }
}
