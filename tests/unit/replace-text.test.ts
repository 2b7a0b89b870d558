import fc from "fast-check";
import { expect, test } from "vitest";
import { indexedForm, needleOf, rangesOf } from "~/features/search/phrase";
import { passagesIn, replaceIn } from "~/features/search/replace-text.server";
import { blankField } from "~/model/content/definitions/schema";
import { Invalid } from "~/model/field-types/contracts/contract";

function replace(type, value, find, text, details = {}) {
  const result = replaceIn({ ...blankField(), type, ...details }, value, { phrase: { text: find }, text });
  return result instanceof Invalid ? `Left: ${result.message}` : result;
}

const found = (passage, text, options = {}) =>
  rangesOf(passage, { text, ...options }).map((range) => passage.slice(...range));

test("a phrase is found whatever its case, quotes, spaces or encoding, and never within a character", () => {
  expect(found("30 Days, 30\u00a0 days, 130 days", "30 days")).toEqual(["30 Days", "30\u00a0 days", "30 days"]);
  expect(found("30 Days, 130 days", "30 days", { wholeWords: true })).toEqual(["30 Days"]);
  expect(found("Tea, tea", "Tea", { matchCase: true })).toEqual(["Tea"]);
  expect(found("It’s cafe\u0301", "it's CAFÉ")).toEqual(["It’s cafe\u0301"]);
  expect(found("Straße", "STRASSE")).toEqual(["Straße"]);
  expect(found("Maß", "mas")).toEqual([]);
  expect(found("30日以内に返品", "以内", { wholeWords: true })).toEqual(["以内"]);
});

test("the index holds whatever is found", () => {
  const text = fc.string({ unit: fc.constantFrom(..."aAb 1-’'é日İß\n\u00a0\u0301\u00ad"), maxLength: 12 });
  fc.assert(
    fc.property(text, text, fc.nat(8), fc.boolean(), fc.boolean(), (a, b, cut, matchCase, wholeWords) => {
      const phrase = { text: (a + b).slice(cut, cut + 4), matchCase, wholeWords };
      if (rangesOf(a + b, phrase).length > 0) expect(indexedForm(a + b, matchCase)).toContain(needleOf(phrase));
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ["html", '<p class="days">In <b>30</b> days</p>', "30 days", "60 weeks", '<p class="days">In <b>60</b> weeks</p>'],
  [
    "html",
    '<a href="/30-days" title="days">30 days</a>',
    "days",
    "<weeks>",
    '<a href="/30-days" title="days">30 &lt;weeks&gt;</a>',
  ],
  ["html", "<p>Salt &amp; pepper</p>", "salt & pepper", "Oil & herbs", "<p>Oil &amp; herbs</p>"],
  ["markdown", "In **30** days, [days](/days)", "days", "*weeks*", "In **30** \\*weeks\\*, [\\*weeks\\*](/days)"],
  ["markdown", "- Ships in **30** days", "in 30 days", "soon", "- Ships soon"],
  ["markdown", "# 30 days\nsnake_case, 30\ndays", "30 days", "60 days", "# 60 days\nsnake_case, 60\ndays"],
  ["text", "See www.example.com/tea for tea", "tea", "coffee", "See www.example.com/tea for coffee"],
  [
    "json",
    '{\n  "tea": [\n    "tea",\n    1\n  ]\n}',
    "tea",
    'a "b"',
    '{\n  "tea": [\n    "a \\"b\\"",\n    1\n  ]\n}',
  ],
])("in %s, %j changes only in its words", (type, source, find, text, expected) => {
  const result = replace(type, type === "markdown" ? { markdown: source, html: "" } : source, find, text);
  expect(result.markdown ?? result).toBe(expected);
});

test("rich text, links, tables and tags keep their structure", () => {
  const text = (value, bold) => ({ type: "text", value, ...(bold && { bold }) });
  const tree = (days, label) => ({
    type: "root",
    children: [
      {
        type: "paragraph",
        children: [
          text("In "),
          text(days, true),
          text(" days "),
          { type: "link", url: "https://a.example/30", children: [text(label)] },
        ],
      },
    ],
  });
  expect(replace("rich_text", tree("30", "30 days"), "30 days", "60 days")).toEqual(tree("60", "60 days"));
  expect(replace("rich_text", tree("30", "more"), "more", "")).toBe("Left: A link would lose all of its text.");
  expect(replace("link", { text: "Tea", url: "https://a.example/tea" }, "tea", "Chai")).toEqual({
    text: "Chai",
    url: "https://a.example/tea",
  });
  expect(replace("table", { header: ["Tea", "g"], rows: [["tea", "2"]] }, "tea", "Chai")).toEqual({
    header: ["Chai", "g"],
    rows: [["Chai", "2"]],
  });
  expect(replace("tags", ["green tea", "bio"], "tea", "chai")).toEqual(["green chai", "bio"]);
});

test("markup is no text, and a phrase doesn't run from one paragraph into the next", () => {
  expect(passagesIn("html", '<p style="x">a<!-- b --><i>c</i></p><style>p{}</style><p>d</p>')).toEqual(["ac", "d"]);
  expect(
    passagesIn("markdown", { markdown: "1. a [b](c)\n2. `d`\n\n[e]: f", html: "" }).map((line) => line.trim()),
  ).toEqual(["a b", "d"]);
});

test("what would break a rule or the formatting is left alone, and an embed stays", () => {
  expect(replace("text", "tea", "tea", "oolong", { rules: { max: "4" } })).toMatch(/^Left: .*4/);
  expect(replace("selection", "Tea", "tea", "Chai", { rules: { choices: ["Tea"] } })).toBe(
    "Left: Pick one of the choices.",
  );
  expect(replace("text", "tea", "tea", "", { required: true })).toMatch(/^Left: .*required/);
  expect(replace("text", "https://a.example/tea", "tea", "x")).toMatch(/^Left: .*web address/);
  expect(replace("html", '<p>tea</p><iframe src="https://a.example"></iframe>', "tea", "x")).toBe(
    '<p>x</p><iframe src="https://a.example"></iframe>',
  );
  expect(replace("markdown", { markdown: "**green tea** now", html: "" }, "tea", "")).toMatch(/^Left: .*formatting/);
});
