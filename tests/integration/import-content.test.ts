import { expect, test } from "vitest";
import {
  activity,
  define,
  faq,
  featureTitles,
  field,
  openValues,
  saved,
  section,
  setRows,
  setValue,
  store,
  storedReferences,
  VEGAN,
  withCell,
} from "../support/merchant";
import { newShop } from "../support/test-shop";
import {
  dryRun,
  exported,
  exportedRows,
  imported,
  NO_CHANGES,
  previewed,
  undone,
  upload,
  workbook,
} from "../support/transfer";

const rowsOf = async (shop, name) =>
  (await shop.proxy()).sections[name].map(({ key, values }) => [key, ...Object.values(values).slice(0, 2)]);
const titles = async (shop, name = "features") => (await rowsOf(shop, name)).map(([, title]) => title);

test("a section's sheet is previewed, imported with its keys, and undone", async () => {
  const shop = await newShop("demo");
  expect((await exportedRows(shop, "section:features")).slice(0, 2)).toEqual([
    ["_key", "feature_title", "feature_description", "feature_icon"],
    ["k3f9x2ab", "Organic", "Grown without synthetic pesticides.", 'organic.svg "A leaf"'],
  ]);
  const before = await shop.proxy();
  const sheet =
    "_key,Title,Description,Icon,feature_titel\nk3f9x2ab,Bio,,,x\np7m2c8zd,,[clear]\n,Local,'=near,vegan.svg\nw5h1t6qx,Typo\n,Bad icon,,nope.png\n,a,b,c,d,e\nTotal,4\n";
  const preview = await dryRun(shop, "section:features", sheet);
  expect(preview.changes.map(({ kind, subject, column, after }) => [kind, subject, column, after])).toEqual([
    ["changed", "Features · Organic", "feature_title", "Bio"],
    ["cleared", "Features · Vegan", "feature_description", ""],
    ["added", "Features · Local", "feature_title", "Local"],
    ["added", "Features · Local", "feature_description", "=near"],
    ["added", "Features · Local", "feature_icon", "A sprout"],
  ]);
  expect(preview.errors).toMatchObject([
    { row: 5, column: "_key", suggestion: "w5h1t6qe" },
    { row: 6, column: "feature_icon", message: "This store has no file “nope.png”." },
    { row: 7, message: expect.stringContaining("more cells than the header") },
    { row: 8, column: "_key" },
  ]);
  expect(preview).toMatchObject({ ignoredColumns: ["feature_titel"], counts: { refusedRows: 4 } });
  expect(await shop.proxy()).toEqual(before);

  const job = await imported(shop, "section:features", sheet);
  expect(await rowsOf(shop, "features")).toEqual([
    ["k3f9x2ab", "Bio", "Grown without synthetic pesticides."],
    ["p7m2c8zd", "Vegan", null],
    ["w5h1t6qe", "Fair trade", expect.any(String)],
    [expect.stringMatching(/^\w{8}$/), "Local", "=near"],
  ]);
  const refused = await (await shop.request(job.refusedRows.replace("/api/v1/", ""))).text();
  expect(refused).toMatch(/^_key,Title,Description,Icon,_problem\r\nw5h1t6qx,Typo,,,Row 5\./);
  expect((await dryRun(shop, "section:features", refused.replace("w5h1t6qx", "w5h1t6qe"))).changes[0].after).toBe(
    "Typo",
  );

  expect((await activity(shop, "kind=job")).entries).toMatchObject([{ title: "Import Features", jobId: job.id }]);
  expect(await undone(shop, job)).toMatchObject({ status: "done", errors: [] });
  expect(await shop.proxy()).toEqual(before);
});

test("the dry run is the same for the same content", async () => {
  const shop = await newShop("empty");
  saved(
    await define(
      shop,
      section("teas", [
        field("tea_name"),
        field("grams", { type: "decimal" }),
        field("picked", { type: "date", label: "Picked on" }),
        field("organic", { type: "boolean" }),
      ]),
    ),
  );
  const clean = await dryRun(
    shop,
    "section:teas",
    "tea_name,grams,picked,organic\nThé,1.5,2026-07-13,true\nOolong,1.125,2026-07-20,false\n",
  );
  expect(clean).toMatchObject({ errors: [], counts: { added: 8 } });
  const files = [
    Buffer.from(
      "Teas\r\n\r\n Tea name ;GRAMS;Picked on;organic\r\nThé;1,5;13.07.2026;WAHR\r\n;;;\r\nOolong;1,125;20.07.2026;FALSCH\r\n",
      "latin1",
    ),
    await workbook({
      Help: [["Read me"]],
      Data: [
        ["tea_name", "grams", "picked", "organic"],
        ["Thé", 1.5, new Date("2026-07-13"), true],
        ["Oolong", { formula: "9/8", result: 1.125 }, new Date("2026-07-20"), false],
      ],
    }),
  ];
  for (const file of files) expect(await dryRun(shop, "section:teas", file)).toEqual(clean);

  const doubtful = "tea_name;grams;picked\nA;1,125;01/02/2026";
  expect((await dryRun(shop, "section:teas", doubtful)).errors.map(({ column }) => column)).toEqual([
    "grams",
    "picked",
  ]);
  const chosen = await dryRun(shop, "section:teas", doubtful, "decimal_mark=comma&date_order=dmy");
  expect(chosen.changes.map(({ after }) => after)).toEqual(["A", "1.125", "2026-02-01"]);
});

test("a value that changed between preview and run is reported, and the rest is imported", async () => {
  const shop = await newShop("demo");
  const sheet = "_key,feature_title\nk3f9x2ab,Bio\np7m2c8zd,Plant-based";
  await dryRun(shop, "section:features", sheet);
  const { rows, save } = await openValues(shop, "features");
  saved(await save(withCell(withCell(rows, 0, { feature_title: "Mine" }), 1, { feature_description: "Also mine" })));
  const job = await imported(shop, "section:features", sheet);
  expect(job.errors).toMatchObject([
    { code: "conflict", column: "feature_title", message: expect.stringContaining("Mine") },
  ]);
  expect((await rowsOf(shop, "features")).slice(0, 2)).toMatchObject([
    ["k3f9x2ab", "Mine", expect.any(String)],
    ["p7m2c8zd", "Plant-based", "Also mine"],
  ]);

  const preview = await previewed(shop, "globals", "Name,Value\nshipping_notice,Imported\ncare_tips,Only");
  await shop.write("globals.shipping_notice", "Outside", { type: "single_line_text_field" });
  expect((await preview.run()).errors).toMatchObject([{ code: "conflict" }]);
  expect((await shop.proxy()).fields).toMatchObject({ shipping_notice: "Outside", care_tips: ["Only"] });
});

test("replacing keeps a row that is in use until someone decides, and references follow their rows", async () => {
  const shop = await newShop("demo");
  const onlyVegan = "_key,feature_title\np7m2c8zd,Vegan";
  const kept = await imported(shop, "section:features", onlyVegan, "mode=replace");
  expect(kept.errors).toMatchObject([
    { code: "in_use", message: expect.stringContaining("Organic is used by 2 products") },
  ]);
  expect(await titles(shop)).toEqual(["Organic", "Vegan"]);

  const withFault = await dryRun(
    shop,
    "section:features",
    `${onlyVegan}\nk3f9x2aX,Organic`,
    "mode=replace&in_use=remove",
  );
  expect(withFault).toMatchObject({ changes: [], notes: [expect.stringContaining("no row is deleted")] });

  const preview = await previewed(shop, "section:features", onlyVegan, "mode=replace");
  expect((await shop.act("run-import", { id: preview.id })).question.decisions).toMatchObject([
    { label: "Deleted: Features #1 · Organic" },
  ]);
  const job = await preview.run({ "features/0": /Vegan/ });
  expect([await titles(shop), await storedReferences(shop, "draft-teapot")]).toEqual([["Vegan"], [VEGAN]]);
  await undone(shop, job);
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);

  await store(shop, "plain-mug", faq(0));
  const swap = await imported(
    shop,
    "section:faq",
    "Question\nCan I return an order?\nHow fast do you ship?",
    "mode=replace",
  );
  expect((await rowsOf(shop, "faq")).map(([key]) => key)).toEqual(["d2j6s9lu", "a8r4n0vy"]);
  expect(await storedReferences(shop, "plain-mug")).toEqual([faq(1)]);
  await undone(shop, swap);
  expect([(await titles(shop, "faq"))[0], await storedReferences(shop, "plain-mug")]).toEqual([
    "How fast do you ship?",
    [faq(0)],
  ]);

  await imported(shop, "section:faq", "_key,Question\nd2j6s9lu,", "mode=replace&in_use=remove");
  expect([await titles(shop, "faq"), await storedReferences(shop, "plain-mug")]).toEqual([
    ["Can I return an order?"],
    undefined,
  ]);
});

test("globals go a row to a value, and also come in Accentuate's and Matrixify's one row", async () => {
  const shop = await newShop("demo");
  expect(await exportedRows(shop, "globals")).toEqual(
    expect.arrayContaining([
      ["care_tips", "Care tips", "Keep dry"],
      ["supplier_note", "Supplier note", "Net 30 with Acme"],
    ]),
  );
  const job = await imported(
    shop,
    "globals",
    "Name,Value\nCare tips,Keep cool\ncare_tips,Shake\nshipping_notise,x\nsupplier_note,#N/A\nbrand_story,Plain words",
  );
  expect(job.errors).toMatchObject([
    { row: 4, suggestion: "shipping_notice" },
    { row: 5, message: expect.stringContaining("spreadsheet error") },
  ]);
  expect((await shop.proxy()).fields).toMatchObject({
    care_tips: ["Keep cool", "Shake"],
    brand_story: { html: "<p>Plain words</p>" },
  });
  await undone(shop, job);
  expect((await shop.proxy()).fields.care_tips).toEqual(["Keep dry", "Keep cool"]);

  const accentuate = await workbook({
    Sheet1: [
      ["_id", "shipping_notice", "care_tips", "feature_title"],
      [1, "Free", '["a","b"]', '["Bio","Vegan","Fair trade","Local"]'],
    ],
  });
  expect(await imported(shop, "globals", accentuate)).toMatchObject({
    errors: [],
    preview: { ignoredColumns: ["_id"] },
  });
  expect([(await shop.proxy()).fields.care_tips, await featureTitles(shop)]).toEqual([
    ["a", "b"],
    ["Bio", "Vegan"],
  ]);
  await imported(shop, "globals", "Name,Metafield: globals.shipping_notice [single_line_text_field]\nShop,[clear]");
  expect((await shop.proxy()).fields.shipping_notice).toBeNull();
});

test("a list whose items differ only in how an accent is saved comes back untouched, however the file saves it", async () => {
  const shop = await newShop("demo");
  await shop.write("globals.care_tips", ["Caf\u00e9", "Cafe\u0301"]);
  const sheet = String(await exported(shop, "globals"));
  for (const form of ["NFC", "NFD"])
    expect(await dryRun(shop, "globals", sheet.normalize(form))).toMatchObject(NO_CHANGES);
});

test("odd and unreadable values come back untouched, and what doesn't fit is refused whole", async () => {
  const shop = await newShop("demo");
  saved(await setValue(shop, "shipping_notice", "[clear]"));
  saved(await setRows(shop, "care_tips", [{ care_tips: " =padded " }, {}, { care_tips: "[1]" }]));
  await shop.write("globals.faq_answer", [{ not: "text" }, "x".repeat(40_000), "extra"]);
  saved(await define(shop, field("long_notes", { type: "multiline", repeatable: true })));
  saved(
    await setRows(
      shop,
      "long_notes",
      ["a", "x".repeat(40_000), "c"].map((text) => ({ long_notes: text })),
    ),
  );
  const stored = await shop.metafields();
  for (const target of ["globals", "section:faq"])
    for (const format of ["csv", "xlsx"])
      expect(await dryRun(shop, target, await exported(shop, target, format), "mode=replace")).toMatchObject(
        NO_CHANGES,
      );

  const tooMuch = await imported(
    shop,
    "section:features",
    `feature_description\n${`${"x".repeat(60_000)}\n`.repeat(3)}`,
  );
  expect(tooMuch.errors).toHaveLength(3);
  expect(tooMuch.errors[0].message).toMatch(/because of Description.*Shopify allows 128,000/);
  expect(await shop.metafields()).toEqual(stored);
});

test("files past a limit, wrong targets and misspelled options are turned away before any job", async () => {
  const shop = await newShop("demo");
  const refusal = async (...request) => {
    const response = await upload(shop, ...request);
    const { error } = await response.json();
    return [response.status, error.code, error.place];
  };
  expect(await refusal("globals", Buffer.alloc(50 * 1024 * 1024 + 1, "a"))).toEqual([413, "too_large", "body"]);
  expect(await refusal("references:product", `Handle,custom.features\n${"a,b\n".repeat(250_001)}`)).toEqual([
    422,
    "unreadable_file",
    "body",
  ]);
  expect(await refusal("section:faq", `faq_question\n${"a\n".repeat(10_001)}`)).toEqual([
    422,
    "unreadable_file",
    "body",
  ]);
  expect(await refusal("section:faq", "a,b\n1,2")).toEqual([422, "unreadable_file", "body"]);
  expect(await refusal("section:nope", "a")).toEqual([404, "not_found", "path"]);
  expect(await refusal("references:nope", "a")).toEqual([400, "invalid", "target"]);
  expect(await refusal("globals", "Name,Value\nshipping_notice,x", "dryrun=1")).toEqual([400, "invalid", "dryrun"]);
  expect((await activity(shop)).jobs).toEqual([]);
  expect((await dryRun(await newShop("legacy"), "globals", "Name,Value\na,b")).error.message).toContain("Accentuate");
});

test("a row that has slipped is refused with the rest of its list, and a blank item stays", async () => {
  const shop = await newShop("demo");
  const slipped = await dryRun(shop, "globals", "Name,Value\ncare_tips,Keep dry, please\ncare_tips,Keep cool");
  expect(slipped).toMatchObject({ changes: [], errors: [{ row: 2 }, { row: 3 }] });
  expect((await dryRun(shop, "globals", "Name,Value\ncare_tips,\ncare_tips,Keep cold")).changes).toMatchObject([
    { kind: "changed", after: "Keep cold" },
  ]);
  const header = "_key,Title,Description\n";
  expect(await dryRun(shop, "section:features", `${header}k3f9x2ab,Organic, raw,\np7m2c8zd,,`)).toMatchObject({
    changes: [],
    errors: [{ row: 2 }],
  });
  expect(await dryRun(shop, "section:features", `${header}k3f9x2ab,Organic,,\np7m2c8zd,,,`)).toMatchObject(NO_CHANGES);
});
