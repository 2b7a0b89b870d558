import type { DefaultTreeAdapterTypes as Html } from "parse5";

const UNSEEN = new Set("head title meta link style template noscript xml".split(" "));
/** Browsers allow 512 levels. What walks a tree by recursion stops here. */
export const MAX_DEPTH = 200;

export function attribute(element: Html.Element, name: string): string {
  return element.attrs.find((candidate) => candidate.name === name)?.value.trim() ?? "";
}

/** In their order, in lower case. */
export function declarationsIn(style: string): [property: string, value: string][] {
  return style
    .toLowerCase()
    .split(";")
    .map((declaration) => {
      const [property = "", value = ""] = declaration.replace("!important", "").split(":");
      return [property.trim(), value.trim()];
    });
}

export function styleOf(element: Html.Element, property: string): string | undefined {
  return declarationsIn(attribute(element, "style")).findLast(([name]) => name === property)?.[1];
}

export function isUnseen(element: Html.Element): boolean {
  return (
    UNSEEN.has(element.tagName) ||
    styleOf(element, "display") === "none" ||
    // LibreOffice types out the bullets and numbers of a list, and hides the list's own.
    (styleOf(element, "float") === "left" && attribute(element, "class").endsWith("_20_Symbols")) ||
    element.attrs.some(({ name }) => name === "hidden")
  );
}

/** In the document's order. */
export function elementsIn(parent: Html.ParentNode, depth = 0): Html.Element[] {
  return parent.childNodes.flatMap((node) =>
    "tagName" in node && depth < MAX_DEPTH ? [node, ...elementsIn(node, depth + 1)] : [],
  );
}

export function endsLine({ tagName }: Html.Element): boolean {
  return /^(br|p|div|li|t[dh]|caption|h[1-6])$/.test(tagName);
}

/** What a reader sees of it, with `lineEnd` wherever a line ends. */
export function textIn(node: Html.ChildNode, depth = 0, lineEnd = " "): string {
  if ("value" in node) return node.value;
  if (!("tagName" in node) || depth > MAX_DEPTH || isUnseen(node) || node.tagName === "script") return "";
  const text = node.childNodes.map((child) => textIn(child, depth + 1, lineEnd)).join("");
  return endsLine(node) ? lineEnd + text + lineEnd : text;
}
