import { expect, test } from "vitest";
import { rowFinder } from "~/features/transfer/content/find-rows";
import { exchangeNote } from "~/features/transfer/content/row-notes";
import { nameFinder } from "~/features/transfer/planning/headings";
import { languageFinder } from "~/features/transfer/planning/languages";
import { qualifierFault, qualifierOf } from "~/features/transfer/planning/qualifiers";
import { damageIn } from "~/features/transfer/planning/spreadsheet-damage";
import { choiceCalled } from "~/model/field-types/shared/cell-forms";
import { decodeEntities } from "~/model/field-types/shared/entities";

test.each(
  Object.entries({
    "a date":
      "8-10>10-Aug|1/2>02-Jan|8-10>10. Aug|8-10>08-oct|8-10>10-août|3-4>03. Mrz|8-10>8月10日|8-10>8/10/2026|1.5>01.05.2026|8-10>46244|10-50>Oct-50|MARCH1>1-Mar|2026-07-13>7/13/2026|2026-02-01>2026-01-02|>10-Aug",
    "a number":
      "007>7|1.50>1.5|1,50>1,5|+4930123>4930123|3E5>300000|3E5>3.00E+05|1/2>0.5|7 1/2>7.5|(5)>-5|20%>0.2|1,000>1000|1234567890123456789>1234567890123450000",
    "a time": "16:9>16:09|1:30>1:30:00 AM",
    "a yes or no": "true>TRUE|False>FALSCH",
    "question marks": "お茶>??|Zażółć>Za?ó??|Tea ✓>Tea ?|>??? 100 g|>Gr?ße",
  }),
)("a change is noted where a spreadsheet seems to have made %s", (kind, pairs) => {
  for (const pair of pairs.split("|"))
    expect([pair, damageIn(...pair.split(">"))]).toEqual([pair, expect.stringContaining(kind)]);
});

test("an ordinary edit isn't taken for damage", () => {
  const edits =
    "8-10>10-12|8-10>10 cups|007>008|7>8|5>$5|1.5>2.5|2026-07-13>2026-07-14|2026-07-07>2026-07-08|1.2.3>1.2.4|8-10>90210|Why>Why?|>Really???|>example.com/a?b=1|>March 2026|Café>Coffee?|9:00>9:30|>TRUE|>007";
  expect(edits.split("|").filter((pair) => damageIn(...pair.split(">")))).toEqual([]);
});

test("a column that says for whom, when or whether a row counts refuses the rows that ask for something", () => {
  const isRefused = (replacesLists) => (pair) => {
    const [heading, cell] = pair.split("=");
    const kind = qualifierOf(heading);
    const rules = { replacesLists, isPrimary: (language) => language === "en" };
    return kind !== undefined && qualifierFault({ kind, heading }, cell, rules) !== undefined;
  };
  const asking =
    "Locale=fr|LANG=de|language_code=fr|targetLocale=fr|Sprache=fr|Market=Canada|Country (ISO)=CA|Delete?=x|Action=remove|Command=DELETE|Status=Draft|Published=FALSE|Hidden=yes|Valid until=2027-01-01";
  const usual =
    "Language=en|Locale=|Market=All|Delete=no|Action=add|Command=MERGE|Status=Active|Hidden=FALSE|Notes=delete";
  expect(asking.split("|").filter(isRefused(false))).toEqual(asking.split("|"));
  expect(usual.split("|").filter(isRefused(false))).toEqual([]);
  expect(usual.split("|").filter(isRefused(true))).toEqual(["Action=add"]);
});

test("a language is found by any spelling that can mean only it", () => {
  const names = {
    en: "English",
    fr: "French",
    "pt-BR": "Portuguese (Brazil)",
    "pt-PT": "Portuguese",
    "zh-TW": "Chinese",
  };
  const find = languageFinder(Object.entries(names).map(([locale, name]) => ({ locale, name })));
  const localesOf = (texts) => texts.split(",").map((text) => find(text)?.locale ?? "none");
  expect(localesOf("pt_BR,PT-br,zh_TW,zh-Hant,FR,fr_FR,Français,French (fr),en-US").join()).toBe(
    "pt-BR,pt-BR,zh-TW,zh-TW,fr,fr,fr,fr,en",
  );
  expect(new Set(localesOf("pt,fr-CA,zh-CN,Klingon,,?"))).toEqual(new Set(["none"]));
});

test("only whole entities are decoded, and only once", () => {
  expect(decodeEntities("&#39;&#x27;&apos;&quot;&nbsp;&eacute; &amp;lt; R&D; a&b \\* &notit;")).toBe(
    "'''\"\u00a0é &lt; R&D; a&b \\* &notit;",
  );
});

test("rows, headings and choices are matched as a reader would, and an exact spelling wins", () => {
  const table = { fields: [{ name: "title", type: "text" }] };
  const rows = ["Maker's pick", "Maker’s pick", 'The "best"', "İzmir"].map((title, index) => ({
    key: `k${index}`,
    values: { title },
  }));
  const keysOf = (...titles) => {
    const sheet = titles.map((title, number) => ({ number, cells: [title] }));
    return sheet
      .map(rowFinder({ table, rows }, { columns: ["title"], mode: "merge" }, sheet))
      .map((row) => row.key ?? row.message);
  };
  expect(keysOf("Maker’s pick", "MAKER&#39;S PICK", "the “best”", "izmir")).toEqual(["k1", "k0", "k2", "k3"]);
  expect(keysOf("maker's pick")).toEqual([expect.stringContaining("Several rows")]);

  const find = nameFinder(["Size", "SIZE", "Maker's note"].map((id) => ({ id, names: [id] })));
  expect(["SIZE", "size", "**Maker’s note**"].map(find)).toEqual(["SIZE", undefined, "Maker's note"]);
  expect(["women’s", "m", "M"].map((text) => choiceCalled(text, ["Women's", "M", "m"]))).toEqual(["Women's", "m", "M"]);
});

test("rows that were sorted without their keys are pointed out, and a plain edit or reorder isn't", () => {
  const rowsOf = (titles) => Object.entries(titles).map(([key, title]) => ({ key, values: { title } }));
  const stored = { table: { fields: [{ name: "title", type: "text" }] }, rows: rowsOf({ a: "Vegan", b: "Organic" }) };
  const files = [
    { a: "Organic", b: "Vegan" },
    { b: "Organic", a: "Vegan" },
    { a: "Plant-based", b: "Organic" },
  ];
  expect(files.map((file) => exchangeNote(stored, rowsOf(file)))).toEqual([
    expect.stringContaining("what had “Vegan” would show “Organic”"),
    undefined,
    undefined,
  ]);
});
