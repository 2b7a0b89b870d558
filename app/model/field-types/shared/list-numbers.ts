import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { attribute, isUnseen, styleOf } from "./html-nodes";

/** On an item whose text begins with its own number. */
export const TYPED_NUMBER = "data-typed-number";

const STYLE_OF_TYPE = new Map([
  ["a", "lower-alpha"],
  ["A", "upper-alpha"],
  ["i", "lower-roman"],
  ["I", "upper-roman"],
]);
const ROMAN_DIGITS = [
  ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"],
  ["", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx", "xc"],
] as const;

function inLetters(number: number): string {
  return number > 0 ? inLetters(Math.floor((number - 1) / 26)) + (((number - 1) % 26) + 10).toString(36) : "";
}

function inRoman(number: number): string {
  const [ones, tens] = ROMAN_DIGITS;
  return "c".repeat(number / 100) + (tens[Math.floor(number / 10) % 10] ?? "") + (ones[number % 10] ?? "");
}

function spell(number: number, style: string): string {
  const spellAs = /-(alpha|latin)/.test(style) ? inLetters : style.includes("-roman") ? inRoman : undefined;
  const text = spellAs && number > 0 && number < 400 ? spellAs(number) : String(number);
  return style.includes("upper-") ? text.toUpperCase() : text;
}

function numberStyleOf(element: Html.Element): string | undefined {
  const style = styleOf(element, "list-style-type") ?? styleOf(element, "list-style");
  return style ?? STYLE_OF_TYPE.get(attribute(element, "type"));
}

function numberAt(element: Html.Element, name: string): number | undefined {
  const number = Number.parseInt(attribute(element, name), 10);
  return Number.isSafeInteger(number) ? number : undefined;
}

/** What a browser shows before each item of an `ol`, such as `2.` or `b.`. Empty for an item that has it typed out. */
export function numbersIn(list: Html.Element): Map<Html.Element, string> {
  const items = list.childNodes.flatMap((node) =>
    "tagName" in node && node.tagName === "li" && !isUnseen(node) ? node : [],
  );
  const step = list.attrs.some(({ name }) => name === "reversed") ? -1 : 1;
  const listStyle = numberStyleOf(list) ?? "";
  let number = (numberAt(list, "start") ?? (step < 0 ? items.length : 1)) - step;
  return new Map(
    items.map((item) => {
      number = numberAt(item, "value") ?? number + step;
      return [item, attribute(item, TYPED_NUMBER) ? "" : `${spell(number, numberStyleOf(item) ?? listStyle)}.`];
    }),
  );
}
