import { describe, expect, test } from "vitest";
import { startAndHoldMidway, untilHeld } from "../support/holds";
import {
  activity,
  checkNow,
  define,
  faq,
  featureTitles,
  field,
  openDefinition,
  openValues,
  ORGANIC,
  pinnedReferences,
  point,
  questionAfterUndo,
  redefine,
  saved,
  section,
  setRows,
  setValue,
  startAssigning,
  store,
  storedReferences,
  undoChange,
  undoLatest,
  VEGAN,
  withCell,
} from "../support/merchant";
import { answerTo, newShop } from "../support/test-shop";
import { dryRun, exported, imported, NO_CHANGES, previewed, undone } from "../support/transfer";

const SHIPPING = "How fast do you ship?";
const everything = async (shop) => JSON.stringify(await shop.proxy());
const newest = async (shop, query = "") => (await activity(shop, query)).entries[0];
const remove = async (shop, name, choose = {}) =>
  shop.act("delete-definition", { name, version: (await openDefinition(shop, name)).version }, choose);

async function shown(shop) {
  const resolved = (await shop.proxy("/references?product=plain-mug")).product["plain-mug"]["custom.features"] ?? [];
  return resolved.map(({ value, values }) => value ?? Object.values(values)[0]);
}

async function change(shop, name, edit, choose = {}) {
  const { rows, save } = await openValues(shop, name);
  return saved(await save(edit(rows), choose));
}

const reverse = (shop, name) => change(shop, name, (rows) => rows.toReversed());

describe("private content stays private", () => {
  test("Undo of a label leaves a later Private, and going back to its version asks first", async () => {
    const shop = await newShop("demo");
    saved(await redefine(shop, "faq", () => ({ label: "Questions" })));
    const { id, changeId } = await newest(shop);
    saved(await redefine(shop, "faq", ({ fields }) => ({ fields: fields.with(1, { ...fields[1], private: true }) })));
    await change(shop, "faq", (rows) => withCell(rows, 0, { faq_answer: "Secret" }));
    const preview = (await shop.act("restore-version", { id, side: "before" })).question;
    const { question } = await shop.act("restore-version", { id, side: "before", answer: answerTo(preview) });
    expect([preview.title, question.title]).toEqual(["Go back to this version?", "Make this content public?"]);
    await undoChange(shop, changeId);
    expect((await openDefinition(shop, "faq")).value).toMatchObject({ label: "FAQ", fields: [{}, { private: true }] });
    expect(await everything(shop)).not.toContain("Secret");
  });

  test("a set-up that would publish is refused through the API, and its Undo makes the field private again", async () => {
    const shop = await newShop("demo");
    const setup = await exported(shop, "setup", "json");
    saved(await redefine(shop, "shipping_notice", () => ({ private: true })));
    saved(await setValue(shop, "shipping_notice", "Secret"));
    expect(await imported(shop, "setup", setup)).toMatchObject({
      status: "failed",
      error: expect.stringContaining("makes it public"),
    });
    const job = await (await previewed(shop, "setup", setup)).run({});
    expect((await shop.proxy()).fields.shipping_notice).toBe("Free shipping over $50");
    await undone(shop, job);
    expect((await shop.api("globals/shipping_notice")).value).toBe("Secret");
    expect(await everything(shop)).not.toContain("Secret");
  });

  test("what was typed or previewed for a private field isn't saved once that is public", async () => {
    const shop = await newShop("demo");
    const { rows, save } = await openValues(shop, "supplier_note");
    const preview = await previewed(shop, "globals", "Name,Value\nsupplier_note,Secret");
    saved(await redefine(shop, "supplier_note", () => ({ private: false })));
    expect((await save(withCell(rows, 0, { supplier_note: "Secret" }))).status).toBe("conflict");
    expect((await preview.run({})).errors).toMatchObject([{ message: expect.stringContaining("is public now") }]);
    expect(await everything(shop)).not.toContain("Secret");
  });

  test("Undo asks before it brings back a value of a field that has been private since", async () => {
    const shop = await newShop("demo");
    saved(await setValue(shop, "shipping_notice", "Newer"));
    const { changeId: id } = await newest(shop);
    for (const isPrivate of [true, false])
      saved(await redefine(shop, "shipping_notice", () => ({ private: isPrivate })));
    expect((await questionAfterUndo(shop, id)).title).toBe("Make this content public?");
  });

  test("a new field asks before it takes over values that were kept", async () => {
    const shop = await newShop("demo");
    saved(await remove(shop, "supplier_note", { values: /Keep/ }));
    expect((await define(shop, field("supplier_note"))).question.title).toBe("Make this content public?");
    saved(await define(shop, field("supplier_note", { private: true })));
    expect(await everything(shop)).not.toContain("Net 30");
  });

  test("a product that becomes a draft leaves a field while Shopify is down", async () => {
    const shop = await newShop("demo");
    saved(await define(shop, field("pick", { type: "product" })));
    saved(await setValue(shop, "pick", [{ id: await shop.idOf("green-tea") }]));
    await shop.faults({ admin: "down" });
    await shop.updateProduct("green-tea", { status: "DRAFT" });
    await expect.poll(async () => (await shop.proxy()).fields.pick).toBeNull();
  });
});

describe("no work is lost", () => {
  test.each([
    ["a field's rename", (shop) => shop.act("rename", { from: "faq_answer", to: "reply" }, {})],
    ["the section's rename", (shop) => shop.act("rename", { from: "faq", to: "help" }, {})],
    ["Repeatable", (shop) => redefine(shop, "faq", () => ({ repeatable: false }), {})],
  ])("a save after %s is a conflict", async (_change, act) => {
    const shop = await newShop("demo");
    const { rows, save } = await openValues(shop, "faq");
    saved(await act(shop));
    expect((await save(withCell(rows, 0, { faq_answer: "Typed" }))).status).toBe("conflict");
  });

  test("Undo takes back one edit, and shows and leaves what came later", async () => {
    const shop = await newShop("demo");
    await change(shop, "features", (rows) =>
      withCell(withCell(rows, 0, { feature_title: "Bio" }), 1, { feature_title: "Plant" }),
    );
    const { changeId: id } = await newest(shop);
    await change(shop, "features", (rows) => [
      ...withCell(rows, 1, { feature_title: "Plants" }),
      { key: "added", values: { feature_title: "Local" } },
    ]);
    expect((await shop.act("undo-job", { id })).question.notes).toEqual([
      expect.stringMatching(/left as it is: Features · Plants/),
    ]);
    await undoChange(shop, id);
    expect(await shop.json("globals.feature_title")).toEqual(["Organic", "Plants", "Fair trade", "Local"]);
  });

  test.each([
    ["Undo", (shop) => undoLatest(shop, "kind=values")],
    [
      "going back",
      async (shop) =>
        saved(await shop.act("restore-version", { id: (await newest(shop, "kind=values")).id, side: "before" }, {})),
    ],
  ])("%s puts a deleted row on its products again, in its place", async (_way, revert) => {
    const shop = await newShop("demo");
    await change(shop, "features", (rows) => rows.slice(1));
    expect(await newest(shop, `subject=${await shop.idOf("green-tea")}`)).toMatchObject({
      kind: "job",
      differences: [{ before: "Features #1 · Organic, Features #2 · Vegan", after: "Features #1 · Vegan" }],
    });
    await revert(shop);
    expect([await featureTitles(shop), await storedReferences(shop, "draft-teapot")]).toEqual([
      ["Organic", "Vegan"],
      [ORGANIC],
    ]);
  });

  test("Undo brings back a deleted section with its references, a removed field, and a value that a conversion lost", async () => {
    const shop = await newShop("demo");
    await activity(shop);
    const state = async () => [await shop.proxy(), await featureTitles(shop), await shop.definitions("SHOP")];
    const before = await state();
    for (const act of [
      () => remove(shop, "features"),
      () => redefine(shop, "faq", ({ fields }) => ({ fields: fields.slice(1) }), {}),
      () => redefine(shop, "faq", () => ({ repeatable: false }), {}),
      () => redefine(shop, "care_tips", () => ({ type: "integer" }), {}),
      () => redefine(shop, "brand_story", () => ({ type: "text" }), {}),
      () => shop.act("apply-template", { name: "size_guides" }),
      () => point(shop, "green-tea", { "custom.features": [] }),
    ]) {
      saved(await act());
      expect(await undoLatest(shop)).toMatchObject({ status: "done" });
      const [{ version, ...content }, ...rest] = await state();
      expect([{ ...content, version: before[0].version }, ...rest], String(act)).toEqual(before);
    }
  });

  test("Undo of a deletion that moved references to a new row takes that row away, and can itself be undone", async () => {
    const shop = await newShop("demo");
    await store(shop, "plain-mug", faq(0));
    const added = { key: "added", values: { faq_question: "New?", faq_answer: "Yes" } };
    await change(shop, "faq", (rows) => [added, rows[1]], { "faq/0": /New\?/ });
    const state = async () => [await shown(shop), (await shop.json("globals.faq_question")).length];
    await undoLatest(shop);
    expect(await state()).toEqual([[SHIPPING], 2]);
    await undoLatest(shop);
    expect(await state()).toEqual([["New?"], 2]);
  });

  test("the Undo of an Undo deletes a row again, though its references were left", async () => {
    const shop = await newShop("demo");
    await change(shop, "features", (rows) => rows.slice(1), { "features/0": /Leave/ });
    for (const titles of [["Organic", "Vegan"], ["Vegan"]]) {
      await undoLatest(shop);
      expect(await featureTitles(shop)).toEqual(titles);
    }
  });

  test("Undo gives a namesake neither a removed field's values nor a product", async () => {
    const shop = await newShop("demo");
    saved(await point(shop, "plain-mug", { "custom.features": [{ field: "shipping_notice" }] }));
    saved(await point(shop, "plain-mug", { "custom.features": [] }));
    const unpicking = await newest(shop);
    saved(await shop.act("rename", { from: "shipping_notice", to: "shipping_eu" }, {}));
    saved(await define(shop, field("shipping_notice")));
    await undoChange(shop, unpicking.changeId);
    expect(await shown(shop)).toEqual(["Free shipping over $50"]);

    const { fields } = (await openDefinition(shop, "faq")).value;
    saved(await redefine(shop, "faq", () => ({ fields: fields.slice(0, 1) }), {}));
    const { changeId: id } = await newest(shop);
    saved(await redefine(shop, "faq", () => ({ fields })));
    expect((await shop.act("undo-job", { id }, {})).errors[""]).toContain("left as it is: Answer");
  });

  test("two items with the same text can be swapped", async () => {
    const shop = await newShop("demo");
    await change(shop, "care_tips", (rows) => withCell(rows, 1, { care_tips: "Keep dry" }));
    saved(await point(shop, "plain-mug", { "custom.features": [{ field: "care_tips", index: 0 }] }));
    await reverse(shop, "care_tips");
    expect(await storedReferences(shop, "plain-mug")).toEqual([{ field: "care_tips", index: 1 }]);
  });

  test("Undo brings back a section with the most fields", async () => {
    const shop = await newShop("empty");
    const names = Array.from({ length: 24 }, (_unused, index) => `f${index}`);
    saved(
      await define(
        shop,
        section(
          "wide",
          names.map((name) => field(name)),
        ),
      ),
    );
    saved(await setRows(shop, "wide", [Object.fromEntries(names.map((name) => [name, name]))]));
    const { sections } = await shop.proxy();
    expect((await remove(shop, "wide")).changeId).toBe((await newest(shop)).changeId);
    await undoLatest(shop);
    expect((await shop.proxy()).sections).toEqual(sections);
  });

  test("Undo of a set-up takes its definitions away too", async () => {
    const [source, shop] = [await newShop("demo"), await newShop("empty")];
    saved(await redefine(source, "shipping_notice", () => ({ required: true })));
    await undone(shop, await imported(shop, "setup", await exported(source, "setup", "json", "references=1")));
    expect(await shop.json("global_fields.schema")).toMatchObject({ globals: [], referenceFields: [] });
  });

  test.each([
    ["text", "Hello", "multi_language", { en: "Hello" }],
    ["multi_language", { fr: "Salut", en: "Hello" }, "text", "Hello"],
    ["text", "2 kg", "weight", { value: "2", unit: "kilograms" }],
    ["decimal", "4.5", "money", { amount: "4.50", currency_code: "USD" }],
    ["money", { amount: "4.5", currency_code: "USD" }, "decimal", "4.5"],
    ["date_time", "2027-01-05T17:00:00Z", "date", "2027-01-05"],
    ["url", "https://example.com/a", "link", { text: "https://example.com/a", url: "https://example.com/a" }],
    ["link", { text: "Sizes", url: "https://example.com/a" }, "url", "https://example.com/a"],
  ])("%s %j becomes %s", async (type, value, next, converted) => {
    const shop = await newShop("empty");
    saved(await define(shop, field("it", { type })));
    saved(await setValue(shop, "it", value));
    saved(await redefine(shop, "it", () => ({ type: next }), {}));
    expect((await shop.api("globals/it")).value).toEqual(converted);
  });

  test("a conversion that won't fit is refused before its preview", async () => {
    const shop = await newShop("empty");
    saved(await define(shop, field("notes", { repeatable: true })));
    saved(
      await setRows(
        shop,
        "notes",
        Array.from({ length: 100 }, (_unused, index) => ({ notes: `${index} `.padEnd(1200, "a") })),
      ),
    );
    expect((await redefine(shop, "notes", () => ({ type: "markdown" }))).errors.notes).toContain("Shopify allows");
  });

  test("history follows a rename, and never lands on a namesake", async () => {
    const shop = await newShop("demo");
    saved(await setValue(shop, "shipping_notice", "Second"));
    const { id } = await newest(shop);
    saved(await shop.act("rename", { from: "shipping_notice", to: "shipping_eu" }, {}));
    saved(await define(shop, field("shipping_notice")));
    saved(await setValue(shop, "shipping_notice", "Namesake"));
    const idsOf = async (name) => (await activity(shop, `subject=${name}`)).entries.map((entry) => entry.id);
    expect([(await idsOf("shipping_eu")).includes(id), (await idsOf("shipping_notice")).includes(id)]).toEqual([
      true,
      false,
    ]);
    saved(await shop.act("restore-version", { id, side: "before" }, {}));
    expect((await shop.proxy()).fields).toMatchObject({
      shipping_eu: "Free shipping over $50",
      shipping_notice: "Namesake",
    });
  });

  test.each([
    ["Undo", (shop) => undoLatest(shop, "kind=definition")],
    [
      "going back",
      async (shop) =>
        saved(
          await shop.act("restore-version", { id: (await newest(shop, "kind=definition")).id, side: "before" }, {}),
        ),
    ],
  ])("%s renames back, and a set-up from before a rename makes no duplicate", async (_way, revert) => {
    const shop = await newShop("demo");
    const setup = await exported(shop, "setup", "json", "references=1");
    saved(await shop.act("rename", { from: "features", to: "badges" }, {}));
    expect(await dryRun(shop, "setup", setup)).toMatchObject(NO_CHANGES);
    await revert(shop);
    expect([Object.keys((await shop.proxy()).sections), await storedReferences(shop, "green-tea")]).toEqual([
      ["features", "faq"],
      [ORGANIC, VEGAN],
    ]);
  });

  test("the API says that a job failed, and the admin can try it again", async () => {
    const shop = await newShop("demo");
    saved(await point(shop, "plain-mug", { "custom.features": [faq(0)] }));
    const { value } = await shop.api("globals/faq");
    await checkNow(shop);
    await shop.faults({ refuseWrites: 1 });
    const response = await shop.request("globals/faq", {
      method: "PUT",
      headers: { "If-Match": "*" },
      body: JSON.stringify({ value: value.toReversed() }),
    });
    expect([response.status, (await response.json()).error.code]).toEqual([409, "job_failed"]);
    const [failed] = (await activity(shop)).jobs;
    expect(await shop.finished(saved(await shop.act("retry-job", { id: failed.id })))).toMatchObject({
      status: "done",
    });
    expect(await storedReferences(shop, "plain-mug")).toEqual([faq(1)]);
  });
});

describe("no product shows another row", () => {
  async function shopOn(...entries) {
    const shop = await newShop("demo");
    await store(shop, "plain-mug", ...entries);
    return shop;
  }

  test("not from the last good answer while Shopify is down, nor when another app moves a list's items", async () => {
    const shop = await shopOn(faq(0), { field: "care_tips", index: 0 });
    await shown(shop);
    await reverse(shop, "faq");
    await shop.write("globals.care_tips", ["Keep cool", "Keep dry"]);
    await activity(shop);
    await shop.faults({ admin: "down" });
    expect(await shown(shop)).toEqual([SHIPPING, "Keep dry"]);
    await shop.faults({ admin: "ok" });
    await expect.poll(() => storedReferences(shop, "plain-mug")).toEqual([faq(1), { field: "care_tips", index: 1 }]);
  });

  test("not after its reference field was away while the rows moved", async () => {
    const shop = await shopOn(faq(0));
    const {
      field: { version },
    } = await shop.page("/app/reference-fields/product/custom.features", "app.reference-fields.$scope.($key)");
    saved(await shop.act("delete-reference-field", { scope: "product", key: "custom.features", version }));
    const { changeId } = await newest(shop);
    await reverse(shop, "faq");
    await undoChange(shop, changeId);
    expect(await shown(shop)).toEqual([SHIPPING]);
    await expect.poll(() => storedReferences(shop, "plain-mug")).toEqual([faq(1)]);
  });

  test("not from a new section under a deleted one's name", async () => {
    const shop = await shopOn(faq(0));
    saved(await remove(shop, "faq", { references: /Leave/ }));
    saved(await define(shop, section("faq", [field("faq_question")], { sticky: false })));
    saved(await setRows(shop, "faq", [{ faq_question: "Another" }]));
    expect(await shown(shop)).toEqual([]);
  });

  test("not after an uninstall between the content's write and the references', which Health counts and the app mends", async () => {
    const shop = await shopOn();
    saved(await point(shop, "plain-mug", { "custom.features": [faq(0)] }));
    const { rows, version, save } = await openValues(shop, "faq");
    const answer = answerTo((await save(rows.toReversed())).question);
    // The first write starts the bulk query.
    await shop.faults({ writeReplies: 1 });
    await shop.post("save-values", { name: "faq", version, value: { faq: rows.toReversed() }, answer });
    await untilHeld(shop);
    const uninstalling = shop.control("installation", { installed: false });
    await shop.faults({ writeReplies: null, refuseWrites: 1000 });
    await uninstalling;
    await shop.control("installation", { installed: true });
    await checkNow(shop);
    const outdated = async () => (await shop.page("/app/health", "app.health._index")).outdatedUsers;
    expect([await outdated(), await storedReferences(shop, "plain-mug")]).toEqual(["1 product", [faq(0)]]);
    const query =
      '{ mug: productByIdentifier(identifier: { handle: "plain-mug" }) { extensions { features { ... on FaqRow { faqQuestion } } } } }';
    const { data } = await shop.api("graphql", { method: "POST", body: JSON.stringify({ query }) });
    expect(data.mug.extensions.features).toEqual([{ faqQuestion: SHIPPING }]);
    await expect.poll(() => shown(shop)).toEqual([SHIPPING]);
    await shop.faults({ refuseWrites: 0 });
    await checkNow(shop);
    await expect
      .poll(async () => [await outdated(), await storedReferences(shop, "plain-mug")])
      .toEqual(["", [faq(1)]]);
  });

  test("not an old item of a list in the place of a new one", async () => {
    const shop = await newShop("demo");
    await change(shop, "care_tips", (rows) => rows.slice(0, 1));
    const { id } = await newest(shop);
    await change(shop, "care_tips", (rows) => [...rows, { key: "new", values: { care_tips: "Use soon" } }]);
    saved(await point(shop, "plain-mug", { "custom.features": [{ field: "care_tips", index: 1 }] }));
    saved(await shop.act("restore-version", { id, side: "before" }, {}));
    expect([await shop.json("globals.care_tips"), await shown(shop)]).toEqual([["Keep dry", "Keep cool"], []]);
  });

  test("an entry keeps its form and its properties, and its index follows its row", async () => {
    const shop = await shopOn({ section: "features", index: 0, theirs: 1 }, { ...ORGANIC, index: 0 });
    await reverse(shop, "features");
    expect(await pinnedReferences(shop, "plain-mug")).toEqual([
      { section: "features", index: 2, theirs: 1, pin: `${ORGANIC.key}@2` },
      { ...ORGANIC, index: 2 },
    ]);
    expect((await shop.api("references/product/plain-mug")).references["custom.features"][0]).toEqual({
      section: "features",
      index: 2,
      theirs: 1,
    });
    await store(shop, "plain-mug", { section: "features", index: 1, pin: `${ORGANIC.key}@2` });
    await expect.poll(() => shown(shop), { message: "an index that someone else changed wins" }).toEqual(["Vegan"]);
  });

  test("the shop can be edited while a reorder updates its references", async () => {
    const shop = await newShop("demo", { extraProducts: 60 });
    await shop.finished(saved(await startAssigning(shop, { mode: "replace", entries: [faq(0)] })));
    const { rows, version, save } = await openValues(shop, "faq");
    const input = {
      name: "faq",
      version,
      value: { faq: rows.toReversed() },
      answer: answerTo((await save(rows.toReversed())).question),
    };
    const job = await startAndHoldMidway(shop, async () => (await shop.post("save-values", input)).job);
    const saving = setValue(shop, "shipping_notice", "Meanwhile");
    await expect.poll(async () => (await shop.stats()).held).toBe(2);
    await shop.faults({ writeReplies: null });
    expect([(await saving).status, (await shop.finished(job)).items.done]).toEqual(["saved", 65]);
  });
});
