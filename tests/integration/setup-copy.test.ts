import { expect, test } from "vitest";
import {
  define,
  defineReferenceField,
  faq,
  featureTitles,
  field,
  openDefinition,
  openValues,
  ORGANIC,
  point,
  redefine,
  saved,
  section,
  setRows,
  setValue,
  store,
  storedReferences,
  VEGAN,
} from "../support/merchant";
import { deleteRule, putRule } from "../support/rules";
import { endNow, goLive, HOUR, inSeconds, notice, putSchedule } from "../support/schedules";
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
    preview: {
      notes: [expect.stringContaining("keeps its own"), expect.stringContaining("will stay (Ours?)")],
      offersReplace: true,
    },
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

test("cells that were empty before their fields became required arrive empty, also in a live schedule", async () => {
  const [source, copy] = [await newShop("empty"), await newShop("empty")];
  saved(await define(source, section("team", [field("person"), field("role")])));
  saved(await setRows(source, "team", [{ person: "Ada" }, { person: "Ben", role: "Taster" }]));
  await goLive(source, "winter", [
    { global: "team", value: [...(await source.api("globals/team")).value, { values: { person: "Cy" } }] },
  ]);
  const required = ({ fields }) => ({ fields: fields.with(1, { ...fields[1], required: true }) });
  saved(await redefine(source, "team", required, {}));

  expect(await imported(copy, "setup", await setupOf(source))).toMatchObject({ status: "done", errors: [] });
  const team = async () => (await copy.proxy()).sections.team.map(({ values }) => [values.person, values.role]);
  expect(await team()).toEqual([
    ["Ada", null],
    ["Ben", "Taster"],
    ["Cy", null],
  ]);
  expect((await setRows(copy, "team", [{ person: "Dee" }])).status).toBe("invalid");
});

test("a rule whose row is gone arrives with nothing to give, and so does the schedule that switches it on", async () => {
  const [source, copy] = [await newShop("demo"), await newShop("empty")];
  await putRule(source, "vegan", { enabled: false });
  await goLive(source, "sale", [notice("Sale"), { rule: "vegan" }]);
  const { rows, save } = await openValues(source, "features");
  saved(await save(rows.toSpliced(1, 1), {}));
  const file = await setupOf(source);
  expect(await dryRun(source, "setup", file)).toMatchObject(NO_CHANGES);

  expect(await imported(copy, "setup", file)).toMatchObject({ status: "done", errors: [] });
  expect((await copy.api("rules")).rules).toMatchObject([{ name: "vegan", enabled: true, entries: [] }]);
  expect((await copy.proxy()).fields.shipping_notice).toBe("Sale");
});

test("a live schedule arrives without its changes to what is deleted, and one that couldn't start is named", async () => {
  const [source, copy] = [await newShop("demo"), await newShop("empty")];
  const changes = [notice("Sale"), { global: "care_tips", value: ["Wrap it"] }, { rule: "vegan" }];
  await putRule(source, "vegan", { enabled: false });
  await goLive(source, "sale", changes);
  await putSchedule(source, "later", changes.slice(2), { startsAt: inSeconds(2 * HOUR) });
  const { version } = await openDefinition(source, "care_tips");
  saved(await source.act("delete-definition", { name: "care_tips", version }, {}));
  await deleteRule(source, "vegan");
  await putRule(source, "vegan", { enabled: false });
  const file = await setupOf(source);
  expect((await dryRun(source, "setup", file)).changes).toEqual([]);

  expect((await imported(copy, "setup", file)).errors.map(({ message }) => message)).toEqual([
    "The schedule “later” is left out. It changes something that had been deleted, so it couldn't start.",
  ]);
  expect((await copy.proxy()).fields.shipping_notice).toBe("Sale");
  expect((await copy.api("rules")).rules).toMatchObject([{ name: "vegan", enabled: false }]);
});

test.each([
  ["features", "feature_title", { section: "features", key: "gift0000" }],
  ["faq", "faq_question", faq(0)],
])("picks, rules and left-out rows keep to a row that a live schedule adds to %s", async (name, title, gift) => {
  const [source, copy] = [await newShop("demo"), await newShop("empty")];
  const rows = (await source.api(`globals/${name}`)).value;
  const added = { key: "gift0000", values: { ...rows[0].values, [title]: "Gift" } };
  await goLive(source, "gifts", [{ global: name, value: [added, ...rows] }]);
  saved(await point(source, "green-tea", { "custom.features": [gift, VEGAN] }));
  saved(await point(source, "earl-grey", { "custom.features": [{ section: name }] }));
  await putRule(source, "gift", { conditions: [{ by: "productType", is: "Teaware" }], entries: [gift] });
  const ids = [await source.idOf("earl-grey"), await source.idOf("draft-teapot")];
  await source.finished(
    saved(await source.act("remove-from-products", { name, rows: [added.key], products: { ids } })),
  );
  const shown = (shop) =>
    Promise.all(
      ["green-tea", "plain-mug", "earl-grey"].map(async (handle) =>
        ((await shop.proxy(`/references?product=${handle}`)).product[handle]["custom.features"] ?? []).map(
          ({ values }) => values.feature_title ?? values.faq_question,
        ),
      ),
    );
  const everyday = rows.map(({ values }) => values[title]);
  expect(await shown(source)).toEqual([["Gift", "Vegan"], ["Gift"], everyday]);
  const file = await setupOf(source);
  expect(await dryRun(source, "setup", file)).toMatchObject(NO_CHANGES);

  expect(await imported(copy, "setup", file)).toMatchObject({ status: "done", errors: [] });
  await expect.poll(() => shown(copy)).toEqual([["Gift", "Vegan"], ["Gift"], everyday]);
  expect(await copy.json("custom.features", "draft-teapot")).toMatchObject({
    references: [ORGANIC],
    exceptions: [{ rule: "gift" }],
  });
  await endNow(copy, "gifts");
  await expect.poll(() => shown(copy)).toEqual([["Vegan"], [], everyday]);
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
