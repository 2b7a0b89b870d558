import { parseFragment, type DefaultTreeAdapterTypes as Html } from "parse5";
import {
  isSafeLink,
  readTree,
  textNode,
  tidyInlines,
  type Block,
  type Inline,
  type Link,
  type Text,
  type Tree,
} from "./tree";

export interface Converted {
  tree: Tree;
  /** What rich text can't hold, in the merchant's words. */
  dropped: string[];
}

interface Context {
  bold?: boolean;
  italic?: boolean;
  link?: Omit<Link, "children">;
  level?: number;
  list?: Extract<Block, { type: "list" }>;
  keepsBreaks?: boolean;
  depth: number;
}

const words = (text: string): Set<string> => new Set(text.split(" "));
const BLOCKS = words(
  "p div section article aside header footer main nav blockquote pre figure figcaption address li dl dt dd table tr caption hr details summary",
);
const UNSEEN = words("head title meta link style template noscript");
const LOST: [Set<string>, string][] = [
  [words("img picture svg canvas"), "images"],
  [words("video audio iframe object embed"), "videos and embeds"],
  [words("script"), "scripts"],
  [words("input select textarea button"), "form controls"],
];
const FLATTENED: [Set<string>, string][] = [
  [words("table"), "table layout"],
  [words("u s strike del sub sup code pre mark font blockquote hr"), "formatting other than bold and italic"],
];
const MAX_DEPTH = 200;

function attribute(element: Html.Element, name: string): string {
  return element.attrs.find((candidate) => candidate.name === name)?.value.trim() ?? "";
}

/** Google Docs wraps everything in a `<b>` that its style switches off, and marks bold text by style alone. */
function marksOf(element: Html.Element, outer: Context): Pick<Context, "bold" | "italic"> {
  const style = attribute(element, "style");
  const [weight, slant] = [/font-weight:\s*(\w+)/i, /font-style:\s*(\w+)/i].map((pattern) => pattern.exec(style)?.[1]);
  return {
    bold: weight ? /^(bold|[6-9]00)/i.test(weight) : outer.bold === true || /^(b|strong|th)$/.test(element.tagName),
    italic: slant ? /^(italic|oblique)/i.test(slant) : outer.italic === true || /^(i|em)$/.test(element.tagName),
  };
}

class TreeBuilder {
  readonly blocks: Block[] = [];
  readonly dropped = new Set<string>();
  #line: { text: Text; link: Context["link"] }[] = [];

  /** Loose text becomes a block of the kind that it stands in. */
  endLine({ level, list }: Context): void {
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
    if (list && this.blocks.at(-1) !== list) this.blocks.push(list);
    if (list) list.children.push({ type: "list-item", children });
    else this.blocks.push(level ? { type: "heading", level, children } : { type: "paragraph", children });
  }

  visit(node: Html.ChildNode, context: Context): void {
    if ("value" in node)
      this.#addText(context.keepsBreaks ? node.value : node.value.replaceAll(/[ \t\r\n\f]+/g, " "), context);
    if (!("tagName" in node) || UNSEEN.has(node.tagName)) return;
    const lost =
      context.depth > MAX_DEPTH ? "content nested too deeply" : LOST.find(([tags]) => tags.has(node.tagName))?.[1];
    if (lost) this.dropped.add(lost);
    else if (node.tagName === "br") this.#addText("\n", context);
    else this.#visitElement(node, context);
  }

  #addText(value: string, context: Context): void {
    const before = this.#line.at(-1)?.text.value;
    const text =
      before === undefined ? value.replace(/^[ \n]+/, "") : /[ \n]$/.test(before) ? value.replace(/^ /, "") : value;
    if (text) this.#line.push({ text: textNode(text, context), link: context.link });
  }

  #contextIn(element: Html.Element, outer: Context): Context {
    const { tagName } = element;
    const inner = {
      ...outer,
      ...marksOf(element, outer),
      depth: outer.depth + 1,
      keepsBreaks: outer.keepsBreaks === true || tagName === "pre",
    };
    if (/^h[1-6]$/.test(tagName)) inner.level = Number(tagName[1]);
    if (tagName === "ul" || tagName === "ol") {
      if (outer.list) this.dropped.add("nesting of lists");
      inner.list ??= { type: "list", listType: tagName === "ol" ? "ordered" : "unordered", children: [] };
    }
    const url = tagName === "a" ? attribute(element, "href") : "";
    const title = attribute(element, "title");
    if (isSafeLink(url))
      inner.link = {
        type: "link",
        url,
        ...(title && { title }),
        ...(attribute(element, "target") === "_blank" && { target: "_blank" }),
      };
    else if (url) this.dropped.add("links that aren't web, mail or phone addresses");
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
  for (const node of parseFragment(html).childNodes) builder.visit(node, { depth: 0 });
  builder.endLine({ depth: 0 });
  const empty: Tree = { type: "root", children: [] };
  return { tree: readTree({ ...empty, children: builder.blocks }) ?? empty, dropped: [...builder.dropped] };
}
