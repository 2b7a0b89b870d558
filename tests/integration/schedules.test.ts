import { createHmac } from "node:crypto";
import { expect, test } from "vitest";
import {
  activity,
  define,
  FAIR_TRADE,
  faq,
  featureTitles,
  field,
  openDefinition,
  openValues,
  putGlobal,
  redefine,
  saved,
  section,
  setValue,
  store,
  storedReferences,
  undoChange,
  undoLatest,
  withCell,
} from "../support/merchant";
import { putRule } from "../support/rules";
import {
  endNow,
  goLive,
  HOUR,
  inSeconds,
  notice,
  putSchedule,
  sendSchedule,
  storedStatus,
  switchSchedule,
} from "../support/schedules";
import { newShop, SECRET } from "../support/test-shop";
import { dryRun } from "../support/transfer";

const ORIGINAL = "Free shipping over $50";
const served = async (shop, query = "") => (await shop.proxy(`/config${query}`)).fields.shipping_notice;
const valueOf = async (shop, name) => (await shop.api(`globals/${name}`)).value;
const titles = async (shop) => (await valueOf(shop, "features")).map(({ values }) => values.feature_title);
const home = async (shop) => (await shop.page("/app", "app._index")).schedules;
const later = () => ({ startsAt: inSeconds(HOUR), endsAt: inSeconds(2 * HOUR) });

test("a notice goes up by itself and comes down again, in Liquid too, and Activity has both", async () => {
  const shop = await newShop("demo");
  const before = await shop.metafields();
  const planned = await putSchedule(shop, "holidays", [notice("Order by the 18th")], { label: "Holidays", ...later() });
  expect(planned).toMatchObject({ status: "scheduled", changes: [notice("Order by the 18th")], overlaps: [] });
  expect(await served(shop)).toBe(ORIGINAL);

  const startsAt = inSeconds(2);
  await putSchedule(shop, "holidays", planned.changes, { ...planned, startsAt });
  await storedStatus(shop, "holidays").toBe("live");
  expect((await shop.json("global_fields_schedules.holidays")).startedAt >= startsAt).toBe(true);
  expect(await shop.liquid("{{ shop.metafields.globals.shipping_notice }}")).toBe("Order by the 18th");
  await expect.poll(() => served(shop)).toBe("Order by the 18th");

  await putSchedule(shop, "holidays", planned.changes, { ...planned, startsAt, endsAt: inSeconds(2) });
  await storedStatus(shop, "holidays").toBe("ended");
  await expect.poll(() => served(shop)).toBe(ORIGINAL);
  expect(await shop.metafields()).toMatchObject(before);
  const { entries } = await activity(shop, "actor=schedule:Holidays");
  expect(entries).toMatchObject([
    { title: "Schedule “Holidays” ended", differences: [{ before: "Order by the 18th", after: ORIGINAL }] },
    { title: "Schedule “Holidays” started", who: "Schedule “Holidays”", differences: [{ before: ORIGINAL }] },
  ]);
});

test("the API refuses what is wrong or outdated, and what is read can be sent back", async () => {
  const shop = await newShop("demo");
  const refusal = async (body, name = "sale") => {
    const response = await sendSchedule(shop, name, { changes: [notice("Sale")], ...body });
    return [response.status, (await response.json()).error.message];
  };
  for (const [body, message, name] of [
    [{ startsAt: "2027-01-01T08:00" }, "with its offset"],
    [{ startsAt: inSeconds(HOUR), endsAt: inSeconds(60) }, "after the start"],
    [{ startsAt: inSeconds(-120), endsAt: inSeconds(-60) }, "has passed"],
    [{ changes: [{ global: "nope", value: 1 }] }, "no field or section"],
    [{ changes: [{ rule: "nope" }] }, "no rule"],
    [{ changes: [notice("a"), notice("b")] }, "named twice"],
    [{ changes: [notice("x".repeat(70_000))] }, "Shopify allows"],
    [{}, "Start with a letter", "1st"],
  ])
    expect(await refusal(body, name)).toEqual([400, expect.stringContaining(message)]);
  expect((await sendSchedule(shop, "sale", { changes: [] }, {})).status).toBe(428);
  expect(await shop.api("schedules")).toEqual({ schedules: [] });

  const rows = [...(await valueOf(shop, "features")), { values: { feature_title: "Gift" } }];
  const draft = await putSchedule(shop, "sale", [{ global: "features", value: rows }]);
  expect(draft).toMatchObject({ status: "draft", startsAt: null, label: "sale" });
  expect(await (await sendSchedule(shop, "sale", draft, { "If-Match": draft.version })).json()).toEqual(draft);
  const zoned = await putSchedule(shop, "sale", draft.changes, { startsAt: "2090-06-01T10:00:00+02:00" });
  expect(zoned.startsAt).toBe("2090-06-01T08:00:00Z");
  expect((await sendSchedule(shop, "sale", draft, { "If-Match": draft.version })).status).toBe(412);

  await goLive(shop, "brief", [notice("Brief")]);
  await putSchedule(shop, "lasting", [{ global: "care_tips", value: ["Only"] }], { startsAt: inSeconds(-1) });
  for (const name of ["sale", "brief", "lasting"])
    expect((await shop.request(`schedules/${name}`, { method: "DELETE", headers: { "If-Match": "*" } })).status).toBe(
      200,
    );
  expect([await served(shop), await valueOf(shop, "care_tips"), await shop.api("schedules")]).toEqual([
    ORIGINAL,
    ["Only"],
    { schedules: [] },
  ]);
});

test("it changes only the cells and rows that it names, and its end leaves and reports what was edited since", async () => {
  const shop = await newShop("demo");
  const [organic, vegan, fair] = await valueOf(shop, "features");
  const value = [
    { key: fair.key, values: { feature_title: "Fairest" } },
    { values: { feature_title: "Gift" } },
    { key: organic.key, values: { feature_title: "Bio" } },
  ];
  await putSchedule(shop, "winter", [{ global: "features", value }], later());
  const edit = async (key, values) =>
    putGlobal(
      shop,
      "features",
      (await valueOf(shop, "features")).map((row) => (row.key === key ? { key, values } : row)),
    );
  await edit(organic.key, { feature_description: "Before the start" });
  await edit(vegan.key, { feature_title: "Plants" });
  await putGlobal(shop, "features", [...(await valueOf(shop, "features")), { values: { feature_title: "Local" } }]);

  saved(await switchSchedule(shop, "winter", "started"));
  expect([await titles(shop), await featureTitles(shop)]).toEqual([["Fairest", "Gift", "Bio", "Local"], ["Bio"]]);
  await edit(fair.key, { feature_title: "By hand" });

  const { notes } = await endNow(shop, "winter");
  expect(await titles(shop)).toEqual(["Organic", "Plants", "By hand", "Local"]);
  expect((await valueOf(shop, "features"))[0].values.feature_description).toBe("Before the start");
  expect(await featureTitles(shop)).toEqual(["Organic", "Plants"]);
  expect(notes).toEqual([expect.stringMatching(/By hand.* was changed meanwhile, so the schedule's end leaves it/)]);
  expect(await home(shop)).toMatchObject([{ status: "ended", notes }]);
});

test("rows move under references by position without any product showing another row", async () => {
  const shop = await newShop("demo");
  await store(shop, "plain-mug", faq(0), { field: "care_tips", index: 0 });
  const shown = async () =>
    (await shop.proxy("/references?product=plain-mug")).product["plain-mug"]["custom.features"].map(
      ({ value, values }) => value ?? values.faq_question,
    );
  const picked = await shown();
  const [questions, tips] = [await valueOf(shop, "faq"), await valueOf(shop, "care_tips")];
  await goLive(shop, "top", [
    { global: "faq", value: [{ values: { faq_question: "Gift wrap?" } }, ...questions] },
    { global: "care_tips", value: ["Unwrap it", ...tips] },
  ]);
  expect([await shown(), await valueOf(shop, "care_tips")]).toEqual([picked, ["Unwrap it", ...tips]]);
  await expect.poll(async () => (await storedReferences(shop, "plain-mug")).map(({ index }) => index)).toEqual([1, 1]);
  expect((await endNow(shop, "top")).notes).toEqual([]);
  expect([await shown(), await valueOf(shop, "faq"), await valueOf(shop, "care_tips")]).toEqual([
    picked,
    questions,
    tips,
  ]);
});

test("schedules that overlap are pointed out, and whichever ends first, the original remains", async () => {
  const shop = await newShop("demo");
  for (const [second, order, meanwhile] of [
    ["Two", ["one", "two"], "Two"],
    ["Two", ["two", "one"], "One"],
    ["One", ["one", "two"], "One"],
  ]) {
    await putSchedule(shop, "two", [notice(second)]);
    await goLive(shop, "one", [notice("One")]);
    expect((await goLive(shop, "two", [notice(second)])).overlaps).toEqual([
      expect.stringContaining("“one” also changes Shipping notice"),
    ]);
    expect([(await endNow(shop, order[0])).notes, await served(shop)]).toEqual([[], meanwhile]);
    expect([(await endNow(shop, order[1])).notes, await served(shop)]).toEqual([[], ORIGINAL]);
  }

  const rows = await valueOf(shop, "features");
  const added = (title) => [
    { global: "features", value: [...rows, { key: "gift", values: { feature_title: title } }] },
  ];
  await goLive(shop, "one", added("Gift"));
  await goLive(shop, "two", added("Big gift"));
  await endNow(shop, "one");
  await endNow(shop, "two");
  expect(await valueOf(shop, "features")).toEqual(rows);
});

test("a rule is on only meanwhile", async () => {
  const shop = await newShop("demo");
  await putRule(shop, "gift", { enabled: false, conditions: [], entries: [FAIR_TRADE] });
  await goLive(shop, "gifts", [{ rule: "gift" }]);
  await expect.poll(() => featureTitles(shop, "plain-mug")).toEqual(["Fair trade"]);
  const { version } = await shop.api("rules/gift");
  const { question } = await shop.act("switch-rule", { name: "gift", version, to: "deleted" });
  expect(question.notes).toEqual([expect.stringContaining("The schedule “gifts” changes Rule “Vegan badge”")]);
  await endNow(shop, "gifts");
  await expect.poll(() => featureTitles(shop, "plain-mug")).toEqual([]);
});

test("it follows a rename and a new type, which name it beforehand", async () => {
  const shop = await newShop("demo");
  await goLive(shop, "now", [notice("Now")]);
  await putSchedule(shop, "next", [notice("Next")], later());
  const renaming = { from: "shipping_notice", to: "banner" };
  expect((await shop.act("rename", renaming)).question.notes.slice(0, 2)).toEqual(
    Array(2).fill(expect.stringContaining("It follows the new name")),
  );
  saved(await shop.act("rename", renaming, {}));
  saved(await define(shop, field("shipping_notice")));
  const retype = (choose?) => redefine(shop, "banner", () => ({ type: "markdown" }), choose);
  expect((await retype()).question.notes).toEqual(Array(2).fill(expect.stringContaining("converted to the new type")));
  saved(await retype({}));

  const text = async () => (await shop.proxy()).fields.banner.html.trim();
  expect([(await endNow(shop, "now")).notes, await text()]).toEqual([[], `<p>${ORIGINAL}</p>`]);
  saved(await switchSchedule(shop, "next", "started"));
  expect([await text(), await served(shop)]).toEqual(["<p>Next</p>", null]);
});

test("one that can't be applied writes nothing and says why at home, and can start once its content is back", async () => {
  const shop = await newShop("demo");
  const rows = await valueOf(shop, "features");
  await putSchedule(
    shop,
    "sale",
    [{ global: "features", value: withCell(rows, 2, { feature_title: "Fairest" }) }, notice("Sale")],
    later(),
  );
  const editor = await openValues(shop, "features");
  expect((await editor.save(editor.rows.slice(0, 2))).question.notes).toEqual([expect.stringContaining("won't start")]);
  const sheet =
    "key,feature_title\n" +
    rows
      .slice(0, 2)
      .map(({ key, values }) => `${key},${values.feature_title}`)
      .join("\n");
  const preview = await dryRun(shop, "section:features", sheet, "mode=replace");
  expect(JSON.stringify(preview)).toContain("The schedule “sale” changes");

  const { version } = await openDefinition(shop, "shipping_notice");
  saved(await shop.act("delete-definition", { name: "shipping_notice", version }, {}));
  const { changeId } = (await activity(shop)).entries[0];
  expect((await shop.api("schedules/sale")).notes).toEqual(["shipping_notice has been deleted."]);
  for (const listed of [await home(shop), (await shop.page("/app/schedules", "app.schedules._index")).schedules])
    expect(listed).toMatchObject([{ status: "scheduled", problem: "shipping_notice has been deleted." }]);
  expect((await switchSchedule(shop, "sale", "started")).errors[""]).toContain("nothing was changed");
  expect(await valueOf(shop, "features")).toEqual(rows);
  expect(await home(shop)).toMatchObject([
    { status: "failed", notes: [expect.any(String), "shipping_notice has been deleted."] },
  ]);

  await shop.finished(saved(await shop.act("undo-job", { id: changeId }, {})));
  saved(await switchSchedule(shop, "sale", "started"));
  expect([await served(shop), (await titles(shop))[2]]).toEqual(["Sale", "Fairest"]);
  await undoLatest(shop);
  expect([(await shop.api("schedules/sale")).status, await served(shop), await valueOf(shop, "features")]).toEqual([
    "failed",
    ORIGINAL,
    rows,
  ]);
});

test("it publishes nothing private without a question that shows it, and never writes to a namesake", async () => {
  const shop = await newShop("demo");
  const note = (value) => [{ global: "supplier_note", value }];
  await goLive(shop, "terms", note("Public by now"));
  await putSchedule(shop, "secret", note("Net 90"), later());
  await putSchedule(shop, "sale", [notice("Sale")], later());
  const { question } = await redefine(shop, "supplier_note", () => ({ private: false }));
  expect(question.conversions.map(({ after }) => after).sort()).toEqual([
    expect.stringContaining("Net 30"),
    "Net 90",
    "Public by now",
  ]);
  // Another app makes it public, so nobody was asked.
  const schema = await shop.json("global_fields.schema");
  await shop.write("global_fields.schema", {
    ...schema,
    globals: schema.globals.map((global) => ({ ...global, private: false })),
  });
  saved(await redefine(shop, "shipping_notice", () => ({ private: true }), {}));
  expect((await endNow(shop, "terms")).notes).toEqual([expect.stringContaining("was private then and is public now")]);
  expect((await switchSchedule(shop, "secret", "started")).errors[""]).toContain("was private then");
  saved(await switchSchedule(shop, "sale", "started"));
  expect(JSON.stringify(await shop.proxy())).not.toMatch(/Net \d|Sale/);

  const { version } = await openDefinition(shop, "shipping_notice");
  saved(await shop.act("delete-definition", { name: "shipping_notice", version }, {}));
  saved(await define(shop, field("shipping_notice")));
  saved(await setValue(shop, "shipping_notice", "Sale"));
  await endNow(shop, "sale");
  expect(await served(shop)).toBe("Sale");
});

test("after an outage it catches up in order, and skips and reports one whose whole span has passed", async () => {
  const shop = await newShop("demo");
  for (const name of ["second", "missed", "first"]) await putSchedule(shop, name, [notice(name)], later());
  // Their times pass while Shopify is down for the app.
  await shop.faults({ admin: "down" });
  for (const [name, start, end] of [
    ["first", -30, null],
    ["missed", -20, -15],
    ["second", -10, HOUR],
  ]) {
    const key = `global_fields_schedules.${name}`;
    await shop.write(key, { ...(await shop.json(key)), startsAt: inSeconds(start), endsAt: end && inSeconds(end) });
  }
  expect((await sendSchedule(shop, "other", { changes: [] })).status).toBe(503);
  const { adminCalls } = await shop.stats();
  await expect.poll(async () => (await shop.stats()).adminCalls).toBeGreaterThan(adminCalls + 4);
  await shop.faults({ admin: "ok", loseReplies: 1 });

  await storedStatus(shop, "second").toBe("live");
  await expect.poll(() => served(shop)).toBe("second");
  expect((await home(shop))[0]).toMatchObject({
    name: "missed",
    status: "failed",
    notes: [expect.stringContaining("skipped")],
  });
  const { entries } = await activity(shop, "kind=schedule");
  expect(entries.slice(0, 3).map(({ title }) => title)).toEqual([
    "Schedule “second” started",
    "Schedule “missed” failed",
    "Schedule “first” started",
  ]);
  await endNow(shop, "second");
  expect(await served(shop)).toBe("first");
});

test("a schedule with more metafields than one write takes starts and ends whole", async () => {
  const shop = await newShop("empty");
  const names = Array.from({ length: 24 }, (_unused, index) => `column_${index}`);
  saved(
    await define(
      shop,
      section(
        "wide",
        names.map((name) => field(name)),
      ),
    ),
  );
  saved(await define(shop, field("note")));
  await putGlobal(shop, "note", "Before");
  const row = { values: Object.fromEntries(names.map((name) => [name, name])) };
  expect(
    (
      await goLive(shop, "large", [
        { global: "note", value: "After" },
        { global: "wide", value: [row] },
      ])
    ).status,
  ).toBe("live");
  expect([await valueOf(shop, "wide"), await valueOf(shop, "note")]).toMatchObject([[row], "After"]);
  expect([(await endNow(shop, "large")).notes, await valueOf(shop, "wide"), await valueOf(shop, "note")]).toEqual([
    [],
    [],
    "Before",
  ]);
});

test("the admin's times are the store's, also on the nights when its clocks change", async () => {
  const shop = await newShop("demo");
  const { rows, version } = await openValues(shop, "shipping_notice");
  const value = { shipping_notice: withCell(rows, 0, { shipping_notice: "Later" }) };
  const saveFor = (label, startsAt, endsAt, choose?) =>
    shop.act(
      "save-for-later",
      { name: "shipping_notice", version, value, target: { label, startsAt, endsAt } },
      choose,
    );
  const times = async (name) => {
    const { startsAt, endsAt } = await shop.api(`schedules/${name}`);
    return [startsAt, endsAt];
  };
  // In New York, 2:30 is skipped on 10 March 2097, and 1:30 comes twice on 3 November.
  expect((await saveFor("Spring", "2097-03-10T02:30", "")).errors.startsAt).toContain("skip this time");
  saved(await saveFor("Spring", "2097-03-10T00:00", "2097-03-11T00:00"));
  expect(await times("spring")).toEqual(["2097-03-10T05:00:00Z", "2097-03-11T04:00:00Z"]);
  saved(await saveFor("Autumn", "2097-11-03T01:30", "2097-11-03T02:00"));
  expect(await times("autumn")).toEqual(["2097-11-03T05:30:00Z", "2097-11-03T07:00:00Z"]);
  expect((await saveFor("Year", "2097-01-01T00:00", "")).question.notes).toHaveLength(2);

  expect((await saveFor("Typo", "2020-01-01T00:00", "")).question.notes).toEqual([
    expect.stringContaining("has passed"),
  ]);

  const second = await putSchedule(shop, "autumn", [notice("Later")], { startsAt: "2097-11-03T06:30:00Z" });
  const { schedule } = await shop.page("/app/schedules/autumn", "app.schedules.$name");
  expect(schedule.when).toMatch(/1:30\sAM EST/);
  saved(await shop.act("move-schedule", { ...schedule, version: second.version, label: "Renamed" }));
  expect(await times("autumn")).toEqual(["2097-11-03T06:30:00Z", null]);
});

test("a draft leaves only through a link that is signed, current and not revoked, and is never cached", async () => {
  const [shop, other] = [await newShop("demo"), await newShop("demo")];
  const rows = withCell(await valueOf(shop, "features"), 0, { feature_title: "Unseen" });
  for (const each of [shop, other])
    await putSchedule(each, "sale", [
      notice("Unseen"),
      { global: "features", value: rows },
      { global: "supplier_note", value: "Secret" },
    ]);
  const link = async (each) =>
    new URL(saved(await each.act("make-preview-link", { name: "sale" })).url).searchParams.get("gf_preview");
  const [token, othersToken] = [await link(shop), await link(other)];
  const { previewKey } = await shop.json("global_fields_schedules.sale");
  const signed = (expires) =>
    `sale.${expires}.${createHmac("sha256", SECRET)
      .update(JSON.stringify(["preview", shop.domain, "sale", previewKey, expires]))
      .digest("base64url")}`;
  expect(signed(token.split(".")[1])).toBe(token);

  expect(await served(shop)).toBe(ORIGINAL);
  const response = await shop.sandbox(`/apps/global-fields/config?preview=${token}`);
  expect([response.headers.get("Cache-Control"), response.headers.get("ETag")]).toEqual(["private, no-store", null]);
  const answer = await response.json();
  expect([answer.preview, answer.fields.shipping_notice, answer.fields.supplier_note]).toEqual([
    { label: "sale" },
    "Unseen",
    undefined,
  ]);
  expect(JSON.stringify(await shop.proxy(`/references?product=green-tea&preview=${token}`))).toContain("Unseen");

  await shop.addBlock("product", "references");
  const everything = [
    await shop.proxy(),
    await shop.proxy("/references?product=green-tea"),
    await (await shop.sandbox("/products/green-tea")).text(),
  ];
  expect(JSON.stringify(everything)).toContain("Organic");
  expect(JSON.stringify(everything)).not.toContain("Unseen");
  for (const bad of ["", "sale", othersToken, signed("1700000000"), token.replace(/\.\d/, ".9")])
    expect(await shop.proxy(`/config?preview=${bad}`)).toMatchObject({
      preview: null,
      fields: { shipping_notice: ORIGINAL },
    });
  saved(await shop.act("revoke-preview-links", { name: "sale" }));
  await link(shop);
  expect(await served(shop, `?preview=${token}`)).toBe(ORIGINAL);
});

test.each([
  [
    "a deletion",
    async (shop) =>
      shop.act(
        "delete-definition",
        { name: "shipping_notice", ...(await openDefinition(shop, "shipping_notice")) },
        {},
      ),
  ],
  ["an edit by hand", (shop) => setValue(shop, "shipping_notice", "By hand")],
])("the Undo of %s brings back a schedule's text only while that is live", async (_change, act) => {
  const shop = await newShop("demo");
  await goLive(shop, "sale", [notice("Sale")]);
  saved(await act(shop));
  await undoLatest(shop);
  expect(await served(shop)).toBe("Sale");
  saved(await act(shop));
  const { changeId } = (await activity(shop)).entries[0];
  await endNow(shop, "sale");
  await undoChange(shop, changeId);
  expect(await served(shop)).toBe(ORIGINAL);
});
