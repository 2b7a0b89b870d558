import { expect, test } from "vitest";
import {
  define,
  defineReferenceField,
  faq,
  featureTitles,
  field,
  openValues,
  point,
  saved,
  section,
  setRows,
  setValue,
  store,
  storedReferences,
} from "../support/merchant";
import { newShop } from "../support/test-shop";
import { dryRun, exported, imported, NO_CHANGES, undone } from "../support/transfer";

const setupOf = (shop) => exported(shop, "setup", "json", "references=1");

test("a set-up arrives in another shop with its row keys, and what that shop lacks is listed", async () => {
  const [source, copy] = [await newShop("demo", { extraProducts: 1 }), await newShop("empty")];
  const pointers = [{ id: await source.idOf("blend-1") }, { id: await source.idOf("plain-mug") }];
  saved(await define(source, field("pairings", { type: "product", rules: { multiple: true } })));
  saved(await setValue(source, "pairings", pointers));
  saved(await define(source, field("size_pick", { type: "variant" })));
  saved(await setValue(source, "size_pick", [{ id: await source.firstId("productVariants", "250") }]));
  saved(
    await defineReferenceField(source, {
      appliesTo: [{ by: "collection", value: await source.firstId("collections", "handle:teas"), label: "Teas" }],
    }),
  );
  saved(await point(source, "earl-grey", { "custom.picks": [faq(1)] }));
  await store(source, "blend-1", faq(0), faq(7), { section: "features", key: "gone" });
  const file = await setupOf(source);
  expect(JSON.parse(file)).toMatchObject({ format: "global-fields-setup", formatVersion: 1 });
  expect(await dryRun(source, "setup", file)).toMatchObject(NO_CHANGES);

  const lacking = file.toString().replaceAll('"vegan.svg"', '"sprout.svg"');
  const preview = await dryRun(copy, "setup", lacking);
  expect(preview.errors.map(({ code, message }) => [code, message.split(". ")[0]]).sort()).toEqual([
    ["missing", "This store has no file “sprout.svg”"],
    ["missing", "This store has no product “blend-1”"],
    ["missing", "This store has no product “blend-1”."],
  ]);
  expect(await copy.metafields()).toEqual({});
  expect(await imported(copy, "setup", lacking)).toMatchObject({ status: "done", items: { done: 3 } });

  const [theirs, ours] = [await source.proxy(), await copy.proxy()];
  expect(ours.sections.faq).toEqual(theirs.sections.faq);
  expect(ours.sections.features.map(({ key, values }) => [key, values.feature_icon?.url.includes(copy.name)])).toEqual([
    ["k3f9x2ab", true],
    ["p7m2c8zd", undefined],
    ["w5h1t6qe", true],
  ]);
  expect(ours.fields).toMatchObject({
    care_tips: theirs.fields.care_tips,
    brand_story: theirs.fields.brand_story,
    pairings: [{ id: await copy.idOf("plain-mug") }],
    size_pick: { id: await copy.firstId("productVariants", "250") },
  });
  expect([await featureTitles(copy), await copy.json("custom.picks", "earl-grey")]).toEqual([
    ["Organic", "Vegan"],
    { references: [{ ...faq(1), pin: expect.stringMatching(/@1$/) }] },
  ]);
  expect(await copy.definitions("SHOP")).toEqual(await source.definitions("SHOP"));
  expect((await dryRun(copy, "setup", lacking)).changes).toEqual([]);
});

test("it restores a backup, and can be undone", async () => {
  const shop = await newShop("demo");
  await store(shop, "plain-mug", faq(0));
  const [backup, before] = [await setupOf(shop), await shop.proxy()];
  const { rows, save } = await openValues(shop, "faq");
  saved(await save([{ key: "newrow00", values: { faq_question: "New?" } }, ...rows.toReversed()], {}));
  await store(shop, "plain-mug", faq(0));
  await store(shop, "earl-grey", faq(2));
  saved(await setValue(shop, "shipping_notice", null));
  await shop.erase("custom.features", "green-tea");
  const changed = await shop.proxy();

  const job = await imported(shop, "setup", backup, "mode=replace&in_use=remove");
  expect([job.errors, await shop.proxy(), await featureTitles(shop)]).toEqual([[], before, ["Organic", "Vegan"]]);
  expect([await storedReferences(shop, "plain-mug"), await storedReferences(shop, "earl-grey")]).toEqual([
    [faq(0)],
    [faq(0)],
  ]);
  expect((await shop.api(`imports/${job.id}`)).changes).toContainEqual(
    expect.objectContaining({ subject: "plain-mug", before: "New?", after: "How fast do you ship?" }),
  );
  await undone(shop, job);
  expect(await storedReferences(shop, "plain-mug")).toEqual([faq(0)]);
  expect([await shop.proxy(), await storedReferences(shop, "earl-grey")]).toEqual([changed, [faq(2)]]);
});

test("it merges into a shop's own content, and leaves out a field of another type", async () => {
  const [source, copy] = [await newShop("demo"), await newShop("empty")];
  await store(source, "plain-mug", faq(1));
  saved(await copy.act("set-syntax", { value: "accentuate" }));
  saved(await define(copy, field("shipping_notice", { type: "integer" })));
  saved(await define(copy, section("faq", [field("faq_question"), field("own_note")], { sticky: false })));
  saved(await setRows(copy, "faq", [{ faq_question: "Ours?", own_note: "Kept" }]));
  const job = await imported(copy, "setup", await setupOf(source));
  expect(job).toMatchObject({
    errors: [{ column: "shipping_notice", message: expect.stringContaining("another type") }],
    preview: { notes: [expect.stringContaining("keeps its own")] },
  });
  expect((await copy.proxy()).sections.faq.map(({ values }) => [values.faq_question, values.own_note])).toEqual([
    ["Ours?", "Kept"],
    ["How fast do you ship?", null],
    ["Can I return an order?", null],
  ]);
  expect((await copy.metafields("plain-mug"))["custom.features"]).toEqual({
    type: "json_string",
    value: expect.stringMatching(/^{"references":\[{"section":"faq","index":2,"pin":"\w+@2"}]}$/),
  });
});

test("a set-up reads however it was saved, and a damaged or newer one is named as such", async () => {
  const shop = await newShop("demo");
  const text = (await setupOf(shop)).toString();
  for (const file of [
    `\ufeff${text.replaceAll("\n", "\r\n")}`,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    JSON.stringify(JSON.parse(text)),
  ])
    expect(await dryRun(shop, "setup", file)).toMatchObject(NO_CHANGES);
  const faults = [
    [text.replace('"formatVersion": 1', '"formatVersion": 2'), "A newer version"],
    [text.slice(0, -200), "cut short"],
    [text.replace('"syntax": "native",', '"syntax": "native"'), "isn't valid JSON at line 7"],
    [text.replace('"syntax": "native"', '"syntax": 1'), "damaged at syntax"],
    ["Name,Value\na,b", "isn't a set-up"],
    ["[".repeat(10_000), "isn't a set-up"],
  ];
  for (const [file, message] of faults) expect((await dryRun(shop, "setup", file)).error.message).toContain(message);
});
