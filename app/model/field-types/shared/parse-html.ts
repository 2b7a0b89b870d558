import { parseFragment, type DefaultTreeAdapterTypes as Html } from "parse5";
import { attribute, declarationsIn, elementsIn } from "./html-nodes";
import { rebuildWordLists } from "./word-lists";

const MEANINGFUL =
  /^(text-decoration(-line)?:.*line-through|(vertical-align|font-variant-position):(su|[-.\d])|list-style-type:(lower|upper)|mso-ignore:)/;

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

/** The declarations that change what a text means, and not only how it looks. By property. */
function meaningIn(style: string): Record<string, string> {
  const { bold, italic } = emphasisIn(style);
  return {
    ...(bold !== undefined && { "font-weight": bold ? "bold" : "normal" }),
    ...(italic !== undefined && { "font-style": italic ? "italic" : "normal" }),
    ...Object.fromEntries(declarationsIn(style).filter((declaration) => MEANINGFUL.test(declaration.join(":")))),
  };
}

type Rules = Map<string, Record<string, string>>;

/** By selector, such as `.c1` or `span.s1`. */
function rulesIn(elements: Html.Element[]): Rules {
  const rules: Rules = new Map();
  const sheets = elements.filter(({ tagName }) => tagName === "style").flatMap(({ childNodes }) => childNodes);
  for (const sheet of sheets) {
    const css = "value" in sheet ? sheet.value.replaceAll(/<!--|-->|\/\*[^*]*\*\//g, "") : "";
    for (const rule of css.split("}")) {
      const [selectors = "", style = ""] = rule.split("{");
      const meaning = meaningIn(style);
      for (const selector of selectors.split(",").map((text) => text.trim()))
        rules.set(selector, { ...rules.get(selector), ...meaning });
    }
  }
  return rules;
}

/** Excel, Pages and Google Docs mark text by class, which means nothing once the style sheet is gone. */
function inlineRules(element: Html.Element, rules: Rules): void {
  const names = attribute(element, "class").split(/\s+/);
  const meaning = [...names.map((name) => `.${name}`), ...names.map((name) => `${element.tagName}.${name}`)]
    .map((selector) => rules.get(selector))
    .reduce<Record<string, string>>((all, own) => ({ ...all, ...own }), {});
  const declarations = Object.entries(meaning).map((declaration) => declaration.join(":"));
  if (declarations.length === 0) return;
  element.attrs = [
    ...element.attrs.filter(({ name }) => name !== "style"),
    { name: "style", value: [...declarations, attribute(element, "style")].filter(Boolean).join(";") },
  ];
}

/** HTML from any editor, with its lists as lists and its marks on the elements themselves. */
export function parseHtml(source: string): Html.DocumentFragment {
  const fragment = parseFragment(source);
  const elements = elementsIn(fragment);
  const rules = rulesIn(elements);
  if (rules.size > 0) for (const element of elements) inlineRules(element, rules);
  if (/mso-?list/i.test(source)) for (const parent of [fragment, ...elements]) rebuildWordLists(parent);
  return fragment;
}
