import { describe, expect, test } from "vitest";
import {
  PLUS,
  definitionIn,
  deleteField,
  inShopify,
  putField,
  putValues,
  renameField,
  servedValues,
  STEPS,
  undoLast,
  valuesOf,
} from "../support/fields";
import { LISTS } from "../support/legacy";
import { activity, openOwner, redefine, saved, VEGAN } from "../support/merchant";
import { answerTo, newShop } from "../support/test-shop";

const TEXT = "single_line_text_field";
const numeric = (gid: string) => gid.split("/").at(-1);
const cell = (name: string, value: unknown) => ({ [name]: [{ key: "#0", keyless: true, values: { [name]: value } }] });

/** Saves own values as an owner's page does, with `lists` as its references. */
function saveOwn(shop, page, value: object, lists = {}) {
  const { scope, owner, own, targets } = page;
  const basis = { scope: scope.name, id: owner.id, version: page.lists.version, targetsVersion: targets.version };
  return shop.act("save-references", { ...basis, value: lists, own: { value, versions: own.values.versions } });
}

describe("a product's own values", () => {
  test("are stored in Shopify's own types, served, and cleared without a trace", async () => {
    const shop = await newShop("empty", PLUS);
    const image = await shop.firstId("files", "organic");
    const mug = await shop.idOf("plain-mug");
    await putField(shop, "custom.material", {
      label: "Material",
      helpText: "What it is made of",
      rules: { max: "20" },
    });
    await putField(shop, "custom.notes", { repeatable: true });
    await putField(shop, "custom.stories", { type: "multiline", repeatable: true });
    await putField(shop, "custom.photo", { type: "media" });
    await putField(shop, "custom.pairs", { type: "product", repeatable: true });
    await putField(shop, "custom.steps", STEPS);
    await putField(shop, "custom.cost", { type: "decimal", private: true });
    expect(await definitionIn(shop, "custom.material")).toMatchObject({
      name: "Material",
      description: "What it is made of",
      validations: [{ name: "max", value: "20" }],
      access: { storefront: "PUBLIC_READ" },
      pinnedPosition: expect.any(Number),
    });
    expect((await definitionIn(shop, "custom.cost")).access.storefront).toBe("NONE");

    const values = {
      "custom.material": "Wool",
      "custom.notes": ["Grassy", null, "Sweet"],
      "custom.stories": ["One\ntwo"],
      "custom.photo": image,
      "custom.pairs": [mug],
      "custom.steps": [{ key: "first", values: { step_title: "Boil", step_minutes: 3 } }],
      "custom.cost": "4.5",
    };
    expect((await putValues(shop, "green-tea", values)).status).toBe(200);
    expect(await shop.metafields("green-tea")).toMatchObject({
      "custom.material": { type: TEXT, value: "Wool" },
      "custom.notes": { type: `list.${TEXT}`, value: '["Grassy","Sweet"]' },
      "custom.stories": { type: "json" },
      "custom.photo": { type: "file_reference", value: image },
      "custom.pairs": { type: "list.product_reference", value: JSON.stringify([mug]) },
      "custom.steps": { type: "json", value: '[{"key":"first","index":0}]' },
      "custom.step_minutes": { type: "json", value: "[3]" },
      "global_fields_keys.custom--notes": { type: "json" },
    });
    const before = (await shop.stats()).adminCalls;
    expect(await servedValues(shop, "green-tea")).toEqual({
      "custom.material": "Wool",
      "custom.notes": ["Grassy", "Sweet"],
      "custom.stories": ["One\ntwo"],
      "custom.photo": expect.objectContaining({ type: "image", alt: expect.stringMatching(/./) }),
      "custom.pairs": [{ id: mug, handle: "plain-mug", title: "Plain mug", url: "/products/plain-mug" }],
      "custom.steps": [{ key: "first", index: 0, values: { step_title: "Boil", step_minutes: 3 } }],
    });
    expect((await shop.proxy("/values?product=earl-grey,draft-teapot,nope")).product).toEqual({
      "earl-grey": {},
      "draft-teapot": null,
      nope: null,
    });
    expect((await shop.stats()).adminCalls).toBeGreaterThan(before);

    await shop.updateProduct("plain-mug", { status: "DRAFT" });
    await expect.poll(async () => (await servedValues(shop, "green-tea"))["custom.pairs"]).toBeUndefined();

    await putValues(shop, "green-tea", Object.fromEntries(Object.keys(values).map((key) => [key, null])));
    expect(await shop.metafields("green-tea")).toEqual({});
    expect(await servedValues(shop, "green-tea")).toEqual({});
    await undoLast(shop);
    expect(await valuesOf(shop, "green-tea")).toMatchObject({
      "custom.notes": ["Grassy", "Sweet"],
      "custom.steps": [{ key: "first", values: { step_title: "Boil", step_minutes: "3" } }],
    });
  });

  test("are saved with its references as one change, in conflict only where the same field has changed", async () => {
    const shop = await newShop("demo", PLUS);
    await putField(shop, "custom.material");
    await putField(shop, "custom.origin");
    const page = await openOwner(shop, "plain-mug");
    await shop.write("custom.origin", "Cornwall", { type: TEXT, product: "plain-mug" });
    const lists = { "custom.features": [VEGAN] };
    expect(saved(await saveOwn(shop, page, cell("custom.material", "Clay"), lists)).own.value).toMatchObject({
      ...cell("custom.material", "Clay"),
      ...cell("custom.origin", "Cornwall"),
    });
    expect((await saveOwn(shop, page, cell("custom.material", "Clay"), lists)).status).toBe("saved");
    expect((await saveOwn(shop, page, cell("custom.origin", "Devon"))).status).toBe("conflict");

    const [entry, older] = (await activity(shop, `subject=${page.owner.id}`)).entries;
    expect([entry.title, older]).toEqual(["Plain mug: material changed", undefined]);
    await putValues(shop, "plain-mug", { "custom.material": "Glass" });
    saved(await shop.act("restore-version", { id: entry.id, side: "before" }, {}));
    expect(await valuesOf(shop, "plain-mug")).toMatchObject({ "custom.material": null, "custom.origin": "Cornwall" });
    expect((await openOwner(shop, "plain-mug")).lists.value).toEqual(page.lists.value);
  });

  test("aren't written at all where one breaks a rule, even in a save of several calls", async () => {
    const shop = await newShop("empty", PLUS);
    const keys = Array.from({ length: 30 }, (_unused, index) => `custom.code${index}`);
    for (const key of keys)
      await inShopify(shop, "Create", key, { name: key, type: TEXT, validations: { regex: "^[A-Z]+$", max: "5" } });
    await shop.write(keys[0], "OLD", { type: TEXT, product: "green-tea" });
    const values = Object.fromEntries(keys.map((key) => [key, "NEW"]));
    for (const bad of ["TOOLONG", "lower"]) {
      const { status, error } = await putValues(shop, "green-tea", { ...values, [keys[29]]: bad });
      expect([status, error.place]).toEqual([400, keys[29]]);
      expect(await shop.metafields("green-tea")).toEqual({ [keys[0]]: { type: TEXT, value: "OLD" } });
    }
    expect((await putValues(shop, "green-tea", values, { headers: { "If-Match": '"old"' } })).status).toBe(412);
    expect((await putValues(shop, "green-tea", { "custom.nope": "x" })).error.place).toBe("custom.nope");
    expect((await shop.api("changes")).changes).toEqual([]);

    const calls = async (act) => {
      const before = (await shop.stats()).adminCalls;
      return [await act(), (await shop.stats()).adminCalls - before];
    };
    const [page, toOpen] = await calls(() => openOwner(shop, "earl-grey"));
    const [, toSave] = await calls(() => saveOwn(shop, page, cell(keys[3], "ABC")));
    expect([toOpen, toSave]).toEqual([3, 2]);
    expect(Object.values(page.neighbours).filter(Boolean)).toHaveLength(2);
  });

  test("come from the product, the shared content or the default where an owner has none", async () => {
    const shop = await newShop("demo", PLUS);
    const appliesTo = [{ by: "productType", value: "Tea" }];
    await putField(shop, "custom.notice", { fallback: "shipping_notice", default: "Ask us", appliesTo });
    await putField(shop, "custom.notice", {}, "variant");
    const variant = numeric(await shop.firstId("productVariants"));
    const shown = async () =>
      [
        ...(await Promise.all(["green-tea", "plain-mug"].map((handle) => servedValues(shop, handle)))),
        await servedValues(shop, variant, "variant"),
      ].map((values) => values["custom.notice"]);
    expect(await shown()).toEqual(["Free shipping over $50", undefined, "Free shipping over $50"]);
    expect((await putValues(shop, "plain-mug", { "custom.notice": "No" })).error.message).toMatch(/doesn't apply/);

    await putValues(shop, "green-tea", { "custom.notice": "Ships today" });
    expect((await openOwner(shop, `gid://shopify/ProductVariant/${variant}`, "variant")).own.standIns).toMatchObject({
      "custom.notice": { source: "product", label: "Green tea", text: "Ships today" },
    });
    await putValues(shop, `variant/${variant}`, { "custom.notice": "Sold out" });
    expect(await shown()).toEqual(["Ships today", undefined, "Sold out"]);

    saved(await shop.act("rename", { from: "shipping_notice", to: "delivery" }, {}));
    expect((await shop.api("fields/product/custom.notice")).fallback).toBe("delivery");
    saved(await redefine(shop, "delivery", () => ({ private: true }), {}));
    expect(await servedValues(shop, "earl-grey")).toEqual({ "custom.notice": "Ask us" });
    expect((await putField(shop, "custom.other", { type: "integer", fallback: "delivery" })).error.place).toBe(
      "fallback",
    );
  });
});

test("every scope has fields, in both syntaxes, and those of customers and orders are never served", async () => {
  const shop = await newShop("empty");
  expect((await putField(shop, "custom.note", {}, "customer")).status).toBe(403);
  await shop.control("scopes", { grant: ["write_customers", "write_orders"] });
  const { product, ...lists } = LISTS;
  for (const [scope, list] of [...Object.entries(lists), ["shop"]]) {
    const id = list ? await shop.firstId(list) : await shop.idOf();
    const field = await putField(shop, "custom.note", {}, scope);
    expect([scope, field.private]).toEqual([scope, ["customer", "order"].includes(scope)]);
    await putValues(shop, `${scope}/${numeric(id)}`, { "custom.note": `Of a ${scope}` });
    expect((await shop.metafields(id))["custom.note"]).toEqual({ type: TEXT, value: `Of a ${scope}` });
  }
  expect(await servedValues(shop, "about", "page")).toEqual({ "custom.note": "Of a page" });
  expect((await shop.proxy("/values?customer=1")).error.code).toBe("bad_request");
  expect(await renameField(shop, "custom.note", { to: "motto" }, "shop")).toMatchObject({ key: "custom.motto" });
  expect(await shop.api("values/shop/this")).toMatchObject({ values: { "custom.motto": "Of a shop" } });

  const customer = await shop.firstId("customers");
  await shop.webhook("compliance", "customers/redact", { customer: { id: numeric(customer) } });
  const summaries = (await shop.api("changes")).changes.map(({ summary }) => summary);
  expect(summaries.filter((summary) => /^(Customer|Order) \d/.test(summary))).toEqual([
    expect.stringMatching(/^Order/),
  ]);

  const legacy = await newShop("empty");
  const { syntax } = await legacy.page("/app/settings", "app.settings");
  saved(await legacy.act("set-syntax", { ...syntax, value: "accentuate" }));
  await putField(legacy, "accentuate.steps", STEPS);
  await putField(legacy, "accentuate.related", { type: "product", rules: { multiple: true } });
  await putValues(legacy, "green-tea", {
    "accentuate.steps": [{ values: { step_title: "Boil" } }],
    "accentuate.related": ["earl-grey", "plain-mug"],
  });
  expect(await legacy.definitions("PRODUCT")).toEqual({});
  expect(await legacy.metafields("green-tea")).toEqual({
    "accentuate.step_title": { type: "json_string", value: '["Boil"]' },
    "accentuate.step_minutes": { type: "json_string", value: "[null]" },
    "accentuate.related": { type: "string", value: "earl-grey|plain-mug" },
    "global_fields_keys.accentuate--steps": { type: "json", value: expect.any(String) },
  });
  expect((await servedValues(legacy, "green-tea"))["accentuate.related"]).toHaveLength(2);
});

test("Shopify's own definitions appear as private fields, and stay the truth", async () => {
  const shop = await newShop("demo", PLUS);
  const access = { storefront: "PUBLIC_READ" };
  await inShopify(shop, "Create", "specs.fit", {
    name: "Fit",
    type: TEXT,
    access,
    validations: { choices: '["Slim","Wide"]' },
  });
  await inShopify(shop, "Create", "specs.heat", { name: "Heat", type: "temperature" });
  await shop.write("specs.fit", "Slim", { type: TEXT, product: "green-tea" });
  await shop.write("specs.count", "many", { type: TEXT, product: "green-tea" });
  await inShopify(shop, "Create", "specs.count", { name: "Count", type: "number_integer" });
  expect((await shop.api("fields/product")).fields).toMatchObject([
    { key: "custom.garden", type: "metaobject", rules: { metaobjectType: "garden" }, private: true },
    { key: "specs.fit", type: "selection", rules: { choices: ["Slim", "Wide"] }, private: true, readOnly: null },
    { key: "specs.heat", readOnly: expect.stringContaining("temperature") },
    { key: "specs.count", type: "integer" },
  ]);
  expect(await servedValues(shop, "green-tea")).toEqual({});
  expect((await putValues(shop, "green-tea", { "specs.heat": "hot" })).error.message).toMatch(/no input/);
  expect((await putValues(shop, "green-tea", { "specs.fit": "Wide" })).values["specs.count"]).toEqual({
    $unreadable: "many",
  });

  const open = async () => (await shop.page("/app/fields/product/specs.fit", "app.fields.$scope.$key")).saved;
  const { value, version } = await open();
  const publish = { value: { ...value, private: false }, version };
  const { question } = await shop.post("save-field", publish);
  expect(question.conversions).toEqual([{ label: "Green tea: Fit", before: "Private", after: "Wide" }]);
  saved(await shop.post("save-field", { ...publish, answer: answerTo(question) }));
  expect(await servedValues(shop, "green-tea")).toEqual({ "specs.fit": "Wide" });

  await inShopify(shop, "Update", "specs.fit", { name: "Cut", validations: { max: "9" } });
  expect((await open()).value).toMatchObject({ label: "Cut", type: "text", rules: { max: "9" }, private: false });
  await undoLast(shop);
  expect(await servedValues(shop, "green-tea")).toEqual({});
  expect(await definitionIn(shop, "specs.fit")).toMatchObject({ name: "Cut", access });

  await putField(shop, "custom.material");
  await putValues(shop, "green-tea", { "custom.material": "Wool" });
  const { id } = await definitionIn(shop, "custom.material");
  await shop.graphql("mutation ($id: ID!) { metafieldDefinitionDelete(id: $id) { deletedDefinitionId } }", { id });
  await expect.poll(async () => (await shop.api("changes")).changes[0].summary).toBe("material: product field deleted");
  await inShopify(shop, "Create", "custom.material", { name: "Material", type: TEXT, access });
  expect((await shop.api("fields/product/custom.material")).private).toBe(true);
  expect(await servedValues(shop, "green-tea")).toEqual({});
});

describe("a change of definition", () => {
  test("renames, retypes and deletes on every owner, and each Undo puts back what was there", async () => {
    const shop = await newShop("empty", PLUS);
    const stored = async () => [
      await shop.metafields("green-tea"),
      await shop.metafields("earl-grey"),
      await shop.definitions("PRODUCT"),
    ];
    await putField(shop, "custom.width");
    await putValues(shop, "green-tea", { "custom.width": "012" });
    await putValues(shop, "earl-grey", { "custom.width": "large" });
    const original = await stored();

    const { value, version } = (await shop.page("/app/fields/product/custom.width", "app.fields.$scope.$key")).saved;
    const retype = { value: { ...value, type: "integer" }, version };
    const { question } = await shop.post("save-field", retype);
    expect(question.notes[0]).toMatch(/2 products will be converted, 1 of them with a loss/);
    expect(question.conversions[0]).toMatchObject({ label: "Earl Grey: width", before: "large", after: "" });
    saved(await shop.act("save-field", retype, {}));
    const integer = "number_integer";
    expect(await stored()).toEqual([
      { "custom.width": { type: integer, value: "12" } },
      {},
      { "custom.width": integer },
    ]);
    expect(await servedValues(shop, "green-tea")).toEqual({ "custom.width": 12 });
    await undoLast(shop);
    expect(await stored()).toEqual(original);

    expect((await renameField(shop, "custom.width", { to: "fit" })).key).toBe("custom.fit");
    expect(await stored()).toEqual(original.map((own) => ({ "custom.fit": own["custom.width"] })));
    await putValues(shop, "plain-mug", { "custom.fit": "small" });
    await undoLast(shop, 1);
    expect(await stored()).toEqual(original);
    expect(await servedValues(shop, "plain-mug")).toEqual({ "custom.width": "small" });

    expect(await deleteField(shop, "custom.width?dry_run=1")).toMatchObject({ count: 3, losses: 3 });
    await deleteField(shop, "custom.width");
    expect(await stored()).toEqual([{}, {}, {}]);
    await undoLast(shop);
    expect(await stored()).toEqual(original);
    const added = (await shop.api("changes")).changes.length - 1;
    expect((await undoLast(shop, added)).error.message).toMatch(/would lose values on 3 products/);

    await deleteField(shop, "custom.width?values=keep");
    expect(await stored()).toEqual([original[0], original[1], {}]);
    const again = await shop.post("save-field", { value, version: null });
    expect(again.question.notes[0]).toMatch(/already holds values .* on 3 products/);
  });

  test("saves the values that Shopify deletes with a definition, and keeps a section's rows in line", async () => {
    const shop = await newShop("empty", PLUS);
    const mug = await shop.idOf("plain-mug");
    await putField(shop, "custom.pair", { type: "product" });
    await putField(shop, "custom.steps", STEPS);
    const rows = ["Boil", "Steep"].map((title, index) => ({
      key: title,
      values: { step_title: title, step_minutes: String(index) },
    }));
    for (const handle of ["green-tea", "earl-grey"])
      await putValues(shop, handle, { "custom.pair": mug, "custom.steps": rows });
    const original = await shop.metafields("green-tea");

    await putField(shop, "custom.pair", { type: "product", rules: { multiple: true } });
    expect((await shop.metafields("green-tea"))["custom.pair"]).toEqual({
      type: "list.product_reference",
      value: JSON.stringify([mug]),
    });
    expect((await deleteField(shop, "custom.pair?values=keep")).error.message).toMatch(/only together with its values/);
    await deleteField(shop, "custom.pair");
    await undoLast(shop);
    await undoLast(shop, 2);
    expect(await shop.metafields("green-tea")).toEqual(original);

    await putField(shop, "custom.steps", { ...STEPS, fields: STEPS.fields.slice(0, 1) });
    await putValues(shop, "earl-grey", { "custom.steps": [{ key: "Steep", values: {} }] });
    expect(await undoLast(shop, 1)).toMatchObject({ job: { items: { skipped: 1 } } });
    expect(await shop.metafields("green-tea")).toEqual(original);
    expect((await valuesOf(shop, "earl-grey"))["custom.steps"]).toEqual([
      { key: "Steep", values: { step_title: "Steep", step_minutes: null } },
    ]);
  });

  test("holds only its own field while it runs, and isn't begun where a collection uses the field", async () => {
    const shop = await newShop("demo", PLUS);
    await putField(shop, "custom.width");
    await putField(shop, "custom.origin");
    await putValues(shop, "green-tea", { "custom.width": "M" });
    const names = { scope: "product", key: "custom.width", from: "width", to: "fit" };
    const { question } = await shop.post("rename-field", names);
    await shop.faults({ holdBulk: "QUERY" });
    const { job } = await shop.post("rename-field", { ...names, answer: answerTo(question) });
    expect((await putValues(shop, "green-tea", { "custom.width": "L" })).error.message).toMatch(/still running/);
    expect((await putValues(shop, "green-tea", { "custom.origin": "Uji" })).status).toBe(200);
    saved(await redefine(shop, "shipping_notice", () => ({ label: "Delivery" })));
    await shop.faults({ holdBulk: null });
    expect((await shop.finished(job)).status).toBe("done");
    expect(await servedValues(shop, "green-tea")).toEqual({ "custom.fit": "M", "custom.origin": "Uji" });

    await inShopify(shop, "Update", "custom.fit", { capabilities: { smartCollectionCondition: { enabled: true } } });
    const rule = {
      column: "PRODUCT_METAFIELD_DEFINITION",
      relation: "EQUALS",
      condition: "M",
      conditionObjectId: (await definitionIn(shop, "custom.fit")).id,
    };
    await shop.graphql(
      "mutation ($input: CollectionInput!) { collectionCreate(input: $input) { userErrors { message } } }",
      {
        input: { title: "Medium", ruleSet: { appliedDisjunctively: false, rules: [rule] } },
      },
    );
    expect((await deleteField(shop, "custom.fit")).error.message).toMatch(/collection “Medium”/);
    expect((await valuesOf(shop, "green-tea"))["custom.fit"]).toBe("M");
  });
});
