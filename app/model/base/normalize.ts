// NFKC turns the two half-width voicing signs into marks.
const LONG_RUN_OF_MARKS = /[\p{M}\uff9e\uff9f]{31}/u;

/** Leaves alone a text with more marks in a row than any language has, since sorting them takes quadratic time. */
export function normalize(text: string, form: "NFC" | "NFKC" | "NFKD"): string {
  return LONG_RUN_OF_MARKS.test(text) ? text : text.normalize(form);
}
