// The type of a field that is to be made from a column.
import { jsonIn } from "~/model/field-types/shared/cell-forms";

const measure = (units: string): RegExp => new RegExp(`^\\d[\\d.,]* ?(${units})$`, "i");

/** The first type whose sign every cell has. A number with a zero in front, or a very long one, is a code. */
const SIGNS: [type: string, sign: RegExp][] = [
  ["boolean", /^(true|false|yes|no)$/i],
  ["integer", /^(0|-?[1-9]\d{0,8})$/],
  ["decimal", /^-?(0|[1-9]\d{0,8})([.,]\d{1,9})?$/],
  ["color", /^#[\da-f]{6}$/i],
  ["date", /^\d{4}-\d\d-\d\d$/],
  ["date_time", /^\d{4}-\d\d-\d\d([ T]\d\d:\d\d\S*)?$/],
  ["url", /^https?:\/\/\S+$/],
  ["weight", measure("g|kg|oz|lbs?")],
  ["dimension", measure("mm|cm|m|in|ft|yd")],
  ["volume", measure("ml|cl|l")],
  ["money", /^([$€£] ?\d[\d.,]*|\d[\d.,]* ?(€|USD|EUR|GBP|CAD|AUD))$/],
  ["tags", /^\[("[^"|]*",? ?)+\]$/],
];

/** Is shown a column's cells one by one, so that they needn't all be in memory. */
export class TypeGuess {
  /** The first cell. */
  example = "";
  #signs = SIGNS;
  #isJson = true;
  #hasMarkup = false;
  #hasLines = false;

  add(text: string): void {
    this.example ||= text;
    this.#signs = this.#signs.filter(([, sign]) => sign.test(text));
    this.#isJson &&= jsonIn(text) !== undefined;
    this.#hasMarkup ||= /<\/(p|div|li|b|strong|em|h\d)>/i.test(text);
    this.#hasLines ||= text.includes("\n");
  }

  get type(): string {
    if (this.example === "") return "text";
    const other = this.#isJson ? "json" : this.#hasMarkup ? "html" : this.#hasLines ? "multiline" : "text";
    return this.#signs[0]?.[0] ?? other;
  }
}
