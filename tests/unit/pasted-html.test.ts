import { readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import html from "~/model/field-types/html/server";
import { htmlToTree } from "~/model/field-types/rich_text/from-html";
import { pastedSource } from "~/model/field-types/rich_text/pasted-source";
import { treeToHtml } from "~/model/field-types/rich_text/to-html";
import { parseClipboard } from "~/model/field-types/table/paste";

const fixture = (name: string) => readFileSync(`tests/fixtures/imports/${name}`, "utf8");
const wordItem = (marker: string, text: string, level = 1) =>
  `<p class=MsoListParagraphCxSpMiddle style='mso-list:l0 level${level} lfo1'><!--[if !supportLists]--><span>${marker}<span>&nbsp; </span></span><!--[endif]-->${text}</p>\n`;

test.each([
  ["Word", fixture("word-bold.html"), "<p>Serve <strong>hot</strong> or <em>iced</em>, never boiled.</p>"],
  ["Word's bullets", fixture("word-list.html"), "<ul><li>Warm the pot</li><li>Add the leaves</li></ul>"],
  [
    "Word's numbers, then bullets",
    `${wordItem("1.", "<b>Boil</b>")}${wordItem("o", "Gently", 2)}${wordItem("2.", "Pour")}${wordItem("·", "Enjoy")}<p>1. Text</p>`,
    "<ol><li><strong>Boil</strong></li><li>Gently</li><li>Pour</li></ol><ul><li>Enjoy</li></ul><p>1. Text</p>",
  ],
  [
    "Word, after another editor has stripped it",
    '<xml><w:View>Normal</w:View></xml><p class="MsoListParagraph"><span>·</span><span>&nbsp;&nbsp; </span>Dry</p>',
    "<ul><li>Dry</li></ul>",
  ],
  [
    "Word for the web",
    "<div><ol start=1><li data-listid=1><p>a</p></li></ol></div><div><ol start=2><li data-listid=1><p>b</p></li></ol></div>",
    "<ol><li>a</li><li>b</li></ol>",
  ],
  [
    "Google Docs' download",
    '<style>.c1{font-weight:700}.c2{color:red;font-style:italic}</style><p><span class="c1 c2">a</span> <a href="https://www.google.com/url?q=https://example.com/b&amp;sa=D">b</a></p>',
    '<p><strong><em>a</em></strong> <a href="https://example.com/b">b</a></p>',
  ],
  [
    "Pages",
    '<style type="text/css">p.p1 {font: 11.0px Helvetica}\nspan.s1 {font: italic 11.0px Helvetica}</style><p class="p1"><b>a</b><span class="Apple-converted-space">&nbsp;</span><span class="s1">b</span></p>',
    "<p><strong>a</strong> <em>b</em></p>",
  ],
  [
    "LibreOffice",
    '<ul><li><p style="margin-bottom: 0in"><font face="Arial"><b>a</b></font></p><p>more</p></li></ul>',
    "<ul><li><strong>a</strong><br>more</li></ul>",
  ],
  [
    "LibreOffice's export",
    '<style>.P1{font-weight:bold}</style><h2 class="P1">a</h2><ol><li><p><span class="Numbering_20_Symbols" style="float:left">1.</span>b</p></li></ol>',
    "<h2>a</h2><ol><li>b</li></ol>",
  ],
  [
    "an old product description",
    '<meta charset="utf-8"><li>a<li><b style="font-weight:inherit">b</b></li><span style="display: none">x</span><a href="www.example.com/a b">c</a>',
    '<ul><li>a</li><li><strong>b</strong></li></ul><p><a href="https://www.example.com/a%20b">c</a></p>',
  ],
])("HTML from %s keeps its bold, italic, links and lists", (_editor, source, expected) => {
  const asRichText = (markup) => treeToHtml(htmlToTree(markup).tree);
  expect(asRichText(source)).toBe(expected);
  expect(asRichText(html.finish(source))).toBe(expected);
  expect(asRichText(new MarkdownIt().render(pastedSource(source, "markdown").source))).toBe(expected);
});

test.each([
  ['<span color="#333">a</span>', "<span>a</span>", ["the color attribute"]],
  ["<title>T</title><font size=2>a<o:p></o:p></font>", "a", ["<title>", "<font>", "<o:p>"]],
  ['<a href="file:///C:/a.doc">a</a>', "<a>a</a>", ["a file: address"]],
])("harmless markup in %s is dropped and named", (source, expected, names) => {
  const dropped = [];
  expect([html.finish(source, (more) => dropped.push(...more)), dropped]).toEqual([expected, names]);
});

test.each([
  ['<p color="red">a<script>b</script>', "Remove <script>: it runs a script."],
  ['<font onclick="a">b</font>', "Remove the onclick attribute: it runs a script."],
  ['<a href="javascript:a">b</a>', "Remove a javascript: address: it runs a script."],
  [
    '<iframe src="https://example.com"></iframe>',
    "Remove an iframe that isn't YouTube or Vimeo: it embeds another page.",
  ],
  ["<form>a</form>", "Remove <form>: it sends what shoppers type."],
])("%s is refused for its true reason", (source, message) => {
  expect(html.finish(source).message).toBe(message);
});

test.each([
  ["a ditto mark", fixture("paste-ditto.tsv"), "", 'Size,Fabric,Leg/S,Cotton,80/M,",82/L,Linen,84'],
  ["two ditto marks", 'a\tb\n1\t"\n2\t"\n"\t3', "", 'a,b/1,"/2,"/",3'],
  ["a leading quote", fixture("paste-leading-quote.tsv"), "", 'Fit,Waist,Leg/"Slim" cut,30",32"/Loose,34",32"'],
  ["a spreadsheet's quotes", 'a\t"30"""\n"b\nc"\t', "", 'a,30"/b c,'],
  ["Markdown", "| a | b |\n|:--|--:|\n| 1 | x \\| y |\n", "", "a,b/1,x | y"],
  [
    "HTML, which comes first",
    "wrong\ttext",
    "<table><tr><td><table><tr><th rowspan=2>Size<th colspan=2>Chest<tr><td>cm<td>in<br>ch</table></table>",
    "Size,Chest,Chest/Size,cm,in ch",
  ],
  ["one cell with a bar", "S | M", "<table><tr><td>S | M</table>", undefined],
])("a table is pasted with %s", (_kind, text, markup, expected) => {
  expect(parseClipboard(text, markup)?.join("/")).toBe(expected);
});
