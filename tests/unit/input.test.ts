import { expect, test } from "vitest";
import { Invalid } from "~/model/field-types/contracts/contract";
import { checkCell } from "~/model/content/values/cells";
import { checkName, suggestName } from "~/model/base/names";
import { blankField } from "~/model/content/definitions/schema";
import { checkGlobal } from "~/model/content/shop/validate-definition";

function check(type: string, input: unknown, rules = {}) {
  const result = checkCell({ ...blankField(), type, rules }, input);
  return result instanceof Invalid ? { error: result.message } : result;
}

test.each([
  ["text", "   ", null],
  ["integer", " +007 ", "7"],
  ["integer", "-0", "0"],
  ["decimal", ".50", "0.5"],
  ["decimal", "9999999999999.999999999", "9999999999999.999999999"],
  ["color", "0af", "#00aaff"],
  ["url", " mailto:a@example.com ", "mailto:a@example.com"],
  ["date", "2028-02-29", "2028-02-29"],
])("%s takes %j as %j", (type, input, value) => {
  expect(check(type, input)).toEqual(value);
});

test.each([
  ["text", "a\nb", {}, "one line"],
  ["text", ["a"], {}, "as text"],
  ["text", "😀😀😀", { max: "2" }, "2 characters or fewer"],
  ["integer", "1.5", {}, "whole number"],
  ["integer", "9007199254740993", {}, "15 digits"],
  ["integer", "-1", { min: "0" }, "0 or more"],
  ["decimal", "1,5", {}, "dot for decimals"],
  ["decimal", "0.1234567891", {}, "9 digits"],
  ["decimal", "-0.5", { min: "-0.4" }, "-0.4 or more"],
  ["boolean", "yes", {}, "true or false"],
  ["selection", "XL", { choices: ["S"] }, "one of the choices"],
  ["url", "javascript:alert(1)", {}, "https://"],
  ["url", `https://example.com/${"a".repeat(2048)}`, {}, "2,048"],
  ["color", "blue", {}, "#1a7f5a"],
  ["date", "2026-02-30", {}, "date that exists"],
  ["date", "2026-07-02", { max: "2026-07-01" }, "or earlier"],
])("%s refuses bad input %# and says how to mend it", (type, input, rules, hint) => {
  expect(check(type, input, rules)).toEqual({ error: expect.stringContaining(hint) });
});

test.each([
  ["Crème brûlée's Größe", [], "creme_brulees_grosse"],
  ["Size", [], "field_size"],
  ["24h delivery", [], "field_24h_delivery"],
  ["FAQ", ["faq", "faq_2"], "faq_3"],
  ["送料", ["field"], "field_2"],
])("the label %s suggests a valid, free name", (label, taken, name) => {
  expect(suggestName(label, taken)).toBe(name);
});

test.each(["a", "a".repeat(65), "first", "last", "size", "has space", "a.b", "__proto__"])(
  "the name %s is refused",
  (name) => {
    expect(checkName(name)).toEqual(expect.any(String));
  },
);

test.each([
  [{ type: "integer", rules: { min: "5", max: "1" } }, "rules.max", "native"],
  [{ type: "integer", rules: { min: "5" }, default: "1" }, "default", "native"],
  [{ type: "selection" }, "rules.choices", "native"],
  [{ type: "selection", rules: { choices: ["S", " S"] } }, "rules.choices", "native"],
  [{ type: "boolean", default: true }, "default", "accentuate"],
  [{ type: "constructor" }, "type", "native"],
  [{ label: " " }, "label", "native"],
])("the definition %j has its error at %s", (details, path, syntax) => {
  const definition = { ...blankField(), name: "name", label: "Label", ...details };
  expect(Object.keys(checkGlobal(definition, undefined, { syntax, globals: [] }).errors)).toEqual([path]);
});
