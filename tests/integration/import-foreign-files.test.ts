import { beforeAll, expect, test } from "vitest";
import { define, defineReferenceField, field, saved, section, setRows, setValue } from "../support/merchant";
import { newShop, type TestShop } from "../support/test-shop";
import { dryRun, exported, fixture, imported, NO_CHANGES, undone, workbook } from "../support/transfer";

async function preparedShop() {
  const prepared = await newShop("demo");
  await imported(prepared, "auto", fixture("setup.json"));
  return prepared;
}

// Previews change nothing, so they share it.
let shop: TestShop;
beforeAll(async () => {
  shop = await preparedShop();
});

const afters = ({ changes }) => changes.map(({ after }) => after);
const faults = ({ errors }) => errors.map(({ row, message }) => `${row}: ${message}`);

async function targetOf(file: string | Buffer) {
  const response = await shop.request("imports?target=auto&dry_run=1&async=1", { method: "POST", body: file });
  const { job, error } = await response.json();
  return job ? (await shop.finished(job)).target : error;
}

test("every export is recognised, and refused under any other target", async () => {
  const targets = [
    "globals",
    "section:features",
    "section:faq",
    "references:product",
    "references:variant",
    "metaobject:garden",
    "metaobject:region",
  ];
  for (const [index, target] of targets.entries()) {
    const file = await exported(shop, target, index % 2 ? "csv" : "xlsx");
    expect(await targetOf(file)).toBe(target);
    for (const other of targets.filter((name) => name !== target))
      expect([target, other, (await dryRun(shop, other, file)).error?.choices]).toEqual([target, other, [target]]);
  }
  expect(await targetOf(await exported(shop, "setup", "json"))).toBe("setup");
});

test("a sheet of rows never replaces a column or a list with its first row", async () => {
  for (const sheet of [
    "feature_title\nLocal",
    "Title,Description\nLocal,Near\nFresh,New",
    "_key,feature_title\nk3f9x2ab,Bio",
  ])
    expect((await dryRun(shop, "globals", sheet)).error).toMatchObject({
      place: "target",
      choices: ["section:features"],
    });
  expect(await dryRun(shop, "globals", "care_tips\nDry\nCool")).toMatchObject({
    changes: [],
    counts: { refusedRows: 2 },
  });
  const products = "Handle,Title,Body (HTML),Variant SKU\ngreen-tea,Green tea,,GT";
  expect((await dryRun(shop, "section:features", products)).error.message).toContain("a sheet of products");
  expect((await targetOf(products)).message).toContain("a sheet of products");
});

test("the app asks only where two targets fit", async () => {
  expect(await targetOf("Title\nLocal")).toMatchObject({
    code: "ambiguous_target",
    choices: expect.arrayContaining(["section:features", "section:offers"]),
  });
  expect(await targetOf("_key,Title\nk3f9x2ab,Bio")).toBe("section:features");
  expect(await targetOf("Title,Description,Remarks\nLocal,Near,x")).toBe("section:features");
  const book = await workbook({
    A: [["faq_question"], ["Why?"]],
    B: [
      ["note", "detail"],
      ["a", "b"],
    ],
  });
  expect((await targetOf(book)).choices).toEqual(["section:notes", "section:faq"]);
  expect(afters(await dryRun(shop, "section:faq", book))).toEqual(["Why?"]);
  expect((await targetOf("a,b\n1,2")).message).toContain("fit no section or field");
});

test.each([
  [
    "shown-value.xlsx",
    "Discount|20%|Postcode|02134|Shoe size|7 1/2|Deposit|$12.50|Opens|9:00 AM|Season|March 2026|Brew time|36:00",
  ],
  ["inline-and-value.xlsx", "Step|42"],
  ["sheet-state-show.xlsx", "Step|42"],
  ["rich-text-entities.csv", "Entity|Tea & cake daily|Unclosed|One Two"],
  ["matrixify-metaobjects.csv", "Misty Peak|500 m"],
  ["matrixify-variants.csv", "Organic|Vegan"],
  ["dates-with-dots.csv", "A|2026-12-25|B|2026-11-02"],
  ["units.csv", "3 lb|1 l|12 in"],
  ["unhelpful-hint.csv", "Free over $60"],
])("%s reads as %s", async (name, expected) => {
  const preview = await dryRun(shop, "auto", fixture(name));
  expect(preview).toMatchObject({ errors: [], notes: [] });
  expect(afters(preview).join("|")).toBe(expected);
});

test("lists, tables, HTML and links are stored as they look, and undone", async () => {
  const own = await preparedShop();
  const before = await own.proxy();
  const jobs = [];
  for (const name of ["list-separators.csv", "table-cell.csv", "html-harmless-attribute.csv", "hyperlink.xlsx"])
    jobs.push(await imported(own, "auto", fixture(name)));
  expect(jobs.flatMap(faults)).toEqual([]);
  expect(jobs[2].preview.notes).toEqual(["g_html: Left out of the HTML: the color attribute."]);
  const table = { header: ["Size", "Chest"], rows: [["M", "96"]] };
  expect(await own.proxy()).toMatchObject({
    fields: {
      g_tags: ["mint", "lemon", "ginger"],
      g_product: [{ handle: "earl-grey" }, { handle: "plain-mug" }],
      g_variant: { title: expect.stringContaining("100 g") },
      g_weight: { value: 3.5, unit: "kilograms" },
      g_table: table,
      size_guide: table,
      g_html: { html: "<p><span>Hand wash</span></p>" },
    },
    sections: { notes: [{ values: { body: { html: '<p><a href="https://example.com/care">Care guide</a></p>' } } }] },
  });
  for (const job of jobs) await undone(own, job);
  expect(await own.proxy()).toEqual(before);
});

test("a workbook's currency, unit, date and link reach the types that take them", async () => {
  const offers = [
    ["title", "ratio", "starts", "price", "mass"],
    ["A", 0.125, 46082.5, 1234.5, 2.5],
  ];
  const file = await workbook({ offers }, ({ worksheets: [sheet] }) => {
    for (const [cell, numFmt] of Object.entries({
      B2: "0.0%",
      C2: "dd/mm/yy",
      D2: "#,##0.00\\ [$€-407]",
      E2: '0.0" kg"',
    }))
      sheet.getCell(cell).numFmt = numFmt;
  });
  expect(afters(await dryRun(shop, "auto", file))).toEqual(["A", "0.125", "2026-03-01", "1234.50 EUR", "2.5 kg"]);

  const link = { text: "Guide", hyperlink: "https://example.com/guide" };
  const preview = await dryRun(
    shop,
    "auto",
    await workbook({
      notes: [
        ["note", "guide"],
        [link, link],
      ],
    }),
  );
  expect(preview).toMatchObject({ errors: [], notes: [expect.stringMatching(/^note: .* only the text/)] });
});

test("a rounded number is refused in every type of field, unless it is marked as text", async () => {
  const names = ["shipping_notice", "g_tags", "brand_story", "g_html", "care_tips"];
  const files = [
    ["Name,Value", ...names.map((name) => `${name},4.00638E+12`)].join("\n"),
    await workbook({ A: [["Name", "Value"], ...names.map((name) => [name, 1234567890123456])] }),
  ];
  for (const file of files)
    expect(faults(await dryRun(shop, "globals", file))).toEqual(names.map(() => expect.stringContaining("rounded")));
  expect(afters(await dryRun(shop, "globals", "Name,Value\nshipping_notice,'4.00638E+12"))).toEqual(["4.00638E+12"]);
});

test("a sum under the rows is pointed out", async () => {
  expect((await dryRun(shop, "auto", "title,ratio\nA,1\nTotal,1")).notes).toEqual([
    expect.stringMatching(/^Row 3 .* sum/),
  ]);
});

test("dates that disagree settle nothing", async () => {
  const preview = await dryRun(
    shop,
    "section:offers",
    "title,starts\nA,02/11/2026\nB,25/12/2026\nC,12/26/2026\nD,27/12/2026",
  );
  expect(faults(preview)).toEqual([expect.stringMatching(/^2: .*either way round/)]);
});

test("Matrixify's commands are followed or refused by name", async () => {
  const preview = await dryRun(shop, "references:product", fixture("matrixify-command.csv"));
  expect(preview).toMatchObject({ changes: [], notes: [expect.stringContaining("1 row with the command IGNORE")] });
  expect(faults(preview)).toEqual([expect.stringMatching(/^3: Matrixify's command DELETE/)]);
  const products =
    "Handle,Command,Metafield: custom.features [json]\nearl-grey,IGNORE,\nearl-grey,,Vegan\nplain-mug,MERGE,Organic; Vegan";
  expect(afters(await dryRun(shop, "auto", products))).toEqual(["Organic | Vegan"]);

  const entries = [
    "Handle,Command,Definition: Handle,Field,Value",
    "misty-hill,NEW,garden,name,A",
    "nowhere,UPDATE,garden,name,B",
    "skipped,IGNORE,garden,name,C",
    "typo,MERGE,garden,name,D",
    "typo,MERGE,garden,altitud,5 m",
    "north,MERGE,region,name,North",
    "north,MERGE,region,gardens,garden.misty-hill; Misty-Hill",
  ].join("\n");
  const gardens = await dryRun(shop, "metaobject:garden", entries);
  expect(gardens.changes).toEqual([]);
  expect(faults(gardens).join("\n")).toMatch(/^2: .*NEW.*\n3: .*UPDATE.*\n5: Row 6.*\n6: .*“altitude”\?$/);
  expect(afters(await dryRun(shop, "metaobject:region", entries))).toEqual(["North", "misty-hill | misty-hill"]);
  expect(
    faults(await dryRun(shop, "references:variant", "Handle,Variant SKU,custom.badges\ngreen-tea,GT,Vegan")),
  ).toEqual([expect.stringContaining("No variant has the SKU “GT”")]);
});

test("a garbled file is refused, but not for text that the store has already", async () => {
  for (const file of [fixture("garbled-bom.csv"), "_key,feature_title\nk3f9x2ab,GrÃ¼ner Tee", "ï»¿Name,Value\na,b"])
    expect((await dryRun(shop, "auto", file)).error.message).toContain("opened in the wrong encoding");
  const own = await newShop("demo");
  saved(await setValue(own, "shipping_notice", "thÃ©"));
  expect(await dryRun(own, "globals", await exported(own, "globals"))).toMatchObject(NO_CHANGES);
});

test("an export's tag keeps its semicolon in another store", async () => {
  const [from, to] = [await newShop("empty"), await newShop("empty")];
  for (const own of [from, to]) {
    saved(await define(own, field("lone", { type: "tags" })));
    saved(await define(own, section("rows", [field("inner", { type: "tags" })])));
  }
  saved(await setValue(from, "lone", ["hot; iced"]));
  saved(await setRows(from, "rows", [{ inner: ["a; b"] }]));
  for (const target of ["globals", "section:rows"]) await imported(to, target, await exported(from, target));
  expect(await to.proxy()).toMatchObject({
    fields: { lone: ["hot; iced"] },
    sections: { rows: [{ values: { inner: ["a; b"] } }] },
  });
});

test("a sheet of handles fits each kind of owner that has its field, and a preview counts rows and losses", async () => {
  const own = await newShop("demo");
  saved(await defineReferenceField(own, { scope: "collection", name: "features" }));
  const sheet = "Handle,custom.features\ngreen-tea,Vegan\nplain-mug,Vegan";
  expect((await dryRun(own, "auto", sheet)).error.choices).toEqual(["references:product", "references:collection"]);
  expect((await dryRun(own, "references:collection", await exported(own, "references:product"))).error.place).toBe(
    "target",
  );
  expect(await dryRun(own, "references:product", sheet)).toMatchObject({ rows: { changed: 2, losing: 1 }, losses: 1 });
  const rows = "_key,Title,Description\nk3f9x2ab,Bio,[clear]\np7m2c8zd,,\n,Local,Near";
  expect((await dryRun(own, "auto", rows, "mode=replace&in_use=remove")).rows).toEqual({
    added: 1,
    changed: 1,
    removed: 1,
    moved: 0,
    losing: 1,
  });
});

test("an export from before a field was renamed still fills that field", async () => {
  const renamed = await newShop("demo");
  const sheet = String(await exported(renamed, "section:features")).replace("Organic", "Certified organic");
  saved(await renamed.act("rename", { from: "feature_title", to: "headline" }, {}));

  expect((await dryRun(renamed, "auto", sheet)).changes).toMatchObject([
    { column: "headline", before: "Organic", after: "Certified organic" },
  ]);
});
