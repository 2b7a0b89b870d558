import { expect, test } from "vitest";
import { defineMetaobject, everyShopifyField, storedEntry, upsertEntry } from "../support/custom-data";
import { define, field, saved, setValue } from "../support/merchant";
import { newShop } from "../support/test-shop";
import { dryRun, exported, exportedRows, imported, NO_CHANGES, previewed, undone } from "../support/transfer";

const OPEN = { access: { storefront: "PUBLIC_READ" } };

async function pointAt(shop, metaobjectType, id) {
  saved(await define(shop, field("origin", { type: "metaobject", rules: { metaobjectType } })));
  saved(await setValue(shop, "origin", [{ id }]));
  return (await shop.proxy()).fields.origin;
}

test("the proxy expands an entry through nested references and a cycle, without drafts or closed definitions", async () => {
  const shop = await newShop("empty");
  const id = await shop.firstId("metaobjects", "misty");
  const garden = { id, handle: "misty-hill", title: "Misty Hill", url: null, type: "garden" };
  expect(await pointAt(shop, "garden", id)).toEqual({
    ...garden,
    fields: {
      name: "Misty Hill",
      altitude: { value: 420, unit: "meters", symbol: "m" },
      supplier: null,
      region: {
        id: expect.any(String),
        handle: "uji",
        title: "Uji",
        url: null,
        type: "region",
        fields: { name: "Uji", country: "Japan", gardens: [garden] },
      },
    },
  });
  await imported(shop, "metaobject:garden", "Handle,Status\nriver-bend,Active");
  await expect
    .poll(async () => (await shop.proxy()).fields.origin.fields.region.fields.gardens[1]?.fields.name)
    .toBe("River Bend");
});

test("every type comes through the proxy as a plain value, and through a sheet as it was", async () => {
  const shop = await newShop("empty");
  const fields = await everyShopifyField(shop);
  for (const type of ["one", "all"]) {
    const own = fields.filter(({ key }) => key.startsWith(type));
    await defineMetaobject(
      shop,
      type,
      own.map(({ key, type: name, validations }) => ({ key, type: name, validations })),
      OPEN,
    );
    const id = await upsertEntry(shop, type, "first", Object.fromEntries(own.map(({ key, stored }) => [key, stored])));
    const target = `metaobject:${type}`;
    for (const format of ["csv", "xlsx"])
      expect(await dryRun(shop, target, await exported(shop, target, format))).toMatchObject(NO_CHANGES);
    const copy = (await exported(shop, target)).toString().replace("\nfirst,", "\nsecond,");
    expect(await imported(shop, target, copy)).toMatchObject({ errors: [], items: { done: 1 } });
    const [, first, second] = await exportedRows(shop, target);
    expect(second.slice(1)).toEqual(first.slice(1));
    if (type === "all") continue;

    expect((await pointAt(shop, type, id)).fields).toMatchObject({
      one_boolean: false,
      one_number_integer: 9_007_199_254,
      one_json: { a: [1, null] },
      one_rich_text_field: { html: "<p><strong>a &lt; b</strong></p>" },
      one_rating: { value: 4.5, scale_max: 5 },
      one_temperature: { value: 75, unit: "CELSIUS" },
      one_product_reference: { handle: "plain-mug", url: "/products/plain-mug" },
      one_file_reference: { alt: "A leaf", width: 96, srcset: expect.any(String) },
      one_metaobject_reference: { fields: { name: "Misty Hill" } },
      one_customer_reference: null,
      one_order_reference: null,
      one_mixed_reference: null,
    });
  }
});

test("entries are matched on handle, keep or take their status, spare later edits, and can be undone", async () => {
  const shop = await newShop("demo");
  expect(await exportedRows(shop, "metaobject:garden")).toEqual([
    ["Handle", "Status", "name", "altitude", "region", "supplier"],
    ["misty-hill", "Active", "Misty Hill", "420 m", "uji", "acme"],
    ["river-bend", "Draft", "River Bend", "", "uji", ""],
  ]);
  const before = await storedEntry(shop, "garden", "misty-hill");
  const sheet =
    "Handle;Status;Name;Altitude;Region\nmisty-hill;Draft;;[clear];\nriver-bend;;Riverside;;\nnew-slope;active;New Slope;1,5 m;uji\nnameless;;;3 m;\nBad Handle;;x;;\nlost;Live;Lost;;nowhere";
  const preview = await previewed(shop, "metaobject:garden", sheet);
  await upsertEntry(shop, "garden", "river-bend", { name: "Renamed meanwhile" });
  const job = await preview.run();
  expect(job.errors).toMatchObject([
    { row: 5, column: "name", message: expect.stringContaining("required") },
    { row: 6, suggestion: "bad-handle" },
    { row: 7, column: "region" },
    { row: 7, message: "Write Active or Draft." },
    { row: 3, code: "conflict" },
  ]);
  expect(await storedEntry(shop, "garden", "misty-hill")).toEqual({ ...before, status: "DRAFT", altitude: null });
  expect(await storedEntry(shop, "garden", "new-slope")).toMatchObject({
    status: "ACTIVE",
    altitude: '{"value":1.5,"unit":"METERS"}',
    region: before.region,
  });

  await undone(shop, job);
  expect(
    await Promise.all(["misty-hill", "new-slope", "river-bend"].map((handle) => storedEntry(shop, "garden", handle))),
  ).toEqual([before, null, expect.objectContaining({ name: "Renamed meanwhile" })]);
  expect((await dryRun(shop, "metaobject:gardn", sheet)).error.message).toContain("Did you mean “garden”");
});

test("many entries go through a bulk upsert, which reports each refused line and repeats those that Shopify dropped", async () => {
  const shop = await newShop("empty");
  await defineMetaobject(
    shop,
    "review",
    [
      { key: "status", type: "single_line_text_field" },
      { key: "heat", type: "temperature" },
    ],
    { capabilities: { publishable: { enabled: true } } },
  );
  const rows = Array.from(
    { length: 300 },
    (_unused, number) => `review-${number},Active,checked,${number === 7 ? "hot" : ""}`,
  );
  await shop.faults({ failUpserts: 30 });
  const { adminCalls } = await shop.stats();
  const job = await imported(shop, "metaobject:review", ["Handle,_status,status,heat", ...rows].join("\n"));
  expect(job).toMatchObject({
    items: { done: 299, failed: 1, pending: 0 },
    errors: [{ row: 9, message: expect.stringContaining("review-7: Shopify refused this. heat:") }],
  });
  expect((await shop.stats()).adminCalls - adminCalls).toBeLessThan(40);
  const sheet = await exportedRows(shop, "metaobject:review");
  expect([sheet.length, sheet[0], sheet[1].slice(1)]).toEqual([
    300,
    ["Handle", "_status", "status", "heat"],
    ["Active", "checked", ""],
  ]);

  await undone(shop, job);
  expect(await exportedRows(shop, "metaobject:review")).toHaveLength(1);
});

test("an undo deletes neither an entry that was published since nor one that another import made", async () => {
  const shop = await newShop("demo");
  const sheet = "Handle,Name\nnorth,North\nsouth,South";
  const [first, second] = [
    await previewed(shop, "metaobject:garden", sheet),
    await previewed(shop, "metaobject:garden", sheet),
  ];
  const job = await first.run();
  expect((await second.run()).items).toMatchObject({ done: 0, skipped: 2 });
  await upsertEntry(shop, "garden", "north", {}, "ACTIVE");
  await undone(shop, job);
  expect([await storedEntry(shop, "garden", "north"), await storedEntry(shop, "garden", "south")]).toEqual([
    expect.objectContaining({ name: "North", status: "ACTIVE" }),
    null,
  ]);
});

test("a long number in an entry's JSON keeps its digits", async () => {
  const shop = await newShop("empty");
  await defineMetaobject(shop, "link", [{ key: "data", type: "json" }]);
  await upsertEntry(shop, "link", "erp", { data: '{"id":12345678901234567890}' });
  expect((await exportedRows(shop, "metaobject:link"))[1]).toEqual(["erp", '{"id":12345678901234567890}']);
});
