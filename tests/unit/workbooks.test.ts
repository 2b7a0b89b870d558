import { expect, test } from "vitest";
import { garbledBits } from "~/features/transfer/files/garbled-text";
import { tidy } from "~/features/transfer/files/sheet";
import { writeSheet } from "~/features/transfer/files/write-sheet.server";
import { read, zipOf } from "../support/sheets";
import { workbook } from "../support/transfer";

const shown = async (file) => (await read(file)).map((cells) => cells.map(tidy));

function formatted(value, numFmt, date1904 = false) {
  return workbook({ Data: [["Handle"], [value]] }, (book) => {
    book.properties.date1904 = date1904;
    book.worksheets[0].getCell("A2").numFmt = numFmt;
  });
}

test.each([
  [0.2, "0%", { text: "20%", number: 0.2, unit: "%" }],
  [2134, "00000", { text: "02134", number: 2134 }],
  [7.5, "# ?/?", { text: "7 1/2", number: 7.5 }],
  [12.499, '"$"0.00', { text: "$12.50", number: 12.5, unit: "$" }],
  [1234.5, "#,##0.00\\ [$€-407]", { text: "1.234,50 €", number: 1234.5, unit: "€" }],
  [5, "[$$-1009]0.00", { text: "$5.00", unit: "CAD" }],
  [-5, "0.00;(0.00)", { text: "(5.00)", number: -5 }],
  [2.5, '0.0 "kg"', { text: "2.5 kg", unit: "kg" }],
  [1, '"Yes";;"No"', { text: "Yes" }],
  [1.5, "[h]:mm", { text: "36:00" }],
  [0.375, "h:mm AM/PM", { text: "9:00 AM" }],
  [46082.5, "mmmm yyyy", { text: "March 2026", date: "2026-03-01", moment: "2026-03-01 12:00:00" }],
  [1234570000000, "0.00E+00", { isRounded: true }],
  [4006381333931, "0", { text: "4006381333931" }],
  [1234567890123456, "0", { isRounded: true }],
])("%s in the format %s is %j", async (value, code, cell) => {
  const [[found]] = await read(await formatted(value, code));
  expect(found).toMatchObject(cell);
  const again = Buffer.concat(await Array.fromAsync(writeSheet("xlsx", "Refused", [[["Handle"], [found]]])));
  expect(await read(again)).toEqual([[found]]);
});

test("raised and lowered text is spelled, and struck text is named", async () => {
  const marked = (...runs) => [{ richText: runs.map(([text, font]) => ({ text, font })) }];
  const [up, down] = [{ vertAlign: "superscript" }, { vertAlign: "subscript" }];
  const rows = [
    marked(["36"], ["3", up], ["/"], ["4", down]),
    marked(["5 m"], ["2", up]),
    marked(["$40", { strike: true }], [" $30"]),
  ];
  expect((await read(await workbook({ Data: [["Handle"], ...rows] }))).flat()).toMatchObject([
    { text: "36¾" },
    { text: "5 m²" },
    { text: "$40 $30", lost: ["the strikethrough on “$40”"] },
  ]);
});

test("a workbook that counts from 1904 shifts its dates, but not its durations", async () => {
  expect(await shown(await formatted(1, "d mmm yyyy", true))).toEqual([["2 Jan 1904"]]);
  expect(await shown(await formatted(1.5, "[h]:mm", true))).toEqual([["36:00"]]);
});

test("a merged cell stands in its whole range, and a merged heading names one column", async () => {
  const rows = [["Our teas"], ["Handle", "Note"], [], ["tea", "Hot"], ["mug"], [], ["pot", "Big"]];
  const file = await workbook({ Data: rows }, ({ worksheets: [sheet] }) => {
    for (const range of ["A1:C1", "A2:A3", "B2:C3", "B4:B6"]) sheet.mergeCells(range);
  });
  expect(await shown(file)).toEqual([
    ["tea", "Hot"],
    ["mug", "Hot"],
    ["pot", "Big"],
  ]);
});

test("a link may be a formula, and survives in the file of refused rows", async () => {
  const formula = { formula: 'HYPERLINK("https://example.com/a","Say ""hi""")', result: 'Say "hi"' };
  const cells = await read(await workbook({ Data: [["Handle"], [formula]] }));
  expect(cells).toEqual([[{ text: 'Say "hi"', link: "https://example.com/a" }]]);
  const again = Buffer.concat(await Array.fromAsync(writeSheet("xlsx", "Refused", [[["Handle"], ...cells]])));
  expect(await read(again)).toEqual(cells);
});

const relationships = (targets) =>
  `<Relationships>${Object.entries(targets)
    .map(
      ([type, target]) => `<Relationship Id="${type}" Type="http://purl.oclc.org/ooxml/${type}" Target="${target}"/>`,
    )
    .join("")}</Relationships>`;

function handMade(cell: string, { state = "visible", encode = (xml) => xml } = {}) {
  return zipOf({
    "_rels/.rels": relationships({ officeDocument: "/data/book.xml" }),
    "data/_rels/book.xml.rels": relationships({
      worksheet: "my%20sheets\\One.xml",
      sharedStrings: "../words.xml",
      styles: "look.xml",
    }),
    "data/book.xml": `\n<?xml version="1.0"?><x:workbook><x:sheet name="A" state="${state}" rel:id="worksheet"/></x:workbook>`,
    "words.xml": "<sst><si><t>Handle</t></si></sst>",
    "data/look.xml":
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d mmm yyyy"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs><dxfs><dxf><numFmt numFmtId="164" formatCode="0%"/></dxf></dxfs></styleSheet>',
    "data/my sheets/one.xml": encode(
      `<x:worksheet><x:sheetData><x:row><x:c t="s"><x:v> 0 </x:v></x:c></x:row><x:row>${cell}</x:row></x:sheetData></x:worksheet>`,
    ),
  });
}

test.each([
  ['<c t="inlineStr"><v>42</v><is><t>42</t></is></c>', "42"],
  ['<c t="inlineStr"><v>tea</v></c>', "tea"],
  ['<c t="s"><is><t>tea</t></is></c>', "tea"],
  ['<c r="a2" t="b"><v>true</v></c>', "TRUE"],
  ['<c t="d" s="1"><v>2026-07-01T00:00:00</v></c>', "1 Jul 2026"],
  ['<c s="1">\n  <v>46204</v>\n</c>', "1 Jul 2026"],
])("parts are found through their relationships, and %s is %s", async (cell, text) => {
  expect(await shown(await handMade(cell))).toEqual([[text]]);
});

test("a sheet is read in UTF-16, in an unknown state, and hidden if there is no other", async () => {
  const encode = (xml) => Buffer.from(`\ufeff${xml}`, "utf16le");
  for (const options of [{ encode }, { state: "show" }, { state: "hidden" }])
    expect(await shown(await handMade('<c t="str"><v>thé</v></c>', options))).toEqual([["thé"]]);
});

test.each([
  [
    "windows-1252",
    ["thé", "Größe", "Émile", "à la", "it’s", "5 €", "20 °C", "Чай", "お茶", "Łódź", "Τσάι", "🍵", "\ufeff_key"],
  ],
  ["macintosh", ["thé", "Größe", "it’s", "Привет", "\ufeff_key"]],
  ["windows-1250", ["thé", "Größe", "it’s", "\ufeff_key"]],
  ["windows-1251", ["thé", "Привет", "it’s", "\ufeff_key"]],
])("UTF-8 that was opened as %s is noticed", (encoding, texts) => {
  const garble = (text) => new TextDecoder(encoding).decode(Buffer.from(text));
  expect(texts.filter((text) => garbledBits(garble(text)).length === 0)).toEqual([]);
});

test("real text in many languages isn't taken for garbled", () => {
  const texts = [
    "“CAFÉ” « thé\u00a0» jusqu’à\u00a0été, l’été… Âge, «\u00a0Écru\u00a0»",
    "NÃO “IRMÃ” SÃO JOÃO, AMANHÃ\u00a0É",
    "„Größe“ – Fuß“ „HYVÄ”",
    "ZAŻÓŁĆ GĘŚLĄ, TĚŽÍŠ, Ăştia ROMÂNĂ»",
    "В\u00a0наличии, «Він» її, ВСЁ, СЁМГА, Гірка, Рівне, всё…",
    "√π ≈ 1.77, 2×½, 20\u00a0°C, お茶 🍵",
  ];
  expect(texts.flatMap(garbledBits)).toEqual([]);
});
