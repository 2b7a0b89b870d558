import { expect, test } from "vitest";
import {
  defineReferenceField,
  FAIR_TRADE,
  faq,
  openValues,
  ORGANIC,
  saved,
  store,
  storedReferences,
  VEGAN,
  withCell,
} from "../support/merchant";
import { newShop } from "../support/test-shop";
import { dryRun, exported, exportedRows, imported, NO_CHANGES, previewed, undone, workbook } from "../support/transfer";

const TARGET = "references:product";
const cellOf = async (shop, handle) => (await exportedRows(shop, TARGET)).find((row) => row[1] === handle)[3];
const numberOf = async (shop, handle) => Number((await shop.idOf(handle)).split("/").at(-1));

test("references are spelled by title, or by key where a title won't do, and come back as they are stored", async () => {
  const shop = await newShop("demo");
  expect([(await exportedRows(shop, TARGET))[0], await cellOf(shop, "green-tea")]).toEqual([
    ["ID", "Handle", "Title", "custom.features"],
    "Organic | Vegan",
  ]);
  const { rows, save } = await openValues(shop, "features");
  saved(await save(withCell(withCell(rows, 1, { feature_title: "organic" }), 2, { feature_title: "Fair | square" })));
  const odd = [
    { section: "features", index: 2, note: "kept" },
    { section: "features", key: "gone" },
    faq(1),
    { section: "faq" },
    { field: "care_tips", index: 0 },
    { field: "shipping_notice" },
    "junk",
  ];
  await store(shop, "plain-mug", ...odd);
  await shop.write("custom.features", { other: true }, { product: "earl-grey" });
  expect(await cellOf(shop, "green-tea")).toBe("features:k3f9x2ab | features:p7m2c8zd");
  const cell = await cellOf(shop, "plain-mug");
  expect(cell).toBe(
    "features:w5h1t6qe | features:gone | Can I return an order? | FAQ (all rows) | Keep dry | Shipping notice | (unreadable)",
  );
  for (const format of ["csv", "xlsx"])
    expect(await dryRun(shop, TARGET, await exported(shop, TARGET, format))).toMatchObject(NO_CHANGES);

  const job = await imported(
    shop,
    TARGET,
    `Handle,custom.features\nplain-mug,${cell} | k3f9x2ab\nearl-grey-decaf,ORGANIC\nearl-grey,Keep dry\ndraft-teapot,organic`,
  );
  expect(await storedReferences(shop, "plain-mug")).toEqual([...odd, ORGANIC]);
  expect(await storedReferences(shop, "draft-teapot")).toEqual([VEGAN]);
  expect(job.errors).toMatchObject([
    { row: 3, message: "“ORGANIC” could be any of features:k3f9x2ab, features:p7m2c8zd. Write one of those." },
    { row: 4, message: expect.stringContaining("something other than references") },
  ]);
});

test("each fault is refused by row and column, a blank wipes nothing, and an undo spares later edits", async () => {
  const shop = await newShop("demo");
  const sheet = [
    "ID,Handle,Features",
    ",Plain-Mug,fair trade|VEGAN",
    ",plain-mug,",
    `${await numberOf(shop, "draft-teapot")},,[clear]`,
    ",green-tea,Organik",
    ",earl-gray,Vegan",
    "9.91214E+15,earl-grey,Vegan",
    `${await shop.idOf("earl-grey")},green-tea,Vegan`,
    ",,Vegan",
    ",earl-grey-decaf,Vegan",
    ",earl-grey-decaf,Organic",
  ].join("\n");
  const { changes, errors } = await dryRun(shop, TARGET, sheet);
  expect(changes).toEqual([
    { kind: "added", subject: "plain-mug", column: "custom.features", before: "", after: "Fair trade | Vegan" },
    { kind: "cleared", subject: "draft-teapot", column: "custom.features", before: "Organic", after: "" },
  ]);
  expect(errors).toMatchObject([
    { row: 5, column: "custom.features", suggestion: "Organic" },
    { row: 6, column: "Handle", code: "missing", suggestion: "earl-grey" },
    { row: 7, column: "ID", message: expect.stringContaining("Excel has rounded") },
    { row: 8, column: "Handle", message: expect.stringContaining("belongs to “earl-grey”") },
    { row: 9, message: expect.stringContaining("neither") },
    { row: 10, message: expect.stringContaining("Rows 10, 11") },
    { row: 11 },
  ]);
  const job = await imported(shop, TARGET, sheet);
  const lists = () =>
    Promise.all(["plain-mug", "draft-teapot", "green-tea"].map((handle) => storedReferences(shop, handle)));
  expect([job.items.done, await lists()]).toEqual([2, [[FAIR_TRADE, VEGAN], undefined, [ORGANIC, VEGAN]]]);
  expect((await shop.api(`usage/features?row=${FAIR_TRADE.key}`)).count).toBe(1);

  await store(shop, "plain-mug", VEGAN);
  expect((await undone(shop, job)).errors).toMatchObject([
    {
      message:
        "plain-mug: Its references have changed since. Undo the later changes to it first, or change it on its own page.",
    },
  ]);
  expect(await lists()).toEqual([[VEGAN], [ORGANIC], [ORGANIC, VEGAN]]);
});

test("a list that changed after the preview, is left alone, and a pick follows a row that has moved", async () => {
  const shop = await newShop("demo");
  const preview = await previewed(
    shop,
    TARGET,
    "Handle,custom.features\ngreen-tea,Fair trade\nplain-mug,How fast do you ship?\nearl-grey,Vegan",
  );
  await store(shop, "green-tea", VEGAN);
  const { rows, save } = await openValues(shop, "faq");
  saved(await save(rows.toReversed()));
  const job = await preview.run();
  expect(job.errors).toMatchObject([{ row: 2, code: "conflict" }]);
  expect(
    await Promise.all(["green-tea", "plain-mug", "earl-grey"].map((handle) => storedReferences(shop, handle))),
  ).toEqual([[VEGAN], [faq(1)], [VEGAN]]);
  expect((await preview.run()).items).toEqual(job.items);
});

test("it reads Matrixify's, Shopify's and Accentuate's sheets, and lists the columns that aren't its own", async () => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, { scope: "variant", name: "features" }));
  const [mug, variant] = [
    await numberOf(shop, "plain-mug"),
    (await shop.firstId("productVariants", "250")).split("/").at(-1),
  ];
  const json = JSON.stringify({ references: [VEGAN] });
  const matrixify = await workbook({
    Products: [
      [
        "ID",
        "Handle",
        "Command",
        "Variant ID",
        "Metafield: custom.features [json]",
        "Variant Metafield: custom.features [json]",
        "Metafield: other.note [string]",
      ],
      [String(mug), "plain-mug", "MERGE", "", json, "", "x"],
      [await numberOf(shop, "green-tea"), "green-tea", "MERGE", Number(variant), "", "Fair trade"],
    ],
    "Export Summary": [["Total", 2]],
  });
  const sheets = [
    [matrixify, ["Variant ID", "Variant Metafield: custom.features [json]", "Metafield: other.note [string]"]],
    [
      'Handle,Title,Body (HTML),Option1 Value,Features (product.metafields.custom.features)\nplain-mug,Plain mug,"<p>A,\nB</p>",Blue,Vegan\nplain-mug,,,Red,',
      ["Body (HTML)", "Option1 Value"],
    ],
    [
      await workbook({
        Sheet1: [
          ["_id", "_info", "features", "care"],
          [mug, "Plain mug", json, '["a"]'],
        ],
      }),
      ["_info", "care"],
    ],
  ];
  for (const [file, ignoredColumns] of sheets)
    expect(await dryRun(shop, TARGET, file)).toMatchObject({
      changes: [{ subject: "plain-mug", after: "Vegan" }],
      errors: [],
      ignoredColumns,
    });
  expect(await dryRun(shop, "references:variant", matrixify)).toMatchObject({
    changes: [{ subject: "green-tea/250 g", after: "Fair trade" }],
    errors: [],
  });
});

test("every scope goes out and comes back, within its field's rules", async () => {
  const shop = await newShop("demo");
  await shop.control("scopes", { grant: ["write_customers", "write_orders"] });
  for (const scope of ["variant", "collection", "page", "blog", "article", "shop", "customer", "order"]) {
    saved(await defineReferenceField(shop, { scope }));
    const [header, first] = await exportedRows(shop, `references:${scope}`);
    // Where there is a handle, it alone must do.
    const row = first.with(-1, "Vegan").with(0, header.includes("Handle") ? "" : first[0]);
    expect([scope, await imported(shop, `references:${scope}`, `${header}\n${row}`)]).toMatchObject([
      scope,
      { errors: [], items: { done: 1 } },
    ]);
    expect((await exportedRows(shop, `references:${scope}`))[1]).toEqual(first.with(-1, "Vegan"));
  }
  expect((await dryRun(shop, "references:article", "Handle,picks\nspring-harvest,Vegan")).changes).toMatchObject([
    { subject: "journal/spring-harvest" },
  ]);

  saved(
    await defineReferenceField(shop, {
      multiple: false,
      targets: ["features"],
      appliesTo: [{ by: "productType", value: "Tea" }],
    }),
  );
  const { changes, errors } = await dryRun(
    shop,
    TARGET,
    "Handle,picks\ngreen-tea,Vegan\nplain-mug,Vegan\nearl-grey,Vegan|Organic\nearl-grey-decaf,Keep dry",
  );
  expect(changes).toMatchObject([{ subject: "green-tea" }]);
  expect(errors.map(({ message }) => message)).toEqual([
    "Picks doesn't apply to this product.",
    expect.stringContaining("takes one"),
    expect.stringContaining("may point only at Features"),
  ]);
});

test("a large sheet goes through bulk operations both ways, and unchanged rows aren't written", async () => {
  const shop = await newShop("demo", { extraProducts: 2100 });
  await shop.faults({ dropWebhooks: true });
  expect((await shop.request(`exports?target=${TARGET}`)).status).toBe(202);
  const fill = async (cell) =>
    (await exportedRows(shop, TARGET))
      .map((row, index) => (index > 5 && index <= 1205 ? row.with(3, cell) : row))
      .join("\n");
  for (const [cell, stored] of [
    ["Vegan", [VEGAN]],
    ["[clear]", undefined],
  ]) {
    const [sheet, before] = [await fill(cell), await shop.stats()];
    expect((await imported(shop, TARGET, sheet)).items).toEqual({ done: 1200, skipped: 0, failed: 0, pending: 0 });
    expect((await shop.stats()).adminCalls - before.adminCalls).toBeLessThan(40);
    expect(await storedReferences(shop, "blend-1200")).toEqual(stored);
  }
  const [untouched, { adminWrites }] = [await fill("[clear]"), await shop.stats()];
  expect(await imported(shop, TARGET, untouched)).toMatchObject({ errors: [], items: { done: 0 } });
  expect((await shop.stats()).adminWrites).toBe(adminWrites);
});

test("a bulk write has one line for each product, with all of its metafields", async () => {
  const shop = await newShop("demo", { extraProducts: 150 });
  saved(await defineReferenceField(shop, {}));
  const lines = Array.from({ length: 150 }, (_unused, index) => `blend-${index + 1},Vegan,Organic`);
  const job = await imported(shop, TARGET, ["Handle,features,picks", ...lines].join("\n"));
  expect(job).toMatchObject({ errors: [], items: { done: 300 } });
  expect((await shop.stats()).bulkMutationLines).toBe(150);
});
