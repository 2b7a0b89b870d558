// Sheets of values, the grid's saves, and search and replace.
import { expect, test } from "vitest";
import { gridTexts, previewedReplace, replaced, saveCells, searched, teaShop } from "../support/catalogue";
import { inShopify, putField, putValues, renameField, servedValues, undoLast, valuesOf } from "../support/fields";
import { saved } from "../support/merchant";
import { done } from "../support/own-fields";
import { endNow, goLive, notice } from "../support/schedules";
import { dryRun, exported, exportedRows, imported, newKey, NO_CHANGES, workbook } from "../support/transfer";

const faults = ({ errors }) => errors.map(({ row, message }) => `${row}: ${message}`);
const allowTranslations = (shop) => shop.control("scopes", { grant: ["write_translations"] });

test("a sheet of values is exported, comes back unchanged, and is imported as one change with one Undo", async () => {
  const shop = await teaShop();
  const [header, ...rows] = await exportedRows(shop, "values:product");
  expect(header).toEqual([
    "ID",
    "Handle",
    "Title",
    "custom.tasting_notes",
    "custom.strength",
    "custom.brewing_step",
    "custom.brewing_how",
    "custom.garden",
    "custom.features",
  ]);
  expect(rows.find(([, handle]) => handle === "green-tea").slice(3, 8)).toEqual([
    "Grassy and sweet",
    "2",
    '["Water","Steep"]',
    '["80 °C","2 minutes"]',
    "misty-hill",
  ]);
  expect(await dryRun(shop, "auto", await exported(shop, "values:product", "xlsx"))).toMatchObject(NO_CHANGES);

  const before = await shop.metafields("green-tea");
  const job = await imported(
    shop,
    "auto",
    [
      "Handle,Tasting notes,Strength,Step,How,Features",
      'green-tea,[clear],,"[""Steep""]","[""2 minutes""]",',
      "plain-mug,Earthy,3,,,Vegan",
      "earl-grey,Changed,9,,,Vegan",
    ].join("\n"),
  );
  expect(job).toMatchObject({
    target: "values:product",
    written: { changed: 2 },
    errors: [{ row: 4, column: "custom.strength" }],
  });
  const green = await valuesOf(shop, "green-tea");
  expect(green).toMatchObject({
    "custom.tasting_notes": null,
    "custom.strength": { value: "2" },
    "custom.brewing": [{ key: "steep" }],
  });
  expect(await servedValues(shop, "plain-mug")).toMatchObject({ "custom.tasting_notes": "Earthy" });
  expect(await shop.json("custom.features", "plain-mug")).toMatchObject({ references: [{ section: "features" }] });
  expect((await valuesOf(shop, "earl-grey"))["custom.tasting_notes"]).toBe("Bergamot and malt");

  await undoLast(shop);
  expect(await shop.metafields("green-tea")).toEqual(before);
  expect(await shop.metafields("plain-mug")).toEqual({});
});

test("Shopify's, Matrixify's and Accentuate's sheets are read as they are, and a variant can go by its SKU", async () => {
  const shop = await teaShop();
  const types = {
    colors: "list.color",
    pairs: "list.product_reference",
    notes: "list.single_line_text_field",
    net: "weight",
    story: "rich_text_field",
    vendor: "single_line_text_field",
    manual: "file_reference",
  };
  for (const [key, type] of Object.entries(types))
    await inShopify(shop, "Create", `custom.${key}`, { name: key, type });
  await inShopify(shop, "Create", "custom.cups", { name: "Cups", type: "number_integer", ownerType: "PRODUCTVARIANT" });
  const bold = {
    type: "root",
    children: [{ type: "paragraph", children: [{ type: "text", value: "Bold", bold: true }] }],
  };
  await shop.write("custom.story", bold, { type: "rich_text_field", product: "green-tea" });
  const [file] = (await shop.graphql("{ files(first: 1) { nodes { id ... on MediaImage { image { url } } } } }")).files
    .nodes;

  const headings = ["colors", "pairs", "notes", "net", "story", "manual"].map(
    (key) => `${key} (product.metafields.custom.${key})`,
  );
  const address = `https://cdn.shopify.com/s/files/1/0001/files/${file.image.url.split("/").at(-1)}`;
  const shopify = [
    `Handle,Title,Vendor,Option1 Value,Variant SKU,${headings.join()}`,
    `green-tea,Green tea,Acme,100 g,A,#FF0000; #00FF00,earl-grey; plain-mug,"Fresh, green; Sweet",25.0g,Bold,${address}`,
    "green-tea,,,250 g,B,,,,,,",
  ];
  expect(faults(await imported(shop, "auto", shopify.join("\n")))).toEqual([]);
  const stored = await shop.metafields("green-tea");
  expect(JSON.parse(stored["custom.colors"].value)).toHaveLength(2);
  expect(JSON.parse(stored["custom.pairs"].value)).toEqual([
    await shop.idOf("earl-grey"),
    await shop.idOf("plain-mug"),
  ]);
  expect(JSON.parse(stored["custom.notes"].value)).toEqual(["Fresh, green", "Sweet"]);
  expect(JSON.parse(stored["custom.net"].value)).toMatchObject({ value: 25 });
  expect([JSON.parse(stored["custom.story"].value), stored["custom.manual"].value, stored["custom.vendor"]]).toEqual([
    bold,
    file.id,
    undefined,
  ]);

  const number = (await shop.idOf("plain-mug")).split("/").at(-1);
  const accentuate = await workbook({
    Products: [
      ["_id", "_handle", "notes", "pairs"],
      [Number(number), "plain-mug", '["a","b"]', "green-tea|earl-grey"],
    ],
  });
  expect(await imported(shop, "auto", accentuate)).toMatchObject({ errors: [], items: { done: 3 } });

  const { variants } = (
    await shop.graphql(
      '{ product: productByIdentifier(identifier: { handle: "green-tea" }) { variants(first: 2) { nodes { id } } } }',
    )
  ).product;
  const setSkus = async (...skus) =>
    shop.graphql(
      "mutation ($id: ID!, $variants: [ProductVariantsBulkInput!]!) { productVariantsBulkUpdate(productId: $id, variants: $variants) { userErrors { message } } }",
      {
        id: await shop.idOf("green-tea"),
        variants: variants.nodes.map(({ id }, index) => ({ id, inventoryItem: { sku: skus[index] } })),
      },
    );
  await setSkus("0100", "0250");
  const matrixify =
    "Handle,Command,Option1 Value,Variant SKU,Variant Metafield: custom.cups [number_integer]\ngreen-tea,MERGE,100 g,,40\ngreen-tea,,,'0250,100";
  expect(await imported(shop, "auto", matrixify)).toMatchObject({
    target: "values:variant",
    errors: [],
    items: { done: 2 },
  });
  expect((await shop.metafields(variants.nodes[1].id))["custom.cups"].value).toBe("100");
  await setSkus("SAME", "SAME");
  expect(faults(await dryRun(shop, "values:variant", "SKU,Cups\nSAME,1"))).toEqual([
    expect.stringContaining("Several variants have the SKU “SAME”"),
  ]);
});

test("an unknown column is offered as a field, and the same error on many rows is said once", async () => {
  const shop = await teaShop(8);
  const sheet =
    "Handle,Net weight,Metafield: specs.sizes [list.number_integer],Vendor\ngreen-tea,100 g,1; 2,Acme\nplain-mug,0.4 kg,,Acme";
  const preview = await dryRun(shop, "auto", sheet);
  expect(preview).toMatchObject({
    ...NO_CHANGES,
    offeredFields: [
      { key: "custom.net_weight", type: "weight" },
      { key: "specs.sizes", type: "integer" },
    ],
  });
  expect(preview.ignoredColumns).toEqual(expect.arrayContaining(["Vendor", "Net weight"]));
  expect(faults(await imported(shop, "values:product", sheet, "create_fields=1"))).toEqual([]);
  expect(await valuesOf(shop, "green-tea")).toMatchObject({
    "custom.net_weight": { unit: "grams" },
    "specs.sizes": ["1", "2"],
  });
  expect(await servedValues(shop, "green-tea")).not.toHaveProperty(["custom.net_weight"]);
  await undoLast(shop);
  expect(await shop.definitions("PRODUCT")).not.toHaveProperty(["custom.net_weight"]);

  // A row's words could all become fields, and Shopify calls a product's only option "Title".
  const wordy =
    "Handle,Option1 Name,Origin (product.metafields.custom.origin),,,Count (product.metafields.reviews.rating_count)\nplain-mug,Title,Stoke,Handle,Glazed";
  expect((await dryRun(shop, "values:product", wordy)).offeredFields).toMatchObject([{ example: "Stoke" }]);

  const bad = Array.from({ length: 8 }, (_unused, index) => `blend-${index + 1},strong ${index}`);
  const { errors, counts } = await dryRun(shop, "values:product", ["Handle,Strength", ...bad].join("\n"));
  expect([errors, counts.refusedRows]).toMatchObject([[{ row: 2, count: 8, rows: [2, 3, 4, 5, 6, 7, 8, 9] }], 8]);
});

test("a sheet in another language holds translations, and says so itself", async () => {
  const shop = await teaShop();
  await allowTranslations(shop);
  const sheet = 'Handle,Tasting notes,Step,Strength\ngreen-tea,Herbacé,"["""",""Infuser""]",5\nplain-mug,Rien,,';
  expect(faults(await imported(shop, "values:product", sheet, "locale=fr"))).toEqual([
    expect.stringMatching(/^3: .*no original/),
  ]);
  const file = (await exported(shop, "values:product", "csv", "locale=fr")).toString();
  expect(file).toContain('fr,Herbacé,"["""",""Infuser""]"');
  expect(await dryRun(shop, "auto", file)).toMatchObject(NO_CHANGES);
  await imported(shop, "auto", file.replace("Herbacé", "Frais"));
  expect(await servedValues(shop, "green-tea", "product", "&locale=fr")).toMatchObject({
    "custom.tasting_notes": "Frais",
  });
  expect(await valuesOf(shop, "green-tea")).toMatchObject({
    "custom.tasting_notes": "Grassy and sweet",
    "custom.strength": { value: "2" },
  });
});

test("the grid saves products, variants and shared content as one change, and a fault holds back only its row", async () => {
  const shop = await teaShop();
  done(await putField(shop, "custom.cups", { type: "integer" }, "variant"));
  const [green, earl, mug, pot] = await Promise.all(
    ["green-tea", "earl-grey", "plain-mug", "draft-teapot"].map((handle) => shop.idOf(handle)),
  );
  const variant = await shop.firstId("productVariants", "250");
  const { problems, id } = await saveCells(
    shop,
    "product",
    {
      [green]: {
        "custom.tasting_notes": "",
        "custom.brewing[]": '[{"brewing_step":"Steep","brewing_how":"2 minutes"}]',
      },
      [variant]: { "custom.cups": "100" },
      [mug]: { "custom.tasting_notes": "Held back", "custom.features": "Nothing like it" },
      [earl]: { "custom.tasting_notes": "Mine", "custom.strength": "1" },
      [pot]: { "custom.features": "Vegan" },
    },
    () => putValues(shop, "earl-grey", { "custom.tasting_notes": "Theirs" }),
  );
  expect(problems).toMatchObject([
    { row: 3, column: "custom.features" },
    { row: 4, column: "custom.tasting_notes", message: expect.stringContaining("Someone else") },
  ]);
  const columns = [
    "product:custom.tasting_notes",
    "product:custom.strength",
    "product:custom.features",
    "variant:custom.cups",
  ];
  const texts = async () =>
    Object.fromEntries(
      Object.entries(await gridTexts(shop, "product", columns)).map(([owner, cells]) => [owner, Object.values(cells)]),
    );
  expect(await texts()).toMatchObject({
    [green]: ["", "2", expect.anything(), undefined],
    [variant]: [undefined, undefined, undefined, "100"],
    [mug]: ["", "", "", ""],
    [earl]: ["Theirs", "4", expect.anything(), ""],
    [pot]: ["", "", "Vegan", ""],
  });
  expect((await shop.api("changes")).changes[0]).toMatchObject({
    id,
    summary: "Edit Tasting notes and 4 more fields of 4 products and 1 variant",
  });
  await undoLast(shop);
  expect(await texts()).toMatchObject({
    [green]: ["Grassy and sweet", "2", expect.anything(), undefined],
    [variant]: [undefined, undefined, undefined, ""],
  });
});

test("a section's rows are edited and added in the grid, and a row that was deleted meanwhile doesn't come back", async () => {
  const shop = await teaShop();
  const {
    value: [first, second, third],
  } = await shop.api("globals/features");
  const keep = (rows) =>
    shop.request("globals/features?in_use=remove", {
      method: "PUT",
      headers: { "If-Match": "*" },
      body: JSON.stringify({ value: rows }),
    });
  const edits = {
    [first.key]: { feature_title: "First" },
    [third.key]: { feature_title: "Gone" },
    n3wr0wab: { feature_title: "Added" },
  };
  const { problems } = await saveCells(shop, "section:features", edits, async () => {
    const { job } = await (await keep([first, second])).json();
    if (job) await shop.finished(job);
  });
  expect(problems).toMatchObject([{ row: 2, message: "This row has been deleted." }]);
  expect((await shop.api("globals/features")).value.map(({ values }) => values.feature_title)).toEqual([
    "First",
    second.values.feature_title,
    "Added",
  ]);
});

test("a phrase is found and replaced in shared content, own fields, translations and schedules, with one Undo", async () => {
  const shop = await teaShop();
  await allowTranslations(shop);
  done(await putField(shop, "custom.returns", { label: "Returns in 30 days", type: "html" }));
  done(await putField(shop, "custom.short", { rules: { max: "7" } }));
  done(
    await putValues(shop, "green-tea", {
      "custom.returns": "<p>In <b>30</b> days</p>",
      "custom.short": "30 days",
      "custom.tasting_notes": "Keeps 30 days",
    }),
  );
  done(await putValues(shop, "green-tea?locale=fr", { "custom.tasting_notes": "Frais 30 DAYS" }));
  done(await putValues(shop, "earl-grey", { "custom.tasting_notes": "Not these 30 days" }));
  await shop.request("globals/shipping_notice", {
    method: "PUT",
    headers: { "If-Match": "*" },
    body: '{"value":"Ships in 30 days"}',
  });
  await goLive(shop, "sale", [
    notice("Sale: 30 days left"),
    { scope: "product", owner: "plain-mug", field: "custom.tasting_notes", value: "For 30 days" },
  ]);
  const before = await Promise.all([undefined, "green-tea", "plain-mug"].map((owner) => shop.metafields(owner)));

  const all = await searched(shop, "30 days");
  const green = await shop.idOf("green-tea");
  // One is in the demo's FAQ.
  expect(all.count).toBe(10);
  expect(all.matches).toEqual(
    expect.arrayContaining([
      expect.objectContaining({
        owner: null,
        field: "shipping_notice",
        row: null,
        locale: null,
        schedule: null,
        excerpt: "Ships in 30 days",
        marks: [[9, 16]],
      }),
      expect.objectContaining({ owner: green, field: "custom.returns", excerpt: "In 30 days" }),
      expect.objectContaining({ owner: green, locale: "fr" }),
    ]),
  );
  const paged = [];
  for (let page = { next: "" }; page.next !== null; paged.push(...page.matches))
    page = await searched(shop, "30 days", `limit=2${page.next && `&after=${page.next}`}`);
  expect(paged).toEqual(all.matches);
  expect((await searched(shop, "30 DAYS", "matchCase=1")).count).toBe(1);

  const body = { find: "30 days", replace: "two weeks" };
  const { matches } = await previewedReplace(shop, body);
  expect(matches.filter(({ after }) => after === null).map(({ field, problem }) => [field, problem])).toEqual([
    ["custom.returns", expect.stringContaining("label")],
    ["custom.short", expect.stringContaining("7")],
  ]);
  const skip = matches.filter(({ handle }) => handle === "earl-grey").map(({ id }) => id);
  const job = await replaced(shop, { ...body, skip });
  expect(job).toMatchObject({ status: "done", errors: [{ ownerId: green, key: "custom.short" }] });
  const promised = matches.filter(({ id, after }) => after && !skip.includes(id)).map(({ id, after }) => [id, after]);
  expect((await searched(shop, "two weeks")).matches.map(({ id, excerpt }) => [id, excerpt])).toEqual(promised);
  expect((await shop.metafields("green-tea"))["custom.returns"].value).toBe("<p>In <b>two</b> weeks</p>");
  expect((await shop.metafields())["globals.shipping_notice"].value).toBe("Sale: two weeks left");
  expect(await servedValues(shop, "plain-mug")).toMatchObject({ "custom.tasting_notes": "For two weeks" });

  await shop.finished((await shop.api(`changes/${job.id}/undo`, { method: "POST" })).job ?? job);
  expect(await Promise.all([undefined, "green-tea", "plain-mug"].map((owner) => shop.metafields(owner)))).toEqual(
    before,
  );
  expect((await searched(shop, "30 days")).matches).toEqual(all.matches);
  await endNow(shop, "sale");

  const schedule = { label: "Longer", startsAt: "2020-01-01T00:00", endsAt: "2999-01-01T00:00" };
  const { count } = await searched(shop, "30 days");
  expect(await shop.act("replace", { ...body, count: count + 1, schedule })).toMatchObject({ status: "invalid" });
  expect(saved(await shop.act("replace", { ...body, count, schedule }, {}))).toBe("longer");
  expect(await servedValues(shop, "green-tea", "product", "&locale=fr")).toMatchObject({
    "custom.tasting_notes": "Frais two weeks",
  });
  await endNow(shop, "longer");
  expect(await shop.metafields("green-tea")).toEqual(before[1]);
});

test("the index says when it is incomplete, follows edits and renames, can be rebuilt, and has no customers", async () => {
  const shop = await teaShop(260);
  await shop.control("scopes", { grant: ["write_customers"] });
  await shop.write("custom.tasting_notes", "Smoky", { type: "single_line_text_field", product: "blend-260" });
  done(await putField(shop, "custom.note", {}, "customer"));
  done(await putField(shop, "custom.note", {}, "page"));
  const [customer, page] = [await shop.firstId("customers"), await shop.firstId("pages")];
  done(await putValues(shop, `customer/${customer.split("/").at(-1)}`, { "custom.note": "Smoky" }));

  await shop.faults({ holdBulk: "QUERY" });
  const early = await shop.request("search?q=smoky");
  expect([early.status, await early.json()]).toMatchObject([202, { isCountExact: false, job: { kind: "index" } }]);
  await shop.faults({ holdBulk: null });
  const handles = async () => (await searched(shop, "smoky")).matches.map(({ handle, field }) => `${handle} ${field}`);
  expect(await handles()).toEqual(["blend-260 custom.tasting_notes"]);

  await shop.write("custom.tasting_notes", "Smoky too", { type: "single_line_text_field", product: "plain-mug" });
  await shop.deleteProduct("blend-260");
  await expect.poll(handles).toEqual(["plain-mug custom.tasting_notes"]);
  await renameField(shop, "custom.tasting_notes", { to: "taste" });
  await shop.write("custom.note", "Smoky page", { type: "single_line_text_field", product: page });
  expect(await handles()).toContain("plain-mug custom.taste");
  await shop.finished((await shop.api("search/rebuild", { method: "POST" })).job);
  expect(await handles()).toHaveLength(2);

  expect((await searched(await teaShop(), "smoky")).count).toBe(0);
  const key = await newKey(shop, { mayWrite: false });
  const post = (path) => shop.request(path, { method: "POST", key, body: '{"find":"smoky","replace":"x"}' });
  expect([
    (await post("replace")).status,
    (await post("replace?dry_run=1")).status,
    (await shop.request("search?q=%20")).status,
  ]).toEqual([403, 200, 400]);
  expect((await shop.request("exports?target=values:customer", { key })).status).toBe(403);
});

test("under a live schedule, an imported value stays after its end, and a translation of its text doesn't", async () => {
  const shop = await teaShop();
  await allowTranslations(shop);
  const onSale = (owner) => ({ scope: "product", owner, field: "custom.tasting_notes", value: "On sale" });
  await goLive(shop, "sale", [onSale("green-tea"), onSale("earl-grey")]);
  const sheet = "Handle,Tasting notes\ngreen-tea,Soldé";
  expect((await dryRun(shop, "values:product", sheet, "locale=fr")).changes[0].note).toContain("until that ends");
  await imported(shop, "values:product", sheet, "locale=fr");
  await imported(shop, "values:product", "Handle,Tasting notes\nearl-grey,By hand");
  await endNow(shop, "sale");
  const notes = async (owner) => (await valuesOf(shop, owner))["custom.tasting_notes"];
  expect(await Promise.all(["green-tea", "green-tea?locale=fr", "earl-grey"].map(notes))).toEqual([
    "Grassy and sweet",
    null,
    "By hand",
  ]);
});
