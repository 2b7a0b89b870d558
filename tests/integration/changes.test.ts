import { describe, expect, test } from "vitest";
import {
  activity,
  checkNow,
  define,
  FAIR_TRADE,
  faq,
  featureTitles,
  field,
  openOwner,
  openValues,
  ORGANIC,
  point,
  putGlobal,
  redefine,
  saved,
  section,
  setRows,
  setValue,
  store,
  storedReferences,
  VEGAN,
  withCell,
} from "../support/merchant";
import { deleteRule, putRule } from "../support/rules";
import {
  endNow,
  goLive,
  HOUR,
  inSeconds,
  notice,
  putSchedule,
  storedStatus,
  switchSchedule,
} from "../support/schedules";
import { newShop } from "../support/test-shop";
import { dryRun, exported, imported, newKey, NO_CHANGES, previewed } from "../support/transfer";
import { setLanguages, translate } from "../support/translations";

const ORIGINAL = "Free shipping over $50";
const served = async (shop, locale = "en") => (await shop.proxy(`/config?locale=${locale}`)).fields.shipping_notice;
const changes = async (shop) => (await shop.api("changes")).changes;
const undo = (shop, { id }, key?) => shop.request(`changes/${id}/undo`, { method: "POST", key });
const byHand = async (shop) => (await changes(shop)).find(({ actor }) => actor !== "rules");
const importPage = (shop, { id }) => shop.page(`/app/imports/${id}`, "app.imports.$id");
const health = (shop) => shop.page("/app/health", "app.health._index");
const rowsOf = async (shop, name) => (await shop.api(`globals/${name}`)).value;
const tips = { global: "care_tips", value: ["Gift wrap"] };

async function takeOff(shop, product, key) {
  const products = { ids: [await shop.idOf(product)] };
  await shop.finished(saved(await shop.act("remove-from-products", { name: "features", rows: [key], products })));
}

describe("the log", () => {
  test("has one change for an action however much it wrote, with its edits in pages and one Undo", async () => {
    const shop = await newShop("demo");
    const { rows, save } = await openValues(shop, "features");
    saved(await save(rows.slice(1), {}));
    saved(await setValue(shop, "shipping_notice", "New"));
    const first = await shop.api("changes?limit=1");
    expect(first.changes).toMatchObject([{ summary: "Shipping notice: values changed", count: 1 }]);
    const {
      changes: [deletion, ...more],
      next,
    } = await shop.api(`changes?after=${first.next}`);
    expect([deletion.count, more, next]).toEqual([3, [], null]);
    const page = await shop.api(`changes/${deletion.id}?limit=2`);
    const { edits } = await shop.api(`changes/${deletion.id}?after=${page.next}`);
    expect([...page.edits, ...edits].map(({ kind }) => kind)).toEqual(["row", "owner", "owner"]);

    expect((await undo(shop, deletion, await newKey(shop, { mayWrite: false }))).status).toBe(403);
    expect((await undo(await newShop("demo"), deletion)).status).toBe(404);
    expect((await undo(shop, deletion)).status).toBe(200);
    expect([await featureTitles(shop), await served(shop)]).toEqual([["Organic", "Vegan"], "New"]);
    expect([(await undo(shop, deletion)).status, (await changes(shop)).length]).toEqual([409, 3]);
    const { entries } = await activity(shop);
    expect(entries.map(({ isUndone }) => isUndone)).toEqual([false, false, true]);
    expect(entries[0].when).toMatch(/E[SD]T$/);
  });

  test("lists each run of the rules that changed something, which stands in no pick's way", async () => {
    const shop = await newShop("demo");
    saved(await point(shop, "plain-mug", { "custom.features": [ORGANIC] }));
    const pick = await byHand(shop);
    await putRule(shop, "all", { conditions: [], entries: [FAIR_TRADE] });
    await putRule(shop, "none", { conditions: [{ by: "tag", is: "nothing" }] });
    const runs = (await changes(shop)).filter(({ actor }) => actor === "rules");
    expect([runs.length, (await undo(shop, runs[0])).status]).toEqual([1, 409]);
    expect((await undo(shop, pick)).status).toBe(200);
    expect(await featureTitles(shop, "plain-mug")).toEqual(["Fair trade"]);
  });

  test("a save of values and layout is one change, and leaves what another tab has set", async () => {
    const shop = await newShop("demo");
    const { rows, version } = await openValues(shop, "faq");
    saved(await shop.act("set-layout", { name: "faq", layout: "cards" }));
    const input = { name: "faq", version, value: { faq: withCell(rows, 0, { faq_answer: "Today" }) } };
    saved(await shop.act("save-values", { ...input, display: { dialog: true } }));
    const stale = { ...input, value: { faq: rows }, display: { layout: "accordion" } };
    expect((await shop.act("save-values", stale)).status).toBe("conflict");
    const { globals } = await shop.json("global_fields.schema");
    expect([globals.find(({ name }) => name === "faq"), (await changes(shop)).length]).toMatchObject([
      { layout: "cards", dialog: true },
      2,
    ]);
    saved(await shop.act("restore-version", { id: (await activity(shop)).entries[0].id, side: "before" }, {}));
    const { definitions, sections } = await shop.proxy("/config?include=definitions");
    expect([definitions.faq.dialog, sections.faq[0].values.faq_answer]).toEqual([undefined, rows[0].values.faq_answer]);
  });
});

describe("schedules are layers", () => {
  test("a correction and a later schedule outlast an edit of the schedule beneath", async () => {
    const shop = await newShop("demo");
    const month = await goLive(shop, "month", [notice("Month")]);
    await goLive(shop, "flash", [notice("Flash")]);
    await putSchedule(shop, "month", [notice("Month"), tips], { startsAt: month.startsAt, endsAt: month.endsAt });
    expect(await served(shop)).toBe("Flash");
    expect((await putSchedule(shop, "again", [notice("Flash")])).changes).toEqual([notice("Flash")]);
    saved(await setValue(shop, "shipping_notice", "Corrected"));
    const flash = await shop.api("schedules/flash");
    await putSchedule(shop, "flash", [...flash.changes, tips], { startsAt: flash.startsAt, endsAt: flash.endsAt });
    for (const name of ["month", "flash"]) await endNow(shop, name);
    expect([await served(shop), await rowsOf(shop, "care_tips")]).toEqual(["Corrected", ["Keep dry", "Keep cool"]]);
  });

  test("an end that Shopify refuses is tried again, whatever is Required by then, and two that meet leave no gap", async () => {
    const shop = await newShop("demo");
    await putGlobal(shop, "shipping_notice", null);
    const { startsAt } = await goLive(shop, "first", [notice("First"), tips]);
    saved(await redefine(shop, "shipping_notice", () => ({ required: true }), {}));
    const meeting = inSeconds(4);
    await putSchedule(shop, "second", [notice("Second")], { startsAt: meeting, endsAt: inSeconds(HOUR) });
    await putSchedule(shop, "first", [notice("First"), tips], { startsAt, endsAt: meeting });
    await shop.faults({ refuseWrites: 1 });
    await storedStatus(shop, "second").toBe("live");
    expect((await activity(shop)).entries[0].differences).toContainEqual(
      expect.objectContaining({ before: "First", after: "Second" }),
    );
    await endNow(shop, "second");
    expect([await served(shop), await rowsOf(shop, "care_tips")]).toEqual([null, ["Keep dry", "Keep cool"]]);
  });

  test("other languages get its text unless the merchant keeps theirs, and a link previews its rule", async () => {
    const shop = await newShop("demo");
    await translate(shop, "shipping_notice", "Port offert");
    await putRule(shop, "gift", { enabled: false, conditions: [], entries: [FAIR_TRADE] });
    const { notes } = await putSchedule(shop, "sale", [notice("Sale"), { rule: "gift" }], {
      startsAt: inSeconds(HOUR),
      endsAt: inSeconds(2 * HOUR),
    });
    expect(notes).toEqual([expect.stringContaining("French. Shoppers there get its original text")]);
    const token = new URL(saved(await shop.act("make-preview-link", { name: "sale" })).url).searchParams.get(
      "gf_preview",
    );
    expect(JSON.stringify(await shop.proxy(`/references?product=plain-mug&preview=${token}`))).toContain("Fair trade");
    saved(await switchSchedule(shop, "sale", "started"));
    expect(await served(shop, "fr")).toBe("Sale");
    saved(await shop.act("keep-translations", { ...(await shop.api("schedules/sale")), keepsTranslations: true }));
    expect(await served(shop, "fr")).toBe("Port offert");
  });

  test("a row that is added, translated and deleted in a schedule leaves nothing that stops its start", async () => {
    const shop = await newShop("demo");
    const rows = await rowsOf(shop, "features");
    const added = { key: "giftwrap", values: { feature_title: "Gift" } };
    await putSchedule(shop, "sale", [notice("Sale"), { global: "features", value: [...rows, added] }]);
    const inSchedule = { name: "features", target: { name: "sale" }, isReopened: true };
    const { translated } = await shop.page(
      "/app/globals/features/translations/fr?schedule=sale",
      "app.globals.$name.translations.$locale",
    );
    const value = { "feature_title/giftwrap": { value: "Cadeau", type: "text" } };
    saved(await shop.act("translate-for-later", { ...inSchedule, locale: "fr", value, version: translated.version }));
    expect(JSON.stringify(await shop.api("schedules/sale"))).toContain("Cadeau");
    const { values } = await shop.page("/app/globals/features?schedule=sale", "app.globals.$name._index");
    const without = { features: values.value.features.slice(0, -1) };
    saved(await shop.act("save-for-later", { ...inSchedule, version: values.version, value: without }));
    saved(await switchSchedule(shop, "sale", "started"));
    expect([await served(shop), (await shop.api("schedules/sale")).changes]).toEqual(["Sale", [notice("Sale")]]);
  });

  test("exports and Activity point a live one out, and deleting it says that an edit by hand stays, as it then does", async () => {
    const shop = await newShop("demo");
    await goLive(shop, "sale", [notice("Sale"), tips]);
    const warned = async () =>
      (await shop.page("/app/transfer", "app.transfer")).targets.filter(({ liveSchedules }) => liveSchedules?.length);
    expect((await warned()).map(({ value }) => value)).toEqual(["globals", "translations"]);
    saved(await setValue(shop, "shipping_notice", "Corrected"));
    expect((await activity(shop)).entries[0].differences).toMatchObject([
      { label: "Shipping notice, on your store", before: "Sale", after: "Corrected" },
      { label: "Shipping notice", before: ORIGINAL, after: "Corrected" },
    ]);
    const { version } = await shop.api("schedules/sale");
    const { question } = await shop.act("switch-schedule", { name: "sale", version, to: "deleted" });
    expect(question.notes.join(" ")).toMatch(/edited since stays.*Shipping notice/);
    saved(await switchSchedule(shop, "sale", "deleted"));
    expect([await served(shop), await rowsOf(shop, "care_tips")]).toEqual(["Corrected", ["Keep dry", "Keep cool"]]);
  });

  test("what has grown too large to go back is reported, and the rest goes back", async () => {
    const shop = await newShop("demo");
    const [long, other] = ["a", "b"].map((letter) => [1, 2].map((number) => letter.repeat(35_000) + number));
    await putGlobal(shop, "care_tips", [...long, "Keep dry"]);
    await goLive(shop, "sale", [notice("Sale"), { global: "care_tips", value: ["Keep dry"] }]);
    expect((await putGlobal(shop, "care_tips", ["Keep dry", ...other])).status).toBe(200);
    expect(await endNow(shop, "sale")).toMatchObject({
      status: "ended",
      notes: [expect.stringContaining("can't take Care tips as it was")],
    });
    expect([await served(shop), await rowsOf(shop, "care_tips")]).toEqual([ORIGINAL, ["Keep dry", ...other]]);
  });

  test("a request for a new schedule that is sent twice makes one, and another text makes another", async () => {
    const shop = await newShop("demo");
    const { rows, version } = await openValues(shop, "shipping_notice");
    const target = { label: "Sale", startsAt: "", endsAt: "" };
    for (const text of ["Sale", "Sale", "Other"]) {
      const value = { shipping_notice: withCell(rows, 0, { shipping_notice: text }) };
      saved(await shop.act("save-for-later", { name: "shipping_notice", version, value, target }));
    }
    expect((await shop.api("schedules")).schedules.flatMap(({ changes }) => changes)).toEqual([
      notice("Sale"),
      notice("Other"),
    ]);
  });

  test("Health goes by the everyday content, and by what rules give", async () => {
    const shop = await newShop("demo");
    await putRule(shop, "unmatched", { conditions: [{ by: "tag", is: "nothing" }], entries: [FAIR_TRADE] });
    await goLive(shop, "hiding", [{ global: "features", value: (await rowsOf(shop, "features")).slice(1) }]);
    await expect.poll(async () => (await health(shop)).awaited).toBeNull();
    expect(await health(shop)).toMatchObject({ broken: [], unused: [], brokenRules: [] });
    const { rows, save } = await openValues(shop, "features");
    saved(await save(rows.slice(0, 1), { "features/1": /Leave/ }));
    expect((await health(shop)).brokenRules).toMatchObject([{ name: "features" }]);
  });
});

describe("references", () => {
  test.each([
    ["by hand", (shop) => point(shop, "plain-mug", { "custom.features": [{ section: "features" }] })],
    ["by a rule", (shop) => putRule(shop, "all", { conditions: [], entries: [{ section: "features" }] })],
  ])("a product that has all rows %s keeps all but the one that is taken off", async (way, give) => {
    const shop = await newShop("demo");
    await give(shop);
    await takeOff(shop, "plain-mug", VEGAN.key);
    await putGlobal(shop, "features", [
      { values: { feature_title: "Local" } },
      ...(await rowsOf(shop, "features")).toReversed(),
    ]);
    await expect.poll(() => featureTitles(shop, "plain-mug")).toEqual(["Local", "Fair trade", "Organic"]);
    expect((await shop.json("custom.features", "plain-mug")).allBut).toMatchObject([
      { section: "features", keys: [VEGAN.key] },
    ]);
    expect((await openOwner(shop, "plain-mug")).allBut["custom.features"]).toEqual([
      expect.stringContaining("all of Features except Vegan"),
    ]);
    if (way === "by hand") return;
    await deleteRule(shop, "all");
    expect(await storedReferences(shop, "plain-mug")).toEqual([]);
    await putRule(shop, "all", { conditions: [], entries: [VEGAN] });
    expect(await featureTitles(shop, "plain-mug")).toEqual(["Vegan"]);
  });

  test("an exception can be undone and redone beside a deleted rule's for the same row", async () => {
    const shop = await newShop("demo");
    for (const isLast of [false, true]) {
      await putRule(shop, "all", { conditions: [], entries: [VEGAN] });
      await takeOff(shop, "plain-mug", VEGAN.key);
      if (!isLast) await deleteRule(shop, "all");
    }
    for (const titles of [["Vegan"], []]) {
      expect((await undo(shop, await byHand(shop))).status).toBe(200);
      await checkNow(shop);
      expect(await featureTitles(shop, "plain-mug")).toEqual(titles);
    }
  });

  test("an exception leaves the other rows in their order, where an earlier rule gives one of them too", async () => {
    const shop = await newShop("demo");
    await putRule(shop, "one", { conditions: [], entries: [FAIR_TRADE] });
    await putRule(shop, "all", { conditions: [], entries: [{ section: "features" }] });
    await takeOff(shop, "plain-mug", VEGAN.key);
    await checkNow(shop);
    expect(await storedReferences(shop, "plain-mug")).toEqual(
      [ORGANIC, FAIR_TRADE].map((reference) => ({ ...reference, rule: "all" })),
    );
  });

  test.each([
    ["by hand", (shop, value) => putGlobal(shop, "faq", value)],
    ["by a schedule", (shop, value) => goLive(shop, "turn", [{ global: "faq", value }])],
  ])("one whose webhook was lost stays on its row when that is moved %s", async (_way, reorder) => {
    const shop = await newShop("demo");
    await checkNow(shop);
    await shop.faults({ dropWebhooks: true });
    await store(shop, "plain-mug", faq(0));
    await reorder(shop, (await rowsOf(shop, "faq")).toReversed());
    await expect.poll(() => storedReferences(shop, "plain-mug")).toEqual([faq(1)]);
  });
});

describe("imports", () => {
  test("a set-up carries schedules and exceptions, takes few calls, and its Undo leaves the shop empty", async () => {
    const [source, shop] = [await newShop("demo"), await newShop("empty")];
    await translate(source, "shipping_notice", "Port offert");
    await putRule(source, "all", { conditions: [], entries: [FAIR_TRADE] });
    await takeOff(source, "plain-mug", FAIR_TRADE.key);
    await goLive(source, "sale", [notice("Sale"), tips]);
    const setup = await exported(source, "setup", "json", "references=1");
    expect(await dryRun(source, "setup", setup)).toMatchObject(NO_CHANGES);
    const job = await imported(shop, "setup", setup);
    await expect.poll(() => featureTitles(shop)).toEqual(["Organic", "Vegan", "Fair trade"]);
    expect([await served(shop, "fr"), await featureTitles(shop, "plain-mug")]).toEqual(["Sale", []]);
    await endNow(shop, "sale");
    expect([await served(shop), await served(shop, "fr")]).toEqual([ORIGINAL, "Port offert"]);
    for (const change of [await byHand(shop), job]) expect((await undo(shop, change)).status).toBe(200);
    expect(await shop.json("global_fields.schema")).toEqual({
      formatVersion: 1,
      syntax: "native",
      globals: [],
      referenceFields: [],
    });
    expect([(await shop.api("schedules")).schedules, (await importPage(shop, job)).isUndone]).toEqual([[], true]);
  });

  test("a set-up with 20 languages and 10 sections takes under 100 calls", async () => {
    const [source, shop] = [await newShop("empty"), await newShop("empty")];
    const locales = "fr de es it nl pt sv da fi pl cs el tr ja ko ro hu bg hr sk".split(" ");
    await setLanguages(shop, "en", ...locales);
    saved(
      await define(
        source,
        section(
          "part",
          ["title", "text", "note"].map((name) => field(`part_${name}`)),
        ),
      ),
    );
    saved(await setRows(source, "part", [{ part_title: "Title" }]));
    const setup = JSON.parse(await exported(source, "setup", "json"));
    const names = Array.from({ length: 10 }, (_unused, index) => `part${index}`);
    setup.globals = names.map((name) => JSON.parse(JSON.stringify(setup.globals[0]).replaceAll("part", name)));
    setup.translations = names.flatMap((name) =>
      locales.map((locale) => ({ locale, name: `${name}_title`, row: 0, value: locale })),
    );
    const { adminCalls } = await shop.stats();
    expect(await imported(shop, "setup", JSON.stringify(setup))).toMatchObject({ status: "done", errors: [] });
    const calls = (await shop.stats()).adminCalls - adminCalls;
    expect([calls < 100, (await shop.proxy("/config?locale=sk")).sections.part9[0].values.part9_title]).toEqual([
      true,
      "sk",
    ]);
  });

  test("a report counts only what was written, and a sheet that is imported twice adds its row once", async () => {
    const shop = await newShop("demo");
    const sheet = `_key,feature_title\n${ORGANIC.key},Bio\n,Local`;
    const preview = await previewed(shop, "section:features", sheet);
    await putGlobal(shop, "features", withCell(await rowsOf(shop, "features"), 0, { feature_title: "Eco" }));
    const job = await preview.run({});
    expect((await importPage(shop, job)).written).toMatchObject({ added: 1, changed: 0 });
    await imported(shop, "section:features", sheet);
    expect(await shop.json("globals.feature_title")).toEqual(["Bio", "Vegan", "Fair trade", "Local"]);
    expect((await dryRun(shop, "section:features", sheet)).notes).toEqual([
      expect.stringContaining("2 rows that the file lacks will stay"),
    ]);
  });

  test("an export from before the rows had keys can be imported twice", async () => {
    const shop = await newShop("demo");
    await shop.erase("globals.faq");
    const sheet = String(await exported(shop, "section:faq")).replace("How fast", "How soon");
    await imported(shop, "section:faq", sheet);
    expect(await dryRun(shop, "section:faq", sheet)).toMatchObject(NO_CHANGES);
  });
});

test("unticking Private shows the old translations before it serves them", async () => {
  const shop = await newShop("demo");
  await translate(shop, "supplier_note", "Secret");
  saved(await setValue(shop, "supplier_note", "Ask us"));
  const { question } = await redefine(shop, "supplier_note", () => ({ private: false }));
  expect(question.conversions.map(({ after }) => after)).toEqual(["Ask us", "Secret"]);
});
