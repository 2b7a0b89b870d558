import { expect, test } from "vitest";
import { typed } from "../support/custom-data";
import {
  adoptAsPublic,
  checkNow,
  define,
  field,
  openDefinition,
  openValues,
  putGlobal,
  redefine,
  saved,
  section,
  setRows,
  store,
  storedReferences,
  undoLatest,
  withCell,
} from "../support/merchant";
import { newShop } from "../support/test-shop";
import { codeForReferenceField, textsIn } from "../support/theme-code";
import { dryRun, exported, imported, NO_CHANGES } from "../support/transfer";

const ROWS = [
  { tip: "Warm the pot", by: "Mina" },
  { tip: "Mind the time", by: "Jonas" },
];

/** A section `tip` with a field `tip`, and a product that points at its second row and at its first row's cell. */
async function shopWithTips() {
  const shop = await newShop("demo");
  saved(await define(shop, section("tip", [field("tip", { label: "Advice" }), field("by")], { sticky: false })));
  saved(await setRows(shop, "tip", ROWS));
  await store(shop, "plain-mug", { section: "tip", index: 1 }, { field: "tip", index: 0 });
  await checkNow(shop);
  const shown = async () =>
    (await shop.proxy("/references?product=plain-mug")).product["plain-mug"]["custom.features"]?.map(
      ({ values, value }) => values ?? value,
    );
  return { shop, shown };
}

const SHOWN = [ROWS[1], ROWS[0].tip];

test("a field with its section's name is served, exported, imported and reordered like any other", async () => {
  const { shop, shown } = await shopWithTips();
  expect(await shown()).toEqual(SHOWN);
  expect((await shop.proxy("/config?include=definitions&only=tip")).definitions.tip).toMatchObject({
    type: "section",
    field: { type: "text", label: "Advice" },
  });
  expect((await typed(shop, "{ globals { tip { tip by } } }")).data.globals.tip).toEqual(ROWS);
  const { liquid } = await codeForReferenceField(shop, "custom.features");
  expect(textsIn(await shop.liquid(liquid, "plain-mug"))).toEqual(["Mind the time", "Jonas", "Warm the pot"]);
  for (const [target, format] of [
    ["section:tip", "csv"],
    ["setup", "json"],
  ])
    expect(await dryRun(shop, target, await exported(shop, target, format))).toMatchObject(NO_CHANGES);

  const [first, second] = (await shop.api("globals/tip")).value;
  await putGlobal(shop, "tip", [{ ...second, values: { tip: "Watch the clock" } }, first]);
  await imported(shop, "section:tip", `_key,tip,by\n${first.key},Scald the pot,\n,Pour slowly,Ada`);
  expect(await shop.json("globals.tip")).toEqual(["Watch the clock", "Scald the pot", "Pour slowly"]);
  expect(await shown()).toEqual([{ tip: "Watch the clock", by: "Jonas" }, "Scald the pot"]);
  await expect
    .poll(() => storedReferences(shop, "plain-mug"))
    .toEqual([
      { section: "tip", index: 0 },
      { field: "tip", index: 1 },
    ]);
});

test("its section can't be made sticky, and a reorder doesn't offer that", async () => {
  const { shop } = await shopWithTips();
  expect((await redefine(shop, "tip", () => ({ sticky: true }), {})).errors).toEqual({
    "fields.0.name": expect.stringContaining("sticky"),
  });
  const { rows, save } = await openValues(shop, "tip");
  expect((await save(rows.toReversed())).question.decisions).toEqual([]);
  const twice = await define(shop, section("pair", [field("pair"), field("pair")], { sticky: false }));
  expect(Object.keys(twice.errors)).toEqual(["fields.1.name"]);
});

test("renaming and deleting take both along, and Undo brings both back", async () => {
  const { shop, shown } = await shopWithTips();
  saved(await shop.act("rename", { from: "tip", to: "hint" }, {}));
  expect(await shown()).toEqual([{ hint: "Mind the time", by: "Jonas" }, "Warm the pot"]);
  await undoLatest(shop, "kind=definition");
  expect(await shown()).toEqual(SHOWN);
  saved(await shop.act("delete-definition", { name: "tip", version: (await openDefinition(shop, "tip")).version }, {}));
  expect(await shop.metafields()).not.toHaveProperty(["globals.tip"]);
  await undoLatest(shop, "kind=definition");
  expect(await shown()).toEqual(SHOWN);
});

test("removing, adding or converting only the field leaves references to the rows, and later edits survive Undo", async () => {
  const { shop, shown } = await shopWithTips();
  saved(await redefine(shop, "tip", ({ fields }) => ({ fields: fields.slice(1) }), {}));
  expect(await shown()).toEqual([{ by: "Jonas" }]);
  expect(await shop.json("globals.tip")).toEqual([
    { key: "row00000", index: 0 },
    { key: "row00001", index: 1 },
  ]);
  const { rows, save } = await openValues(shop, "tip");
  saved(await save(withCell(rows, 1, { by: "Jo" })));
  await undoLatest(shop, "kind=definition");
  const edited = [{ ...ROWS[1], by: "Jo" }, ROWS[0].tip];
  expect(await shown()).toEqual(edited);
  saved(
    await redefine(shop, "tip", ({ fields }) => ({ fields: fields.with(0, { ...fields[0], type: "multiline" }) }), {}),
  );
  expect(await shown()).toEqual(edited);

  await store(shop, "plain-mug", { section: "faq", index: 1 });
  saved(await redefine(shop, "faq", ({ fields }) => ({ fields: [...fields, field("faq")] }), {}));
  expect([await shop.json("globals.faq"), (await shown())[0].faq_question]).toEqual([
    [null, null],
    "Can I return an order?",
  ]);
  await undoLatest(shop, "kind=definition");
  expect((await shop.json("globals.faq")).map(({ key }) => key)).toEqual(["a8r4n0vy", "d2j6s9lu"]);
});

test("it is adopted in a section that doesn't repeat too, and Accentuate's entry for the section stays", async () => {
  const shop = await newShop("empty");
  const entries = [
    { name: "hero", label: "Top", type: "section" },
    { name: "hero", label: "Title", type: "text", section_name: "hero" },
    { name: "lead", section_name: "hero" },
  ];
  await shop.write("acf_settings.global", { fields: entries }, { type: "json_string" });
  await shop.write("globals.hero", "Hello", { type: "string" });
  await adoptAsPublic(shop);
  await putGlobal(shop, "hero", { lead: "Come in" });
  expect((await typed(shop, "{ globals { hero { hero lead } } }")).data.globals.hero).toEqual({
    hero: "Hello",
    lead: "Come in",
  });
  saved(await redefine(shop, "hero", () => ({ helpText: "On the home page" })));
  expect((await shop.json("acf_settings.global")).fields).toEqual(expect.arrayContaining(entries.slice(0, 2)));
});
