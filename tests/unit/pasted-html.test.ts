import { readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { blankField } from "~/model/content/definitions/schema";
import { convertCell } from "~/model/content/values/convert-cell.server";
import html from "~/model/field-types/html/server";
import { htmlToTree } from "~/model/field-types/rich_text/from-html";
import { pastedSource } from "~/model/field-types/rich_text/pasted-source";
import { treeToHtml } from "~/model/field-types/rich_text/to-html";
import { sheetFormFor } from "~/model/field-types/server-side.server";
import { holdsMarkdown, isFromCodeEditor } from "~/model/field-types/shared/clipboard";
import { parseClipboard } from "~/model/field-types/table/paste";

const PLAIN = { validations: {} };
const fixture = (name: string) => readFileSync(`tests/fixtures/imports/${name}`, "utf8");
const wordItem = (marker: string, text: string, level = 1) =>
  `<p class=MsoListParagraphCxSpMiddle style='mso-list:l0 level${level} lfo1'><!--[if !supportLists]--><span>${marker}<span>&nbsp; </span></span><!--[endif]-->${text}</p>\n`;

test.each([
  ["Word", fixture("word-bold.html"), "<p>Serve <strong>hot</strong> or <em>iced</em>, never boiled.</p>"],
  ["Word's bullets", fixture("word-list.html"), "<ul><li>Warm the pot</li><li>Add the leaves</li></ul>"],
  [
    "Word's numbers, then bullets",
    `${wordItem("1.", "<b>Boil</b>")}${wordItem("o", "Gently", 2)}${wordItem("2.", "Pour")}${wordItem("·", "Enjoy")}<p>1. Text</p>`,
    "<ol><li><strong>Boil</strong><br>– Gently</li><li>Pour</li></ol><ul><li>Enjoy</li></ul><p>1. Text</p>",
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
  expect(asRichText(html.finish(source, PLAIN))).toBe(expected);
  expect(asRichText(new MarkdownIt().render(pastedSource(source, "markdown").source))).toBe(expected);
});

test.each([
  ['<span color="#333">a</span>', "<span>a</span>", ["the color attribute"]],
  ["<title>T</title><font size=2>a<o:p></o:p></font>", "a", ["<title>", "<font>", "<o:p>"]],
  ['<a href="file:///C:/a.doc">a</a>', "<a>a</a>", ["a file: address"]],
])("harmless markup in %s is dropped and named", (source, expected, names) => {
  const dropped = [];
  expect([html.finish(source, { ...PLAIN, onDropped: (more) => dropped.push(...more) }), dropped]).toEqual([
    expected,
    names,
  ]);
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
  expect(html.finish(source, PLAIN).message).toBe(message);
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
])("a table is pasted with %s", async (_kind, text, markup, expected) => {
  expect((await parseClipboard({ text, html: markup }))?.lines.join("/")).toBe(expected);
});

const fieldOf = (type: string) => ({ ...blankField(), type });

/** As a sheet's cell, with what its preview would note. */
function read(type: string, text: string, context = {}) {
  const notes = [];
  const input = sheetFormFor(type).read(text.trim(), { note: (message) => notes.push(message), ...context });
  return { input, note: notes.join() };
}

function expectLoss(said: string | undefined, lost: string | undefined) {
  expect(said ?? "").toEqual(lost ? expect.stringContaining(lost) : "");
}

const raised = (text: string) =>
  `<span style="vertical-align:baseline"><span style="font-size:0.6em;vertical-align:super">${text}</span></span>`;

test.each([
  ["m<sup>2</sup> H<sub>2</sub>O 10<sup>-3</sup>", "m² H₂O 10⁻³"],
  [`m${raised("2")} CO<span style="vertical-align: sub">2</span>`, "m² CO₂"],
  ['m<sup style="vertical-align:baseline;position:relative">3</sup>', "m³"],
  ['<style><!--.font5{vertical-align:super;}--></style>m<font class="font5">2</font>', "m²"],
  ['5<span style="position:relative;top:-3pt;mso-text-raise:3.0pt">2</span>', "5²"],
  ["1<sup>st</sup> Tea<sup>®</sup> Pot<sup>TM</sup> $19<sup>.99</sup>", "1st Tea® Pot™ $19.99"],
  ["36<sup>1,2</sup> soft<sup>a</sup> free<sup>*</sup> 40<sup>[3]</sup>", "36¹,² softᵃ free* 40[3]"],
  ["36<sup>3</sup>/<sub>4</sub> 7<sup>5</sup>&frasl;<sub>16</sub> 8<sup>1/2</sup>", "36¾ 7⁵⁄₁₆ 8½"],
  [`36${raised("1")}${raised("1")}<span>/</span><span style="vertical-align:sub">16</span>`, "36¹¹⁄₁₆"],
  ["10<sup>2.5</sup>", "10^2.5", "the superscript on “2.5”"],
  ["V<sub>peak</sub>", "Vpeak", "the subscript on “peak”"],
  ["<s>$<b></b>40</s> <del>$35</del> <strike>$32</strike> $30", "$40 $35 $32 $30", "on “$40”, “$35”, and “$32”"],
  ['<span style="text-decoration-line: underline line-through">a</span>', "a", "the strikethrough on “a”"],
  ['<style>.xl65{text-decoration:line-through}</style><font class="xl65">a</font>', "a", "strikethrough on “a”"],
  ['<span style="text-decoration:none;vertical-align:-2px">New</span>', "New"],
])("the marks in %s are spelled out or named, in rich text and in a table", async (markup, text, lost) => {
  const { input, note } = read("rich_text", markup);
  expect(treeToHtml(input)).toBe(`<p>${text}</p>`);
  expectLoss(note, lost);
  for (const clipboard of [`<table><tr><td>${markup}</table>`, markup]) {
    const { lines, dropped } = await parseClipboard({ text: "plain", html: clipboard });
    expect(lines).toEqual([[text]]);
    expectLoss(dropped.join(), lost);
  }
});

test.each([
  [fixture("p4-a-struck-price.html"), "<p>Now $40 $30</p>", "the strikethrough on “$40”"],
  [fixture("p6-a-after-paragraph.html"), "<ol><li>Wash</li></ol><p>Use cold water.</p><p>2. Dry</p>"],
  ["<ol><li>a</ol><ol start=2><li>b</ol><ol><li>c</ol>", "<ol><li>a</li><li>b</li></ol><ol><li>c</li></ol>"],
  ["<ol><li>a<li value=5>b<li>c</ol>", "<p>1. a</p><p>5. b</p><p>6. c</p>"],
  ["<ol type=A start=26><li>a<li>b</ol>", "<p>Z. a</p><p>AA. b</p>"],
  ["<ol reversed><li>a<li>b</ol>", "<p>2. a</p><p>1. b</p>"],
  ['<ol start=14><li style="list-style-type:lower-roman">a</ol>', "<p>xiv. a</p>"],
  ["<ol><li>a</li><ol type=a><li>b<li>c</ol><li>d</ol>", "<ol><li>a<br>a. b<br>b. c</li><li>d</li></ol>", "nesting"],
  [`${wordItem("1)", "a")}<p>b</p>${wordItem("2)", "c")}`, "<ol><li>a</li></ol><p>b</p><p>2) c</p>"],
  [wordItem("Step 1:", "a") + wordItem("(i)", "b", 2), "<p>Step 1: a<br>(i) b</p>", "nesting"],
  [fixture("p3-a-heading-list.md"), "<h3>Care</h3><ul><li><strong>Wash</strong> cold</li><li>Dry flat</li></ul>"],
  ["Here:\n```markdown\n# Care\n*Cold*\n```\nMore?", "<p>Here:</p><h1>Care</h1><p><em>Cold</em></p><p>More?</p>"],
  [
    "See [sizes](example.com/a) or [us](/b)",
    '<p>See <a href="https://example.com/a">sizes</a> or <a href="/b">us</a></p>',
  ],
  [
    "__a__ \\*b\\* 10*20*30\n<your name><br>m<sup>2</sup>",
    "<p><strong>a</strong> *b* 10*20*30<br>&lt;your name&gt;<br>m²</p>",
  ],
  ["**注意：**请", "<p><strong>注意：</strong>请</p>"],
  ["Now ~~$40~~ $30", "<p>Now $40 $30</p>", "the strikethrough on “$40”"],
  ["Use `TEA10`", "<p>Use TEA10</p>", "formatting other than"],
  ["5 \\* 3", "<p>5 * 3</p>"],
  ["1. a\n1. b", "<ol><li>a</li><li>b</li></ol>"],
  ["5. Mai\n12. Juni", "<p>5. Mai</p><p>12. Juni</p>"],
])("rich text from %j keeps its meaning or says what it lost", (source, expected, lost) => {
  const { input, note } = read("rich_text", source);
  const { value, loss } = convertCell(fieldOf("multiline"), fieldOf("rich_text"), source);
  expect([treeToHtml(input), value]).toEqual([expected, input]);
  expectLoss(note, lost);
  expectLoss(loss, lost);
});

test.each([
  "5 * 3 * 2",
  "10*20*30 cm, 2**3**4",
  "#1 seller\n#2 in tea",
  "# of cups\n40",
  "Free* and fast**\n*Terms apply\n**Not on sale",
  "snake_case_name, ____",
  "- 20%",
  "+ Soft\n- Thin\n- Dear",
  "Size [cm](approx), it`s Bob`s, ~5 to ~7",
])("%j isn't Markdown", (text) => {
  expect(treeToHtml(read("rich_text", text).input)).toBe(`<p>${text.replaceAll("\n", "<br>")}</p>`);
});

test("a clipboard's HTML counts before its Markdown, unless it only wraps that", () => {
  const clipboards = ["<h3>Care</h3>", "", "<p>### Care</p>", '<div style="white-space: pre;"><b>### Care</b></div>'];
  expect(clipboards.map((markup) => holdsMarkdown({ text: "### Care", html: markup }))).toEqual([
    false,
    true,
    true,
    true,
  ]);
  expect(isFromCodeEditor({ html: '<span style="white-space:pre;white-space:pre-wrap;">a</span>' })).toBe(false);
});

test("a paste into source code doesn't fall back on plain text that has lost a mark", () => {
  expect(pastedSource("m<sup>2</sup>", "markdown")).toEqual({ source: "m²", dropped: [] });
  expect(pastedSource(fixture("p4-a-struck-price.html"), "html").dropped).toEqual(["the strikethrough on “$40”"]);
});

test.each([
  [fixture("p1-a-note-row.html"), "Size,Chest,Waist/S,34,28/Measured flat, in inches,,"],
  ["<tr><td>a<td>b<td>c<tr><td>S<td colspan=2 style='mso-ignore:colspan'>Long", "a,b,c/S,Long,"],
  ["<tr><td>a<td>b<td>c<tr><td rowspan=2>S<td colspan=2>x<tr><td colspan=2>y", "a,b,c/S,x,x/S,y,y"],
  ["<tr><th colspan=2>Chart<tr><td>a<td>b<tr><td>1<td>2<tr><td colspan=2>Note", "a,b/1,2/Note,", "“Chart”"],
  ["<h2>Hi</h2><table><caption>Inches</caption><tr><td>a<td>b</table>", "a,b", "“Hi” and “Inches”"],
  [fixture("p5-a-fraction.html"), "Size,Chest/M,36¾"],
  ['<tr><td>a<td>b<tr style="text-decoration:line-through"><td>S<td>34', "a,b/S,34", "strikethrough on “S” and “34”"],
  ['<tr><td><ol start=2><li>a<li>b</ol><td><a href="/c">c d</a>', "2. a 3. b,c d", "the link on “c d”"],
  [fixture("p2-a-bold-cells.md"), "Size,Chest/S,34–36"],
  [fixture("p2-b-title-line.md"), "Size,Chest/S,34–36", "the surrounding text “Size chart”"],
  ["Sure!\n```\n| a | b |\n|:-:|--:|\n| `x\\|y` | 1<br>2 |\n```\nMore?", "a,b/x|y,1 2", "“Sure!” and “More?”"],
  ["a | b\n--- | ---\n~~1~~ 2 | 5 * 3\n#1 | \\*", "a,b/1 2,5 * 3/#1,*", "strikethrough on “1”"],
  ["|a|b|\n|---|---|\n|1|2|\n|-|-|\n\n|c|d|\n|---|---|\n|3|4|", "a,b/1,2/-,-", "“|c|d|”"],
  ["Tea | Pot\n|a|b|\n|---|---|\n|1|2|", "a,b/1,2", "“Tea | Pot”"],
  ["|a|b|\n|1<br>2|x &amp; y|", "a,b/1 2,x & y"],
  ["Chart\na\tb\n1\t2", "a,b/1,2", "“Chart”"],
  ["罐｜重量｜杯數\n小｜100 g｜40", "罐,重量,杯數/小,100 g,40"],
  ["a | b\nS｜M | 2", "a,b/S｜M,2"],
])("a table from %j is the same when pasted, imported and converted", async (source, expected, lost) => {
  const spelled = ({ header, rows }) => [header, ...rows].join("/");
  const pasted = await parseClipboard({ text: source, html: "" });
  const { input, note } = read("table", source);
  const { value, loss } = convertCell(fieldOf("multiline"), fieldOf("table"), source, {});
  expect([pasted.lines.join("/"), spelled(input), spelled(value)]).toEqual([expected, expected, expected]);
  for (const said of [pasted.dropped.join(), note, loss]) expectLoss(said, lost);
});

test("a Markdown field's table becomes a table field's", () => {
  const markdown = { markdown: fixture("p2-b-title-line.md"), html: "" };
  expect(convertCell(fieldOf("markdown"), fieldOf("table"), markdown)).toEqual({
    value: { header: ["Size", "Chest"], rows: [["S", "34–36"]] },
    loss: expect.stringContaining("“Size chart”"),
  });
});

test("formatted lines with bars keep their marks in a table", () => {
  const clipboard = { text: "a | b\nM | 363/4", html: "<p>a | b</p><p>M | 36<sup>3</sup>/<sub>4</sub></p>" };
  expect(parseClipboard(clipboard).lines.join("/")).toBe("a,b/M,36¾");
});

test("in the app's own export a table's text stays text, and a translator's wide bars and Markdown are read", () => {
  const own = (text: string) => read("table", text, { isOwnExport: true }).input;
  const tidy = (grid) => [grid.header, ...grid.rows].map((line) => line.map((cell) => cell.trim())).join("/");
  for (const grid of [
    {
      header: ["**a**", "b"],
      rows: [
        ["---", "---"],
        ["S｜M", "```"],
      ],
    },
    {
      header: ["**a**", "b"],
      rows: [
        ["---", "---"],
        ["S｜M", "# 1"],
      ],
    },
    { header: ["S｜M"], rows: [["L｜XL"]] },
  ])
    expect(tidy(own(sheetFormFor("table").write(grid)))).toBe(tidy(grid));
  expect(tidy(own("罐｜重量\n小｜100 g"))).toBe("罐,重量/小,100 g");
  expect(tidy(own(fixture("p2-b-title-line.md")))).toBe("Size,Chest/S,34–36");
});
