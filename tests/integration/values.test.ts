import { expect, test } from "vitest";
import { untilHeld } from "../support/holds";
import {
  define,
  field,
  openValues,
  putGlobal,
  redefine,
  saved,
  section,
  setRows,
  setValue,
  withCell,
} from "../support/merchant";
import { putSchedule } from "../support/schedules";
import { newShop } from "../support/test-shop";
import { dryRun } from "../support/transfer";
import { setLanguages, translate } from "../support/translations";

test("a section of 24 fields saves in one write, as columns and a row table", async () => {
  const shop = await newShop("empty");
  saved(
    await define(
      shop,
      section(
        "wide",
        Array.from({ length: 24 }, (_, index) => field(`c${index}`)),
      ),
    ),
  );
  const { adminWrites } = await shop.stats();
  saved(await setRows(shop, "wide", [{ c0: "a" }, { c23: "z" }]));
  expect((await shop.stats()).adminWrites).toBe(adminWrites + 1);
  expect(await shop.json("globals.wide")).toEqual([
    { key: "row00000", index: 0 },
    { key: "row00001", index: 1 },
  ]);
  expect([await shop.json("globals.c0"), await shop.json("globals.c5")]).toEqual([
    ["a", null],
    [null, null],
  ]);
  saved(await setRows(shop, "wide", []));
  expect(await shop.json("globals.c0")).toEqual([]);
});

test("clearing a field deletes its metafield", async () => {
  const shop = await newShop("demo");
  saved(await setValue(shop, "shipping_notice", ""));
  expect(await shop.metafields()).not.toHaveProperty(["globals.shipping_notice"]);
  expect((await shop.proxy()).fields.shipping_notice).toBeNull();
});

test("one bad cell is reported at its place and nothing is written", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, section("sizes", [field("name", { required: true }), field("width", { type: "integer" })])));
  const before = await shop.metafields();
  expect(await setRows(shop, "sizes", [{ name: "S", width: "10" }, { width: "wide" }])).toEqual({
    status: "invalid",
    errors: {
      "name/row00001": expect.stringContaining("required"),
      "width/row00001": expect.stringContaining("whole number"),
    },
  });
  expect(await shop.metafields()).toEqual(before);
});

test("multi-byte text fits up to the limit and is refused one byte over", async () => {
  const shop = await newShop("demo");
  const full = "é".repeat(32_768);
  saved(await setValue(shop, "shipping_notice", full));
  expect((await setValue(shop, "shipping_notice", `${full}a`)).errors).toEqual({
    shipping_notice: expect.stringContaining("65,537 bytes"),
  });
  expect((await shop.proxy()).fields.shipping_notice).toBe(full);
  const column = "é".repeat(63_998);
  saved(await setRows(shop, "care_tips", [{ care_tips: column }]));
  expect((await setRows(shop, "care_tips", [{ care_tips: `${column}a` }])).errors).toEqual({
    care_tips: expect.stringContaining("128,001 bytes"),
  });
});

test("an edit based on old values is a conflict that carries the current ones", async () => {
  const shop = await newShop("demo");
  const editor = await openValues(shop, "features");
  await shop.write("globals.feature_description", ["Theirs", null, null]);
  const before = await shop.metafields();
  const outcome = await editor.save(withCell(editor.rows, 0, { feature_title: "Mine" }));
  expect(outcome.status).toBe("conflict");
  expect(outcome.current.value.features[0].values).toMatchObject({
    feature_title: "Organic",
    feature_description: "Theirs",
  });
  expect(await shop.metafields()).toEqual(before);
});

test("clearing is a conflict too where the value has changed", async () => {
  const shop = await newShop("demo");
  const editor = await openValues(shop, "shipping_notice");
  await shop.write("globals.shipping_notice", "Theirs", { type: "single_line_text_field" });
  expect((await editor.save(withCell(editor.rows, 0, { shipping_notice: null }))).status).toBe("conflict");
});

test("a change between the app's read and its write is caught by the digest", async () => {
  const shop = await newShop("demo");
  const editor = await openValues(shop, "features");
  await shop.faults({ holdReads: 1 });
  const saving = editor.save(editor.rows.toReversed());
  await untilHeld(shop);
  await shop.write("globals.feature_description", ["Theirs", null, null]);
  await shop.faults({ admin: "ok" });
  expect((await saving).status).toBe("conflict");
  expect(await shop.json("globals.feature_title")).toEqual(["Organic", "Vegan", "Fair trade"]);
});

test("of editors that race from one version, exactly one wins", async () => {
  const shop = await newShop("demo");
  const editor = await openValues(shop, "features");
  const outcomes = await Promise.all(
    [0, 1, 2, 3, 4].map((n) => editor.save(withCell(editor.rows, 0, { feature_title: `Edit ${n}` }))),
  );
  expect(outcomes.map(({ status }) => status).sort()).toEqual([
    "conflict",
    "conflict",
    "conflict",
    "conflict",
    "saved",
  ]);
  expect((await shop.json("globals.feature_title"))[0]).toBe(
    `Edit ${outcomes.findIndex(({ status }) => status === "saved")}`,
  );
});

test("a field added meanwhile gets an empty column and makes no conflict", async () => {
  const shop = await newShop("demo");
  const editor = await openValues(shop, "faq");
  saved(await redefine(shop, "faq", ({ fields }) => ({ fields: [...fields, field("faq_topic")] })));
  expect(await shop.json("globals.faq_topic")).toEqual([null, null]);
  saved(await editor.save(editor.rows.slice(1)));
  expect(await shop.json("globals.faq_topic")).toEqual([null]);
});

test("Shopify's normalising makes no conflict for the next save", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, field("ratio", { type: "decimal" })));
  const { version, value } = saved(await setValue(shop, "ratio", "10"));
  expect((await shop.metafields())["globals.ratio"].value).toBe("10.0");
  expect(value.ratio[0].values.ratio).toBe("10");
  saved(
    await shop.act("save-values", {
      name: "ratio",
      version,
      value: { ratio: withCell(value.ratio, 0, { ratio: "11" }) },
    }),
  );
});

test("a malformed or oversized request is refused", async () => {
  const shop = await newShop("demo");
  const { rows, save } = await openValues(shop, "features");
  expect((await shop.act("save-values", { name: 1 })).status).toBe("invalid");
  expect((await save([rows[0], rows[0]])).status).toBe("invalid");
  expect((await save(withCell(rows, 0, { feature_title: "a".repeat(11 * 1024 * 1024) }))).errors[""]).toContain(
    "10 MB",
  );
});

test("typing in a field that was deleted meanwhile is a conflict, not dropped", async () => {
  const shop = await newShop("demo");
  saved(await redefine(shop, "faq", ({ fields }) => ({ fields: [...fields, field("extra")] })));
  const { rows, save } = await openValues(shop, "faq");
  saved(await redefine(shop, "faq", ({ fields }) => ({ fields: fields.slice(0, -1) })));
  expect((await save(withCell(rows, 0, { extra: "Typed" }))).status).toBe("conflict");
  saved(await save(rows.toReversed()));
});

test("a path is stored on the store's domain as a default, a value, a translation, a schedule's change and a cell", async () => {
  const shop = await newShop("empty");
  await setLanguages(shop, "en", "fr");
  const to = (url: string) => ({ text: "Help", url });
  const definition = saved(await define(shop, field("help", { type: "link", default: to("/pages/a") })));
  expect(definition.value.default).toEqual(to(`${shop.origin}/pages/a`));
  expect((await putGlobal(shop, "help", to("/pages/b"))).body.value).toEqual(to(`${shop.origin}/pages/b`));
  expect((await translate(shop, "help", to("/fr/pages/b"))).value).toEqual(to(`${shop.origin}/fr/pages/b`));
  const { changes } = await putSchedule(shop, "sale", [{ global: "help", value: to("/pages/c") }]);
  expect(changes).toMatchObject([{ value: to(`${shop.origin}/pages/c`) }]);
  expect(await dryRun(shop, "globals", "Name,Value\nhelp,Help | /pages/b")).toMatchObject({ changes: [], errors: [] });
});
