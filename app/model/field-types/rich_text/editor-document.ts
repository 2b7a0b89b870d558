import type { JSONContent } from "@tiptap/core";
import type { Json } from "~/model/base/json";
import { readTree, textNode, type Block, type Inline, type Link, type ListItem, type Tree } from "./tree";

function toEditorInlines(inlines: Inline[], link?: Link): JSONContent[] {
  return inlines.flatMap((node): JSONContent[] => {
    if (node.type === "link") return toEditorInlines(node.children, node);
    const marks = [
      ...(node.bold ? [{ type: "bold" }] : []),
      ...(node.italic ? [{ type: "italic" }] : []),
      ...(link
        ? [{ type: "link", attrs: { href: link.url, title: link.title ?? null, target: link.target ?? null } }]
        : []),
    ];
    return node.value
      .split(/(\n)/)
      .filter(Boolean)
      .map((text) => (text === "\n" ? { type: "hardBreak", marks } : { type: "text", text, marks }));
  });
}

export function toEditorBlocks({ children }: Tree): JSONContent[] {
  const paragraph = (inlines: Inline[]): JSONContent => ({ type: "paragraph", content: toEditorInlines(inlines) });
  return children.map((block) => {
    if (block.type === "paragraph") return paragraph(block.children);
    if (block.type === "heading")
      return { ...paragraph(block.children), type: "heading", attrs: { level: block.level } };
    const content = block.children.map((item) => ({ type: "listItem", content: [paragraph(item.children)] }));
    return { type: block.listType === "ordered" ? "orderedList" : "bulletList", content };
  });
}

export function documentOf(value: Json): JSONContent {
  const tree = readTree(value);
  return { type: "doc", content: tree?.children.length ? toEditorBlocks(tree) : [{ type: "paragraph" }] };
}

function fromEditorInlines({ content = [] }: JSONContent): Inline[] {
  return content.map(({ text = "\n", marks = [] }) => {
    const has = (type: string): boolean => marks.some((mark) => mark.type === type);
    const node = textNode(text, { bold: has("bold"), italic: has("italic") });
    const link = marks.find(({ type }) => type === "link")?.attrs as
      Partial<Record<"href" | "title" | "target", string>> | undefined;
    return link
      ? { type: "link", url: link.href ?? "", title: link.title, target: link.target, children: [node] }
      : node;
  });
}

function fromEditorBlock(node: JSONContent): Block {
  if (node.type === "paragraph") return { type: "paragraph", children: fromEditorInlines(node) };
  if (node.type === "heading")
    return { type: "heading", level: Number(node.attrs?.level), children: fromEditorInlines(node) };
  const lines = (node.content ?? []).flatMap(({ content = [] }) => content);
  const children = lines.map((line): ListItem => ({ type: "list-item", children: fromEditorInlines(line) }));
  return { type: "list", listType: node.type === "orderedList" ? "ordered" : "unordered", children };
}

/** Null where the document has no text. */
export function fromEditorDocument({ content = [] }: JSONContent): Tree | null {
  const tree = readTree({ type: "root", children: content.map(fromEditorBlock) });
  return tree?.children.length ? tree : null;
}
