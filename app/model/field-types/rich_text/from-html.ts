import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { attribute, isUnseen, MAX_DEPTH } from "../shared/html-nodes";
import { numbersIn } from "../shared/list-numbers";
import { emphasisIn, parseHtml } from "../shared/parse-html";
import { readLink } from "../shared/read-link";
import { spellMarks } from "../shared/spell-marks";
import { keepingNumbers, withMarker } from "./numbered-lists";
import {
  readTree,
  textNode,
  tidyInlines,
  type Block,
  type Inline,
  type Link,
  type ListItem,
  type Text,
  type Tree,
} from "./tree";

export interface Converted {
  tree: Tree;
  /** What rich text can't hold, in the merchant's words. */
  dropped: string[];
  /** Those of them that would have run a script. */
  dangerous: string[];
}

interface Context {
  bold?: boolean;
  italic?: boolean;
  link?: Omit<Link, "children">;
  level?: number;
  list?: Extract<Block, { type: "list" }>;
  /** The list item that it stands in. Its paragraphs become its lines. */
  item?: Html.Element;
  /** How many lists it stands in. */
  listDepth: number;
  keepsBreaks?: boolean;
  depth: number;
}

const words = (text: string): Set<string> => new Set(text.split(" "));
const BLOCKS = words(
  "p div section article aside header footer main nav center blockquote pre figure figcaption address li dl dt dd table tr caption hr details summary",
);
const NESTED_INDENT = "\u00a0".repeat(4);
const SCRIPTS = "scripts";
const SCRIPT_LINKS = "links that run a script";
const LOST: [Set<string>, string][] = [
  [words("img picture svg canvas"), "images"],
  [words("video audio iframe object embed"), "videos and embeds"],
  [words("script"), SCRIPTS],
  [words("input select textarea button"), "form controls"],
];
const FLATTENED: [Set<string>, string][] = [
  [words("table"), "table layout"],
  [words("u code pre mark blockquote hr"), "formatting other than bold and italic"],
];

const isHeading = ({ tagName }: Html.Element): boolean => /^h[1-6]$/.test(tagName);

/** Google Docs wraps everything in a `<b>` that its style switches off, and marks bold text by style alone. */
function marksOf(element: Html.Element, outer: Context): Pick<Context, "bold" | "italic"> {
  const { bold, italic } = emphasisIn(attribute(element, "style"));
  return {
    // A heading is bold by itself.
    bold: (isHeading(element) ? undefined : bold) ?? (outer.bold === true || /^(b|strong|th)$/.test(element.tagName)),
    italic: italic ?? (outer.italic === true || /^(i|em|cite)$/.test(element.tagName)),
  };
}

/** Where a link is meant to lead. Google Docs sends its links through a redirect. */
function addressOf(element: Html.Element): string {
  const href = attribute(element, "href");
  const redirected = href.startsWith("https://www.google.com/url?") && URL.parse(href)?.searchParams.get("q");
  return redirected || href;
}

class TreeBuilder {
  readonly blocks: Block[] = [];
  readonly dropped = new Set<string>();
  #line: { text: Text; link: Context["link"] }[] = [];

  /** What is shown before each item of a numbered list. */
  readonly #numbers = new Map<Html.Element, string>();
  readonly itemNumbers = new Map<ListItem, string | undefined>();
  readonly #begunItems = new Set<Html.Element>();

  /** Loose text becomes a block of the kind that it stands in. */
  endLine(context: Context): void {
    const { level, list } = context;
    for (
      let last = this.#line.at(-1);
      last && !(last.text.value = last.text.value.replace(/[ \n]+$/, ""));
      last = this.#line.at(-1)
    )
      this.#line.pop();
    const children = tidyInlines(
      this.#line.map(({ text, link }): Inline => (link ? { ...link, children: [text] } : text)),
    );
    this.#line = [];
    if (children.length === 0) return;
    if (list) this.#addToList(list, children, context);
    else this.blocks.push(level ? { type: "heading", level, children } : { type: "paragraph", children });
  }

  /** A nested item becomes a line of the item above it, so that the outer list keeps its numbers. */
  #addToList(list: NonNullable<Context["list"]>, line: Inline[], { item, listDepth }: Context): void {
    if (this.blocks.at(-1) !== list) this.blocks.push(list);
    const isBegun = item !== undefined && this.#begunItems.has(item);
    const number = item && this.#numbers.get(item);
    const last = list.children.at(-1);
    if (item) this.#begunItems.add(item);
    if (last && (isBegun || listDepth > 1)) {
      const indent = NESTED_INDENT.repeat(Math.max(0, listDepth - 2));
      last.children.push(textNode(`\n${indent}`, {}), ...withMarker(isBegun ? "" : (number ?? "–"), line));
    } else {
      const added: ListItem = { type: "list-item", children: line };
      list.children.push(added);
      this.itemNumbers.set(added, number);
    }
  }

  visit(node: Html.ChildNode, context: Context): void {
    if ("value" in node)
      this.#addText(context.keepsBreaks ? node.value : node.value.replaceAll(/[ \t\r\n\f]+/g, " "), context);
    if (!("tagName" in node) || isUnseen(node)) return;
    const lost =
      context.depth > MAX_DEPTH ? "content nested too deeply" : LOST.find(([tags]) => tags.has(node.tagName))?.[1];
    if (lost) this.dropped.add(lost);
    else if (node.tagName === "br") this.#addText("\n", context);
    else if (attribute(node, "class") === "Apple-converted-space") this.#addText(" ", context);
    else this.#visitElement(node, context);
  }

  #addText(value: string, context: Context): void {
    const before = this.#line.at(-1)?.text.value;
    const text =
      before === undefined ? value.replace(/^[ \n]+/, "") : /[ \n]$/.test(before) ? value.replace(/^ /, "") : value;
    if (text) this.#line.push({ text: textNode(text, context), link: context.link });
  }

  /** An item without a list continues the one before it, and so does a list that counts on, or one of Word for the web. */
  #listFor(element: Html.Element): Context["list"] {
    const listType = element.tagName === "ol" ? "ordered" : "unordered";
    const last = this.blocks.at(-1);
    const continues =
      element.tagName === "li" ||
      Number(attribute(element, "start")) > 1 ||
      element.childNodes.some((child) => "tagName" in child && attribute(child, "data-listid") !== "");
    return continues && last?.type === "list" && last.listType === listType
      ? last
      : { type: "list", listType, children: [] };
  }

  #contextIn(element: Html.Element, outer: Context): Context {
    const { tagName } = element;
    const inner = {
      ...outer,
      ...marksOf(element, outer),
      depth: outer.depth + 1,
      keepsBreaks: outer.keepsBreaks === true || tagName === "pre",
    };
    if (isHeading(element)) inner.level = Number(tagName[1]);
    if (attribute(element, "role") === "heading") inner.level = Number(attribute(element, "aria-level")) || 2;
    if (/^[uo]l$/.test(tagName)) inner.listDepth += 1;
    if (inner.listDepth > 1) this.dropped.add("nesting of lists");
    if (tagName === "ol") for (const [item, number] of numbersIn(element)) this.#numbers.set(item, number);
    if (/^([uo]l|li)$/.test(tagName)) inner.list ??= this.#listFor(element);
    if (tagName === "li") inner.item = element;

    const href = tagName === "a" ? addressOf(element) : "";
    const url = readLink(href);
    const title = attribute(element, "title");
    if (typeof url === "string")
      inner.link = {
        type: "link",
        url,
        ...(title && { title }),
        ...(attribute(element, "target") === "_blank" && { target: "_blank" }),
      };
    else if (/^(java|vb)script:$/.test(URL.parse(href)?.protocol ?? "")) this.dropped.add(SCRIPT_LINKS);
    else if (href) this.dropped.add("links that aren't web, mail or phone addresses");
    return inner;
  }

  #visitElement(element: Html.Element, outer: Context): void {
    const { tagName } = element;
    const flattened = FLATTENED.find(([tags]) => tags.has(tagName))?.[1];
    if (flattened) this.dropped.add(flattened);
    const isBlock = BLOCKS.has(tagName) || /^(h[1-6]|ul|ol)$/.test(tagName);
    if (isBlock) this.endLine(outer);
    if (/^t[dh]$/.test(tagName) && this.#line.length > 0) this.#addText(" · ", outer);
    const inner = this.#contextIn(element, outer);
    for (const child of element.childNodes) this.visit(child, inner);
    if (isBlock) this.endLine(inner);
  }
}

/** Any HTML, however broken, as the nearest tree that Shopify accepts. */
export function htmlToTree(html: string): Converted {
  const builder = new TreeBuilder();
  const fragment = parseHtml(html);
  const unspelled = spellMarks(fragment);
  const outermost: Context = { depth: 0, listDepth: 0 };
  for (const node of fragment.childNodes) builder.visit(node, outermost);
  builder.endLine(outermost);
  const children = builder.blocks.flatMap((block) => keepingNumbers(block, builder.itemNumbers));
  const empty: Tree = { type: "root", children: [] };
  const dropped = [...unspelled, ...builder.dropped];
  return {
    tree: readTree({ ...empty, children }) ?? empty,
    dropped,
    dangerous: dropped.filter((name) => name === SCRIPTS || name === SCRIPT_LINKS),
  };
}
