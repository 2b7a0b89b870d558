import { parseFragment, type DefaultTreeAdapterTypes as Html } from "parse5";
import { attribute, declarationsIn, elementsIn } from "./html-nodes";
import { rebuildWordLists } from "./word-lists";

export interface Emphasis {
  bold?: boolean;
  italic?: boolean;
}

/** What a style says of either. Nothing where it leaves that to what stands around it. */
export function emphasisIn(style: string): Emphasis {
  const emphasis: Emphasis = {};
  for (const [property, value] of declarationsIn(style)) {
    if (/^(inherit|unset|revert|var\(|$)/.test(value)) continue;
    const isBold = /(^|\s)(bold|bolder|[6-9]00)(\s|$)/.test(value);
    const isItalic = /(^|\s)(italic|oblique)/.test(value);
    // The shorthand would also switch them off, but editors use it around text that keeps its tag's.
    if (property === "font-weight" || (property === "font" && isBold)) emphasis.bold = isBold;
    if (property === "font-style" || (property === "font" && isItalic)) emphasis.italic = isItalic;
  }
  return emphasis;
}

/** By selector, such as `.c1` or `span.s1`. */
function emphasisRules(elements: Html.Element[]): Map<string, Emphasis> {
  const rules = new Map<string, Emphasis>();
  const sheets = elements.filter(({ tagName }) => tagName === "style").flatMap(({ childNodes }) => childNodes);
  for (const sheet of sheets) {
    const css = "value" in sheet ? sheet.value.replaceAll(/<!--|-->|\/\*[^*]*\*\//g, "") : "";
    for (const rule of css.split("}")) {
      const [selectors = "", style = ""] = rule.split("{");
      const emphasis = emphasisIn(style);
      for (const selector of selectors.split(",").map((text) => text.trim()))
        rules.set(selector, { ...rules.get(selector), ...emphasis });
    }
  }
  return rules;
}

/** Pages and Google Docs mark bold and italic by class, which means nothing once the style sheet is gone. */
function inlineEmphasis(element: Html.Element, rules: Map<string, Emphasis>): void {
  const names = attribute(element, "class").split(/\s+/);
  const { bold, italic } = [...names.map((name) => `.${name}`), ...names.map((name) => `${element.tagName}.${name}`)]
    .map((selector) => rules.get(selector))
    .reduce<Emphasis>((all, own) => ({ ...all, ...own }), {});
  if (bold === undefined && italic === undefined) return;
  const style = [
    bold !== undefined && `font-weight:${bold ? "bold" : "normal"}`,
    italic !== undefined && `font-style:${italic ? "italic" : "normal"}`,
    attribute(element, "style"),
  ];
  element.attrs = [
    ...element.attrs.filter(({ name }) => name !== "style"),
    { name: "style", value: style.filter(Boolean).join(";") },
  ];
}

/** HTML from any editor, with its lists as lists and its bold and italic on the elements themselves. */
export function parseHtml(source: string): Html.DocumentFragment {
  const fragment = parseFragment(source);
  const elements = elementsIn(fragment);
  const rules = emphasisRules(elements);
  if (rules.size > 0) for (const element of elements) inlineEmphasis(element, rules);
  if (/mso-?list/i.test(source)) for (const parent of [fragment, ...elements]) rebuildWordLists(parent);
  return fragment;
}
