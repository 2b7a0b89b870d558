import fc from "fast-check";

const filled = (text: fc.Arbitrary<string>) => text.filter((value) => value.trim() !== "");
const tricky = fc.constantFrom("true", "null", "0", "[1]", '{"a":1}', "a|b", "</script>", "{{ shop }}", " padded ");
const text = fc.oneof(filled(fc.string({ unit: "grapheme" })), tricky);
const digits = (min: number, max: number) => fc.stringMatching(new RegExp(`^\\d{${min},${max}}$`));
const decimal = fc
  .tuple(fc.constantFrom("", "-"), digits(1, 13), digits(0, 9))
  .map(([sign, whole, fraction]) => `${sign}${whole}.${fraction}`);
const date = fc.date({ min: new Date("1900-01-01"), max: new Date("2999-12-31"), noInvalidDate: true });

/** For every field type: what a merchant might validly enter, and the rules that the type needs. */
export const VALID_INPUTS: Record<string, { input: fc.Arbitrary<unknown>; rules?: object }> = {
  text: { input: text },
  multiline: { input: fc.array(text, { minLength: 1 }).map((lines) => lines.join("\n")) },
  integer: { input: fc.maxSafeInteger().map(String) },
  decimal: { input: decimal },
  boolean: { input: fc.boolean() },
  selection: { input: fc.constantFrom("S", "M", "X L"), rules: { choices: ["S", "M", "X L"] } },
  url: { input: fc.webUrl({ withQueryParameters: true }) },
  color: { input: fc.stringMatching(/^#[0-9a-fA-F]{6}$/) },
  date: { input: date.map((day) => day.toISOString().slice(0, 10)) },
};
