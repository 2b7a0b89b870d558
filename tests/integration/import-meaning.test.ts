import { beforeAll, expect, test } from "vitest";
import { define, field, saved, section, setRows } from "../support/merchant";
import { newShop, type TestShop } from "../support/test-shop";
import { dryRun, fixture, imported, workbook } from "../support/transfer";
import { setLanguages } from "../support/translations";

// Previews change nothing, so they share it.
let shop: TestShop;
beforeAll(async () => {
  shop = await newShop("demo");
  await setLanguages(shop, "en", "fr", "de", "pt-BR", "zh-TW");
  saved(await define(shop, section("fits", [field("fit_name"), field("fit_range"), field("since", { type: "date" })])));
  const fits = { Small: "8-10", Half: "1/2", Code: "007", "Maker's pick": "a", "0042": "b" };
  saved(
    await setRows(
      shop,
      "fits",
      Object.entries(fits).map(([fit_name, fit_range]) => ({ fit_name, fit_range })),
    ),
  );
});

const changesIn = ({ changes }) => changes.map(({ subject, after }) => `${subject}: ${after}`);
const faultsIn = ({ errors }) => errors.map(({ row, message }) => `${row}: ${message}`);
const containing = (...texts) => texts.map((text) => expect.stringContaining(text));

test("a sheet of content with a column of languages holds translations", async () => {
  expect(await dryRun(shop, "auto", fixture("section-with-language.csv"))).toMatchObject({
    changes: [{ subject: "Features · Organic · Title (French)", after: "Bio" }],
    ignoredColumns: [],
  });
  const lists = "Label,Locale,Value\nCare tips,fr,Au sec\nCare tips,pt_BR,Seco\nCare tips,fr,Au frais";
  expect(changesIn(await dryRun(shop, "globals", lists))).toEqual([
    "Care tips #1 (French): Au sec",
    "Care tips #2 (French): Au frais",
    "Care tips #1 (Brazilian Portuguese): Seco",
  ]);
});

test("among originals, a row in another language is refused, and the refused rows import as translations", async () => {
  const sheet = "_key,Lang,Title\nk3f9x2ab,en,All organic\nk3f9x2ab,de,Öko";
  const job = await imported(shop, "section:features", sheet, "dry_run=1&async=1");
  const page = await shop.page(`/app/imports/${job.id}?show=changes`, "app.imports.$id");
  expect([page.changes, job.errors]).toMatchObject([
    [{ column: "Title", after: "All organic" }],
    [{ row: 3, column: "Lang" }],
  ]);
  const refused = await (await shop.request(`imports/${job.id}/refused`)).text();
  expect(changesIn(await dryRun(shop, "auto", refused))).toEqual(["Features · Organic · Title (German): Öko"]);
});

test.each([
  ["globals", "Name,Value,Market\nshipping_notice,Free,\nshipping_notice,Gratis,Spain"],
  ["references:product", "Handle,Features,Status,Action\nplain-mug,Vegan,draft,\ngreen-tea,Vegan,active,remove"],
  ["metaobject:garden", "Handle,name,Locale\nriver-bend,Bend,en\nmisty-hill,Colline,fr"],
  ["translations", "_text,Locale,Translation,Country\nshipping_notice/#0,de,Frei,\nshipping_notice/#0,fr,Offert,CA"],
])("in %s, a row is refused for a column that would change its meaning", async (target, sheet) => {
  expect(await dryRun(shop, target, sheet)).toMatchObject({
    changes: [expect.anything()],
    errors: [{ row: 3, message: expect.stringContaining("This row says") }],
  });
});

test("products that are named by title are asked for by handle, and never become rows", async () => {
  for (const target of ["auto", "section:features", "references:product"])
    expect((await dryRun(shop, target, "Title,Features\nPlain mug,Organic")).error.message).toContain(
      "Add a column Handle",
    );
  expect((await dryRun(shop, "auto", "Handle,Title\nplain-mug,Plain mug")).error.message).toContain(
    "no column that can be imported",
  );
});

test("a translator's sheet is read as meant, and says what looks wrong", async () => {
  const sheet = [
    String(fixture("original-overwritten.csv")).trim(),
    "shipping_notice/#0,,pt_BR,,,Frete grátis",
    "shipping_notice/#0,,fr,,,Livraison offerte jusqu&#39;à lundi",
    'size_guide/#0,,zh_TW,,,"罐、重量、杯數\n小、100 g、40\n大、250 g、100"',
    "feature_title/k3f9x2ab,,de,,Öko,Organic",
    "feature_title/p7m2c8zd,,de,draft,,Pflanzlich",
  ].join("\n");
  const preview = await dryRun(shop, "auto", sheet);
  expect(changesIn(preview)).toEqual(
    containing(
      "(Brazilian Portuguese): Frete grátis",
      "(French): Livraison offerte jusqu'à lundi",
      "(Chinese (Taiwan))",
    ),
  );
  expect(faultsIn(preview)).toEqual(containing("6: This is the store's original", "7: This row's Status is “draft”"));
  expect(preview.notes).toEqual(
    containing(
      "Codes from HTML",
      "In row 2, the column Original differs",
      "Size guide: the translation has 1 column and 3 rows, and the original 3 columns and 3 rows",
    ),
  );
});

test("a preview notes a spreadsheet's damage, and what it leaves out", async () => {
  const rows = `${String(fixture("fit-dates.csv"))}Code,7\n42,b\nMaker’s pick,c\n`;
  const preview = await dryRun(shop, "auto", `\`\`\`csv\n${rows}\`\`\`\nAnything else?`);
  expect(preview).toMatchObject({ errors: [], rows: { added: 1, changed: 4 }, offersReplace: true });
  expect(preview.notes).toEqual(
    containing(
      "1 line, from “Anything else?” in row 9",
      "“8-10” becomes “10-Aug”. A spreadsheet may have taken it for a date.",
      "empty that cell to keep",
      "“1/2” becomes “02-Jan”",
      "“007” becomes “7”",
      "1 row that the file lacks will stay (0042), and the rows won't take the file's order",
      "“42” is a new row, though there is a row “0042”",
    ),
  );

  const book = await workbook({
    fits: [
      ["_key", "fit_name", "since"],
      ["", "MAKER’S PICK", 46216, "stray"],
    ],
  });
  const keyed = await dryRun(shop, "auto", book);
  expect([keyed.changes[1].after, ...keyed.notes]).toEqual(
    containing("2026-07-13", "such as “stray” in row 2", "46216 is read as", "though there is a row “Maker's pick”"),
  );
});
