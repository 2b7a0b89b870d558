import ExcelJS from "exceljs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { tidy } from "~/features/transfer/files/sheet";
import { writeSheet } from "~/features/transfer/files/write-sheet.server";
import { read, zipOf } from "../support/sheets";
import { workbook } from "../support/transfer";

const written = async (format, rows) => Buffer.concat(await Array.fromAsync(writeSheet(format, "Tea: [all]", [rows])));

const ROWS = [
  ["green-tea", "Café “crème”, 5 €"],
  ["plain-mug", 'Two\nlines; a 5" mug'],
];
const csv = (delimiter = ",", end = "\n") =>
  [["Handle", "Note"], ...ROWS]
    .map(([handle, note]) => `${handle}${delimiter}"${note.replaceAll('"', '""').replace("\n", end)}"${end}`)
    .join("");
const western = (text) => Buffer.from(text.replace("“", "\x93").replace("”", "\x94").replace("€", "\x80"), "latin1");

test.each(
  Object.entries({
    "UTF-8": csv(),
    "a byte-order mark": `\ufeff${csv()}`,
    "UTF-16 with tabs, as Excel's Unicode text": Buffer.from(`\ufeff${csv("\t", "\r\n")}`, "utf16le"),
    "UTF-16, big-endian": Buffer.from(`\ufeff${csv()}`, "utf16le").swap16(),
    "UTF-16 without a mark": Buffer.from(csv(), "utf16le"),
    "Windows-1252 with semicolons": western(csv(";", "\r\n")),
    "Excel's hint": `\ufeffsep=;\r\n${csv(";")}`,
    "old Mac line ends": csv(",", "\r"),
    "mixed line ends and no last one": csv().replace("\n", "\r\n").trimEnd(),
    "a title and empty rows": `Notes, all of them,\n\n,\n${csv().replace('€"\n', '€"\n,\n  \n\n')}\n\n`,
    "a title that names a column": `Note\n${csv(";")}`,
    "stray spaces and capitals": csv(", ").replace("Handle", " HANDLE\u00a0"),
    "trailing commas": csv().replaceAll('"\n', '",,\n'),
    "text kept from Excel as a formula": csv().replace("green-tea", '="green-tea"'),
    "a Markdown fence": `\`\`\`csv\n${csv()}\`\`\`\n`,
    "a chat around its fence": `Sure! Here is the "file", as CSV:\n\n~~~\n${csv()}~~~\nNeed more, or less?\nThanks`,
    "two fenced parts": `\`\`\`\n${csv().replace("plain-mug", "```\nThe rest:\n```csv\nHandle,Note\nplain-mug")}\`\`\``,
    "a remark under the table": `${csv()}\nLet me know if you need more.`,
    "full-width bars": csv("｜"),
    "full-width commas": csv("，"),
    "Ctrl+Z at the end": `${csv()}\x1a`,
  }),
)("CSV with %s reads like a clean file", async (_name, body) => {
  expect((await read(body)).map((cells) => cells.map(tidy))).toEqual(ROWS);
});

test("a Markdown table is read without its rule, and a short row isn't taken for a remark", async () => {
  const table = "Here:\n\n| Handle | Note |\n|:--|--:|\n| tea | a \\| b |\n\nTell me what to change.";
  expect(await read(table)).toEqual([["", "tea", "a | b"]]);
  for (const rest of ["one two three four", "\none two three four,", "\none two three four\nmug,b"])
    expect((await read(`Handle,Note\ntea,a\n${rest}`))[1]).toEqual(["one two three four"]);
});

test("a code page that doesn't read as Western is asked about, and then read as chosen", async () => {
  const file = (...bytes) => Buffer.concat([Buffer.from("Handle,Note\ntea,"), Buffer.from(bytes)]);
  const cases = [
    ["windows-1251", file(0xd7, 0xe0, 0xe9), "Чай"],
    ["gb18030", file(0xba, 0xc5, 0xbf, 0xd4), "号吭"],
    ["windows-1250", file(0x5a, 0x61, 0xbf, 0xf3, 0xb3, 0xe6), "Zażółć"],
    ["windows-1250", file(0xe8, 0x61, 0x6a), "čaj"],
    ["macintosh", file(0x43, 0x61, 0x66, 0x8e), "Café"],
    ["shift_jis", file(0x82, 0xa8, 0x92, 0x83), "お茶"],
  ];
  for (const [encoding, body, text] of cases) {
    await expect(read(body)).rejects.toThrow(/doesn't say which code page.*line 2/);
    expect(await read(body, { encoding })).toEqual([["tea", text]]);
  }
  await expect(read(western(csv()), { locales: ["en", "cs"] })).rejects.toThrow("code page");
  await expect(read(Buffer.concat([Buffer.from(csv()), western("mug,thé\n")]))).rejects.toThrow("mixes UTF-8");
});

test.each(
  [
    ["", "empty"],
    ["\n\n", "has no rows"],
    ["Name,Price\na,1", "No header was found: it needs Handle. The first row is “Name, Price”"],
    ["Handle,Note,note\na,b,c", "“Note” and “note” are the same field"],
    ['Handle,Note\na,"open\nb,c', "Row 2 can't be read. A quotation mark"],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), "old Excel file"],
    ["%PDF-1.7", "PDF"],
    ["<html><table>", "web page"],
    ['{"format":"global-fields-setup"}', "JSON file"],
    [Buffer.from("89504e470d0a1a0a0000000d", "hex"), "isn't a spreadsheet"],
    [Buffer.from("PK\x03\x04 cut short"), "damaged or cut short"],
    // Naming the delimiter saves reading these once for each.
    [`sep=,\nHandle,Note\n${",".repeat(5_000_000)}`, "over 4 million characters"],
    [`sep=,\nHandle,Note\n${"\n".repeat(1_050_000)}`, "over 250,000 rows"],
  ].map(([body, message]) => [message, body]),
)("a file that can't be read says: %s", async (message, body) => {
  await expect(read(body)).rejects.toThrow(message);
});

test("a workbook's dates, numbers, formulas and rich text read as Excel shows them", async () => {
  const cells = [
    [new Date("2026-07-01"), { text: "2026-07-01", date: "2026-07-01" }],
    [new Date("2026-07-01T09:30:00Z"), { moment: "2026-07-01 09:30:00" }],
    [0.1 + 0.2, 0.3],
    [9912140000000000, { text: "9.91214E+15", isRounded: true }],
    [true, "TRUE"],
    [{ formula: "1+1", result: 2 }, 2],
    [{ formula: 'A1&"!"', result: "Handle!" }, "Handle!"],
    [{ formula: "1+1" }, "#NOT-CALCULATED!"],
    [{ error: "#N/A" }, "#N/A"],
    [
      { richText: [{ text: "Fair " }, { font: { bold: true }, text: "trade" }] },
      { text: "Fair trade", html: "Fair <strong>trade</strong>" },
    ],
    [
      { text: "Guide", hyperlink: "https://example.com" },
      { text: "Guide", link: "https://example.com" },
    ],
  ];
  const rows = [["Notes"], [], ["Handle", null, "Note"], ...cells.map(([cell]) => ["tea", null, cell])];
  for (const date1904 of [false, true]) {
    const file = await workbook({ Sheet1: rows }, (book) => (book.properties.date1904 = date1904));
    expect(await read(file)).toMatchObject(cells.map(([, cell]) => ["tea", "", cell]));
  }
});

test("of several sheets, the one that fits is read, and a tie is asked about", async () => {
  const sheet = (note) => [
    ["Handle", "Note"],
    ["tea", note],
  ];
  expect(await read(await workbook({ Help: [["Read me"]], Data: sheet("a") }))).toEqual([["tea", "a"]]);
  expect(await read(await workbook({ Old: sheet("a"), Products: sheet("b") }))).toEqual([["tea", "b"]]);
  const hidden = await workbook({ Old: sheet("a"), New: sheet("b") }, (book) => (book.worksheets[0].state = "hidden"));
  expect(await read(hidden)).toEqual([["tea", "b"]]);
  const tie = await workbook({ May: sheet("a"), June: sheet("b") });
  await expect(read(tie)).rejects.toThrow("Several sheets could be meant: “May”, “June”");
  expect(await read(tie, { sheet: "june" })).toEqual([["tea", "b"]]);
  await expect(read(tie, { sheet: "July" })).rejects.toThrow("no sheet “July”");
});

test("a zip that isn't a workbook, or claims to expand past the limit, or lies about it, is refused", async () => {
  await expect(read(await zipOf({ "content.xml": "<a/>" }))).rejects.toThrow("OpenDocument");
  const withSize = async (size) => {
    const zip = await zipOf({ "xl/workbook.xml": `<workbook>${" ".repeat(100_000)}</workbook>` });
    zip.writeUInt32LE(size, zip.indexOf("PK\x01\x02") + 24);
    return zip;
  };
  await expect(read(await withSize(600_000_000))).rejects.toThrow("expands to over 500 MB");
  await expect(read(await withSize(100))).rejects.toThrow("damaged");
});

test("a cell that starts like a formula is text to Excel, and comes back as it was", async () => {
  const texts = [
    "=1+1",
    "+49 30",
    "-x",
    "@SUM(A1)",
    "'=1",
    "''+1",
    "'plain",
    '="007"',
    "a;=1+1",
    "_x000D_",
    "\x07",
    "1.5E+12",
  ];
  const rows = [["Handle", "Note"], ...texts.map((text) => ["tea", text]), ["tea", -5]];
  const [text, xlsx] = [await written("csv", rows), await written("xlsx", rows)];
  expect(text.toString()).toContain("tea,'=1+1\r\ntea,'+49 30\r\ntea,'-x\r\ntea,'@SUM(A1)\r\ntea,''=1\r\n");
  expect(text.toString()).toContain('tea,"a;=1+1"');
  for (const file of [text, xlsx]) expect((await read(file)).map(([, cell]) => String(cell))).toEqual([...texts, "-5"]);
  const [sheet] = (await new ExcelJS.Workbook().xlsx.load(xlsx)).worksheets;
  expect([sheet.name, sheet.getCell("B2").value, sheet.getCell("B2").numFmt, sheet.getCell("B14").value]).toEqual([
    "Tea   all",
    "=1+1",
    "@",
    -5,
  ]);
});

test("any text survives both formats, but for what is too long for an Excel cell", async () => {
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(..."a'\"=,;\t\r\n <&_x0Dé😀"), maxLength: 8 }), {
    seed: 7,
    numRuns: 500,
  });
  const rows = texts.filter((text) => text.trim()).map((text) => ["tea", text, "end"]);
  for (const format of ["csv", "xlsx"])
    expect(await read(await written(format, [["Handle", "Note", "End"], ...rows]))).toEqual(rows);
  expect(await read(await written("xlsx", [["Handle"], ["x".repeat(40_000)]]))).toEqual([["[too long for Excel]"]]);
});

test("one long shared text in many cells counts for each of them", async () => {
  const text = "x".repeat(2_000_000);
  await expect(
    read(await workbook({ Data: [["Handle"], ...Array.from({ length: 60 }, () => [text])] })),
  ).rejects.toThrow("expands to over");
});
