import { defaultTreeAdapter as dom, html, type DefaultTreeAdapterTypes as Html } from "parse5";
import { attribute, elementsIn, MAX_DEPTH, styleOf, textIn } from "./html-nodes";
import { TYPED_NUMBER } from "./list-numbers";

const BULLET = /^[·•§o\uf0b7\uf0a7-]\s+/;
const NUMBER = /^\(?(\d+(\.\d+)*|[a-z]|[ivxlc]+)[.)](\s+|$)|^\d+(\.\d+)*$/i;

// Word's bullets are single characters, often letters in a symbol font.
const isBullet = (marker: string): boolean => /^\D?$/u.test(marker);

const create = (tagName: string): Html.Element => dom.createElement(tagName, html.NS.HTML, []);

function textNodesIn({ childNodes }: Html.Element, depth = 0): Html.TextNode[] {
  return childNodes.flatMap((node) =>
    "value" in node ? node : "tagName" in node && depth < MAX_DEPTH ? textNodesIn(node, depth + 1) : [],
  );
}

/** Removes the bullet or the number that Word has typed out, and gives it. */
function takeMarker(paragraph: Html.Element): string {
  const comments = paragraph.childNodes.map((node) => ("data" in node ? node.data : ""));
  const start = comments.indexOf("[if !supportLists]");
  const marked =
    start >= 0
      ? paragraph.childNodes.slice(start, comments.indexOf("[endif]", start) + 1)
      : elementsIn(paragraph).filter((element) => styleOf(element, "mso-list") === "ignore");
  for (const node of marked) dom.detachNode(node);
  if (marked.length > 0) return marked.map((node) => textIn(node)).join("");

  // An editor that it was once pasted into has stripped both of Word's signs.
  const texts = textNodesIn(paragraph);
  const shown = texts.map(({ value }) => value).join("");
  const marker = (BULLET.exec(shown.trimStart()) ?? NUMBER.exec(shown.trimStart()))?.[0] ?? "";
  let left = shown.indexOf(marker) + marker.length;
  for (const text of texts) {
    const { length } = text.value;
    text.value = text.value.slice(left);
    left = Math.max(0, left - length);
  }
  return marker;
}

/** A number that isn't the item's place, such as `b)`, `1.2` or a `4.` after a paragraph, stays typed out. */
function keepNumber(item: Html.Element, marker: string, place: number): void {
  if (marker.replace(/[.)]$/, "") === String(place)) return;
  item.attrs.push({ name: TYPED_NUMBER, value: "true" }, { name: "style", value: "list-style-type:none" });
  dom.insertText(item, `${marker} `);
}

function levelOf(node: Html.ChildNode): number | undefined {
  if (!("tagName" in node) || !/^(p|div)$/.test(node.tagName)) return undefined;
  const level = /level(\d)/.exec(styleOf(node, "mso-list") ?? "")?.[1];
  if (level) return Number(level);
  const text = /^MsoList/i.test(attribute(node, "class")) ? textIn(node).trim() : "";
  return BULLET.test(text) || NUMBER.test(text) ? 1 : undefined;
}

/** Word writes a list as paragraphs that only look like one. This makes real lists of those among `parent`'s children. */
export function rebuildWordLists(parent: Html.ParentNode): void {
  const children = parent.childNodes;
  let open: Html.Element[] = [];
  parent.childNodes = [];
  for (const node of children) {
    const level = levelOf(node);
    if (!level || !("tagName" in node)) {
      if ("tagName" in node || textIn(node).trim() !== "") open = [];
      dom.appendChild(parent, node);
      continue;
    }
    const marker = takeMarker(node).trim();
    const kind = isBullet(marker) ? "ul" : "ol";
    open = open.slice(0, open[level - 1]?.tagName === kind ? level : level - 1);
    if (open.length < level) {
      const begun = create(kind);
      dom.appendChild((open.at(-1)?.childNodes.at(-1) as Html.Element | undefined) ?? parent, begun);
      while (open.length < level) open.push(begun);
    }
    const list = open[level - 1] ?? parent;
    const item = create("li");
    if (kind === "ol") keepNumber(item, marker, list.childNodes.length + 1);
    for (const child of node.childNodes) dom.appendChild(item, child);
    dom.appendChild(list, item);
  }
}
