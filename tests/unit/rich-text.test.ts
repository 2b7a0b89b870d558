import fc from "fast-check";
import { expect, test } from "vitest";
import { fromEditorDocument, toEditorBlocks } from "~/model/field-types/rich_text/editor-document";
import { htmlToTree } from "~/model/field-types/rich_text/from-html";
import { treeToHtml } from "~/model/field-types/rich_text/to-html";
import { readTree } from "~/model/field-types/rich_text/tree";
import { normaliseValue } from "../../sandbox/metafields/value-types.ts";
import { richText } from "../support/field-values";
import { sandboxShop, SEED } from "../support/memory-shop";

const paragraph = (...children) => ({ type: "root", children: [{ type: "paragraph", children }] });

test("both marks stay, lines break, and text is escaped", () => {
  const tree = paragraph({ type: "text", value: "a\nb & <c>", bold: true, italic: true });
  expect(treeToHtml(tree)).toBe("<p><strong><em>a<br>b &amp; &lt;c&gt;</em></strong></p>");
});

test.each([
  ["javascript:alert(1)", "<p>x</p>"],
  ["java\tscript:alert(1)", "<p>x</p>"],
  ["data:text/html,a", "<p>x</p>"],
  ['/a"onclick="b', '<p><a href="/a&quot;onclick=&quot;b">x</a></p>'],
])("a link to %s runs nothing", (url, html) => {
  expect(treeToHtml(readTree(paragraph({ type: "link", url, children: [{ type: "text", value: "x" }] })))).toBe(html);
});

test.each([
  [
    "loose <b>text</b><div>one<div>two</div>three</div>",
    "<p>loose <strong>text</strong></p><p>one</p><p>two</p><p>three</p>",
    [],
  ],
  ["<p><b>a<i>b</b>c</i><p>d", "<p><strong>a</strong><strong><em>b</em></strong><em>c</em></p><p>d</p>", []],
  ["<h2>\n  A\n  <span> b </span></h2><p> </p><p>c<br> d<br></p>", "<h2>A b</h2><p>c<br>d</p>", []],
  [
    '<b style="font-weight:normal"><p>a <span style="font-weight:700">b</span></p></b>',
    "<p>a <strong>b</strong></p>",
    [],
  ],
  ["<ol><li><p>a</p><ul><li>b</ul><li>c</ol>", "<ol><li>a<br>– b</li><li>c</li></ol>", ["nesting of lists"]],
  ["<table><tr><td>S<td>92<tr><td>M<td>100</table>", "<p>S · 92</p><p>M · 100</p>", ["table layout"]],
  [
    "<style>a{}</style>a<img src=x onerror=b><script>c</script><u>d</u>",
    "<p>ad</p>",
    ["images", "scripts", "formatting other than bold and italic"],
  ],
  [
    '<a href="https://a.example" onclick="b">c <b>d</b></a><a href="javascript:e">f</a>',
    '<p><a href="https://a.example">c <strong>d</strong></a>f</p>',
    [expect.stringContaining("links")],
  ],
  [`${"<span>".repeat(5000)}deep`, "", ["content nested too deeply"]],
])("HTML %# is repaired, and what is dropped is named", (html, repaired, dropped) => {
  const converted = htmlToTree(html);
  expect([treeToHtml(converted.tree), converted.dropped]).toEqual([repaired, dropped]);
});

test("any soup of tags gives a tree that Shopify takes, with all its words in order", () => {
  const tags = ["p", "div", "b", "i", "ul", "ol", "li", "h2", "br", "span", "a href=/a", "blockquote"].flatMap(
    (tag) => [`<${tag}>`, `</${tag}>`],
  );
  const property = fc.property(
    fc.array(fc.constantFrom(...tags, " ", "x", "y", "z"), { maxLength: 60, size: "max" }),
    (pieces) => {
      const { tree } = htmlToTree(pieces.join(""));
      expect(normaliseValue("rich_text_field", JSON.stringify(tree), sandboxShop)).toBeDefined();
      // A list's numbers and dashes may be typed out between them.
      expect(treeToHtml(tree).replaceAll(/<[^>]*>|\s|\d+\.|–/g, "")).toBe(
        pieces.filter((piece) => /^[xyz]$/.test(piece)).join(""),
      );
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 500 });
});

test("a tree passes through the editor's document unchanged", () => {
  const property = fc.property(richText.map(readTree), (tree) => {
    expect(fromEditorDocument({ content: toEditorBlocks(tree) })).toEqual(tree);
  });
  fc.assert(property, { seed: SEED });
});
