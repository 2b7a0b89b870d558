import { expect, inject, test } from "vitest";
import {
  activity,
  adoptAsPublic,
  define,
  field,
  openDefinition,
  openValues,
  ORGANIC,
  putGlobal,
  questionAfterUndo,
  redefine,
  saved,
  section,
  undoChange,
  undoLatest,
  VEGAN,
  withCell,
} from "../support/merchant";
import { endNow, goLive, putSchedule, switchSchedule } from "../support/schedules";
import { newShop, TestShop } from "../support/test-shop";
import { dryRun, previewed } from "../support/transfer";
import { sendTranslation, setLanguages, translate, translationOf } from "../support/translations";

const title = ({ key }, text) => ({ key, values: { feature_title: text } });
const titlesIn = async (shop, locale) =>
  (await shop.proxy(`/config?locale=${locale}`)).sections.features.map(({ values }) => values.feature_title);
const valueOf = async (shop, name) => (await shop.api(`globals/${name}`)).value;
const textOf = (html) =>
  html
    .replaceAll(/<[^>]*>/g, " ")
    .replaceAll(/\s+/g, " ")
    .trim();
const snippetOf = async (shop, name) =>
  (await shop.page(`/app/globals/${name}`, "app.globals.$name._index")).themeCode.liquid;
const printed = async (shop, name, locale) => shop.liquid(await snippetOf(shop, name), undefined, { locale });
const exported = async (shop, query) => (await (await shop.request(`exports?${query}`)).text()).replace("\uFEFF", "");
const originals = async (shop) =>
  Object.entries(await shop.metafields()).filter(([key]) => /^(globals|acf_settings|global_fields)\./.test(key));
const paragraph = (value) => ({ type: "root", children: [{ type: "paragraph", children: [{ type: "text", value }] }] });

test("the demo has its features and FAQ in French, none of it outdated", async () => {
  const shop = new TestShop("demo", inject("port"));
  expect(await titlesIn(shop, "fr")).toEqual(["Bio", "Végan", "Équitable"]);
  for (const name of ["features", "faq"]) expect((await translationOf(shop, name)).outdated).toEqual([]);
  expect((await translationOf(shop, "faq")).value[1].values.faq_answer).toContain("30 jours");
});

test("a language is read and written in the usual shape, touches no original or row, and shows what is outdated", async () => {
  const shop = await newShop("demo");
  const before = await originals(shop);
  const blank = await translationOf(shop, "features");
  expect(blank.value[0]).toEqual({
    key: ORGANIC.key,
    values: { feature_title: null, feature_description: null, feature_icon: null },
  });
  await translate(shop, "features", [title(VEGAN, "Végan")]);
  const both = await translate(shop, "features", [title(ORGANIC, "Bio")]);
  expect(both.value.map(({ values }) => values.feature_title)).toEqual(["Bio", "Végan", null]);
  expect((await translate(shop, "care_tips", [null, "Au frais"])).value).toEqual([null, "Au frais"]);
  expect(await originals(shop)).toEqual(before);

  const refusal = async (name, locale, value, version?) => {
    const response = await sendTranslation(shop, name, locale, { value }, version);
    return `${response.status} ${(await response.json()).error.message}`;
  };
  expect([
    await refusal("features", "fr", [{ values: { feature_title: "Neuf" } }]),
    await refusal("care_tips", "fr", ["a", "b", "c"]),
    await refusal("shipping_notice", "fr", "Deux\nlignes"),
    await refusal("shipping_notice", "it", "Ciao"),
    await refusal("features", "fr", [], blank.version),
  ]).toEqual(
    [/^400 .*can't add/, /^400 .*has 2 items/, /^400 .*one line/, /^400 .*no language “it”/, /^412/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
  expect((await translationOf(shop, "shipping_notice", "en")).value).toBe("Free shipping over $50");

  await putGlobal(shop, "features", withCell(await valueOf(shop, "features"), 1, { feature_title: "Plant-based" }));
  const outdated = await translationOf(shop, "features");
  expect(outdated.outdated).toEqual([{ field: "feature_title", index: 1 }]);
  expect(await translate(shop, "features", outdated.value)).toEqual(outdated);
  const { languages } = await shop.page("/app/globals", "app.globals._index");
  expect(languages[0].globals.features).toMatchObject({ translated: 1, outdated: 1 });
  expect((await translate(shop, "features", [title(VEGAN, "Végétal"), title(ORGANIC, null)])).outdated).toEqual([]);
  expect(await titlesIn(shop, "fr")).toEqual(["Organic", "Végétal", "Fair trade"]);
  await undoLatest(shop);
  expect(await translationOf(shop, "features")).toEqual(outdated);
});

test("the proxy, the blocks, Liquid and the typed API fall back cell by cell, and serve no unpublished language", async () => {
  const shop = await newShop("demo");
  await setLanguages(shop, "en", "fr", "fr-CA", "es?", "es-MX");
  await translate(shop, "features", [title(ORGANIC, "Bio"), title(VEGAN, "Végan")]);
  await translate(shop, "features", [title(VEGAN, "Végane")], { locale: "fr-ca" });
  await translate(shop, "features", [title(VEGAN, "Vegano")], { locale: "es" });
  const query = JSON.stringify({ query: "{ globals { features { featureTitle } } }" });
  const { themeCode } = await shop.page(
    "/app/reference-fields/product/custom.features",
    "app.reference-fields.$scope.($key)",
  );
  for (const [locale, first, second] of [
    ["fr-CA", "Bio", "Végane"],
    ["fr", "Bio", "Végan"],
    ["es", "Organic", "Vegan"],
    ["es-MX", "Organic", "Vegan"],
    ["en", "Organic", "Vegan"],
  ]) {
    const all = [first, second, "Fair trade"];
    expect([locale, await titlesIn(shop, locale)]).toEqual([locale, all]);
    const { data } = await shop.api(`graphql?locale=${locale}`, { method: "POST", body: query });
    expect(data.globals.features.map(({ featureTitle }) => featureTitle)).toEqual(all);
    const { product } = await shop.proxy(`/references?product=green-tea&locale=${locale}`);
    expect(product["green-tea"]["custom.features"].map(({ values }) => values.feature_title)).toEqual([first, second]);
    if (locale === "es") continue;
    const both = new RegExp(`${first} .*${second} `);
    expect(textOf(await printed(shop, "features", locale))).toMatch(both);
    expect(textOf(await shop.liquid(themeCode.liquid, "green-tea", { locale }))).toMatch(both);
    const page = await (
      await shop.sandbox(`${locale === "en" ? "" : `/${locale.toLowerCase()}`}/products/green-tea`)
    ).text();
    expect(textOf(page.slice(page.indexOf("<global-fields-block")))).toMatch(both);
  }
  expect(JSON.stringify(await shop.control("app-data"))).not.toContain("Vegano");
});

test.each(["native", "accentuate"])(
  "in %s syntax, every type with words is translated, sanitised and printed",
  async (syntax) => {
    const shop = await newShop("empty");
    saved(await shop.act("set-syntax", { value: syntax }));
    const image = (alt) => [{ url: "https://example.com/a.png", alt, width: 10, height: 10 }];
    const values = {
      multiline: ["One\ntwo", "Un\ndeux", "Un<br"],
      rich_text: [paragraph("Rich"), paragraph("Riche <b>"), "Riche &lt;b&gt;"],
      markdown: [{ markdown: "**Bold**" }, { markdown: "**Gras**<script>alert(1)</script>" }, "<strong>Gras</strong>"],
      html: ["<p>Hi</p>", "<p>Salut</p>", "<p>Salut</p>"],
      table: [{ header: ["Size"], rows: [["S"]] }, { header: ["Taille"], rows: [["P"]] }, "Taille"],
      link: [
        { text: "Help", url: "https://example.com/help" },
        { text: "Aide", url: "https://example.com/fr/aide" },
        'href="https://example.com/fr/aide"',
      ],
      media: [
        image("A leaf"),
        [{ url: "https://example.com/other.png", alt: "Une feuille" }],
        'a.png" alt="Une feuille"',
      ],
    };
    const side = (prefix, index) =>
      Object.fromEntries(Object.entries(values).map(([type, sides]) => [prefix + type, sides[index]]));
    for (const [name, repeatable] of [
      ["rows", true],
      ["one", false],
    ]) {
      const fields = [
        ...Object.keys(values).map((type) => field(`${name}_${type}`, { type })),
        field(`${name}_count`, { type: "integer", label: "Count" }),
      ];
      saved(await define(shop, section(name, fields, { repeatable })));
      const wrap = (cells) => (repeatable ? [{ key: "row00001", values: cells }] : cells);
      expect(await putGlobal(shop, name, wrap({ ...side(`${name}_`, 0), [`${name}_count`]: "2" }))).toMatchObject({
        body: { name },
      });
      const refused = async (cells) => (await sendTranslation(shop, name, "fr", { value: wrap(cells) })).status;
      expect([
        await refused({ [`${name}_html`]: "<p onclick=alert(1)>Salut</p>" }),
        await refused({ [`${name}_count`]: "3" }),
      ]).toEqual([400, 400]);
      await translate(shop, name, wrap(side(`${name}_`, 1)), {
        labels: { section: "Lignes", fields: { [`${name}_count`]: "Nombre" } },
      });

      await shop.addBlock("index", "global", { global_name: name, in_html: "true", layout: "plain" });
      const [liquid, page] = [await printed(shop, name, "fr"), await (await shop.sandbox("/fr")).text()];
      for (const [type, [, , shown]] of Object.entries(values))
        expect([type, liquid]).toEqual([type, expect.stringContaining(shown)]);
      for (const shown of [
        "Un\ndeux",
        "Gras</strong>",
        "Salut",
        "Taille",
        "/fr/aide",
        "Une feuille",
        "Nombre: </span>",
      ])
        expect(page).toContain(shown);
      expect(liquid + page).not.toMatch(/alert\(1\)|other\.png/);
      expect(await printed(shop, name, "de")).toContain("<strong>Bold</strong>");
    }
    const { definitions } = await shop.proxy("/config?include=definitions&locale=fr");
    expect(definitions.rows).toMatchObject({ label: "Lignes", originalLabel: "rows" });
  },
);

test("translations follow their rows through a reorder, a rename, a new type, deletions and Undo, and never reach a namesake", async () => {
  const shop = await adoptAsPublic(await newShop("legacy"));
  const faq = await valueOf(shop, "faq");
  await translate(shop, "care_tips", ["Au sec", "Au frais"]);
  await translate(
    shop,
    "faq",
    faq.map(({ key }, index) => ({ key, values: { faq_question: `Question ${index}` } })),
  );
  const questions = async () =>
    (await shop.proxy("/config?locale=fr")).sections.faq.map(({ values }) => values.faq_question);
  const tips = async (name = "tips") => (await shop.proxy("/config?locale=fr")).fields[name];
  await putGlobal(shop, "care_tips", ["New", "Keep cool", "Keep dry"]);
  await putGlobal(shop, "faq", faq.toReversed());
  expect([await tips("care_tips"), await questions()]).toEqual([
    ["New", "Au frais", "Au sec"],
    ["Question 1", "Question 0"],
  ]);
  expect(textOf(await printed(shop, "care_tips", "fr"))).toBe("New Au frais Au sec");

  const editor = await openValues(shop, "faq");
  saved(await editor.save(editor.rows.slice(1), {}));
  await undoLatest(shop, "kind=values");
  expect(await questions()).toEqual(["Question 1", "Question 0"]);

  saved(await shop.act("rename", { from: "care_tips", to: "tips" }, {}));
  saved(await define(shop, field("care_tips", { repeatable: true })));
  await putGlobal(shop, "care_tips", ["Keep dry"]);
  expect([await tips(), await tips("care_tips")]).toEqual([["New", "Au frais", "Au sec"], ["Keep dry"]]);
  expect((await activity(shop, "kind=translations&subject=tips")).entries).toHaveLength(1);

  const french = await translationOf(shop, "tips");
  saved(await redefine(shop, "tips", () => ({ type: "rich_text" }), {}));
  expect([(await tips())[1], (await translationOf(shop, "tips")).outdated]).toEqual([{ html: "<p>Au frais</p>" }, []]);
  await undoLatest(shop, "kind=definition");
  expect(await translationOf(shop, "tips")).toEqual(french);

  saved(
    await shop.act("delete-definition", { name: "tips", version: (await openDefinition(shop, "tips")).version }, {}),
  );
  expect(JSON.stringify(await shop.metafields())).not.toContain("Au frais");
  expect(await undoLatest(shop, "kind=definition")).toMatchObject({ status: "done" });
  expect(await translationOf(shop, "tips")).toEqual(french);
});

test("a translation is as private as its field, and goes with an emptied original", async () => {
  const shop = await newShop("demo");
  await translate(shop, "supplier_note", "Secret un");
  await translate(shop, "supplier_note", "Secret deux");
  const { changeId } = (await activity(shop)).entries[0];
  await translate(shop, "features", [
    { key: ORGANIC.key, values: { feature_title: "Bio", feature_description: "Secret trois" } },
  ]);
  await translate(shop, "shipping_notice", "Secret quatre");
  saved(
    await redefine(shop, "features", ({ fields }) => ({ fields: fields.with(1, { ...fields[1], private: true }) }), {}),
  );
  await putGlobal(shop, "shipping_notice", null);
  const everything = JSON.stringify([
    await shop.proxy("/config?locale=fr&include=definitions"),
    await shop.control("app-data"),
    await printed(shop, "features", "fr"),
    await printed(shop, "shipping_notice", "fr"),
    await exported(shop, "target=translations&locale=fr&missing=1"),
  ]);
  expect(everything).toContain("Bio");
  expect(everything).not.toMatch(/Secret|Net 30/);
  saved(await redefine(shop, "supplier_note", () => ({ private: false }), {}));
  expect((await questionAfterUndo(shop, changeId)).title).toBe("Make this content public?");
});

test("a sheet saved with its accents as separate characters changes and outdates nothing", async () => {
  const shop = await newShop("demo");
  await (await previewed(shop, "globals", "Name,Value\nshipping_notice,Free café delivery")).run({});
  await translate(shop, "shipping_notice", "Café livré");
  for (const [target, query] of [
    ["globals", ""],
    ["translations", "&locale=fr"],
  ]) {
    const sheet = await exported(shop, `target=${target}${query}`);
    expect(sheet).toContain("Free café delivery");
    expect(await dryRun(shop, target, sheet.normalize("NFD"))).toMatchObject({ changes: [], errors: [], notes: [] });
  }
});

test("a translator's sheet has the original beside the translation, and imports with a preview and Undo", async () => {
  const shop = await newShop("demo");
  await translate(shop, "features", [title(ORGANIC, "Bio")]);
  const whole = await exported(shop, "target=translations&locale=fr");
  expect(whole).toContain(`feature_title/${ORGANIC.key},Features · Organic · Title,fr,translated,Organic,Bio`);
  expect((await dryRun(shop, "auto", whole)).changes).toEqual([]);
  const open = await exported(shop, "target=section:features&locale=fr&missing=1");
  expect(open).not.toMatch(/Bio|faq/);

  const filled =
    open.replace("missing,Vegan,", "missing,Vegan,Végan").replace("missing,Fair trade,", "missing,Fair,Équitable") +
    "nope/x,,fr,,,Rien\n";
  const preview = await dryRun(shop, "auto", filled);
  expect(preview.changes.map(({ after }) => after)).toEqual(["Végan", "Équitable"]);
  expect(preview.errors).toMatchObject([{ message: expect.stringContaining("is no text here") }]);
  expect(
    (await shop.request("imports?target=section:features&dry_run=1", { method: "POST", body: filled })).status,
  ).toBe(422);
  const before = await originals(shop);
  const job = await (await previewed(shop, "translations", filled)).run({});
  expect([await titlesIn(shop, "fr"), (await translationOf(shop, "features")).outdated]).toEqual([
    ["Bio", "Végan", "Équitable"],
    [{ field: "feature_title", index: 2 }],
  ]);
  await translate(shop, "features", [title(VEGAN, "Depuis")]);
  await undoChange(shop, job.id);
  expect(await titlesIn(shop, "fr")).toEqual(["Bio", "Depuis", "Fair trade"]);

  await (await previewed(shop, "section:features", `_key,feature_title\n${VEGAN.key},Pflanzlich`, "locale=de")).run({});
  await (await previewed(shop, "globals", "Name,Value\ncare_tips,Trocken\ncare_tips,Kühl", "locale=de")).run({});
  expect([await titlesIn(shop, "de"), (await translationOf(shop, "care_tips", "de")).value]).toEqual([
    ["Organic", "Pflanzlich", "Fair trade"],
    ["Trocken", "Kühl"],
  ]);
  expect(await originals(shop)).toEqual(before);
});

test("translations travel in a set-up", async () => {
  const [source, target] = [await newShop("demo"), await newShop("empty")];
  const [{ values }] = await valueOf(source, "features");
  await translate(
    source,
    "features",
    [
      {
        key: ORGANIC.key,
        values: { feature_title: "Bio", feature_icon: [{ ...values.feature_icon[0], alt: "Feuille" }] },
      },
    ],
    { labels: { section: "Atouts" } },
  );
  await translate(source, "care_tips", ["Au sec", "Au frais"]);
  await putGlobal(source, "care_tips", ["Keep very dry", "Keep cool"]);
  const setup = await exported(source, "target=setup");
  expect((await dryRun(source, "setup", setup)).changes).toEqual([]);
  const job = await (await previewed(target, "setup", setup)).run({});
  expect(await translationOf(target, "care_tips")).toMatchObject({
    value: ["Au sec", "Au frais"],
    outdated: [{ field: "care_tips", index: 0 }],
  });
  const { sections, definitions } = await target.proxy("/config?locale=fr&include=definitions");
  expect([sections.features[0].values, definitions.features.label]).toMatchObject([
    { feature_title: "Bio", feature_icon: { alt: "Feuille" } },
    "Atouts",
  ]);
  await undoChange(target, job.id);
  expect(JSON.stringify(await target.metafields())).not.toContain("Au sec");
});

test("a schedule brings a text and a row with their translations, and takes them back", async () => {
  const shop = await newShop("demo");
  const french = await translate(shop, "shipping_notice", "Livraison offerte");
  const rows = await valueOf(shop, "features");
  const draft = await putSchedule(shop, "sale", [
    { global: "shipping_notice", locale: "fr", value: "Soldes" },
    { global: "shipping_notice", value: "Sale" },
    { global: "features", value: [...rows, title({ key: "giftwrap" }, "Gift")] },
    { global: "features", locale: "fr", value: [title({ key: "giftwrap" }, "Cadeau")] },
  ]);
  expect(await putSchedule(shop, "sale", draft.changes)).toEqual(draft);
  expect(JSON.stringify(await shop.proxy("/config?locale=fr"))).not.toMatch(/Soldes|Cadeau/);
  saved(await switchSchedule(shop, "sale", "started"));
  expect([await translationOf(shop, "shipping_notice"), (await titlesIn(shop, "fr"))[3]]).toMatchObject([
    { value: "Soldes", outdated: [] },
    "Cadeau",
  ]);
  await goLive(shop, "more", [{ global: "shipping_notice", locale: "fr", value: "Grandes soldes" }]);
  expect([(await endNow(shop, "sale")).notes, (await endNow(shop, "more")).notes]).toEqual([[], []]);
  expect(await translationOf(shop, "shipping_notice")).toEqual(french);
  expect(
    JSON.stringify(await shop.metafields("green-tea")) + JSON.stringify(await shop.proxy("/config?locale=fr")),
  ).not.toContain("Cadeau");
});

test("a translation of a live schedule's text belongs to that schedule, wherever it is typed", async () => {
  const shop = await newShop("demo");
  await setLanguages(shop, "en", "fr", "de", "es");
  await translate(shop, "shipping_notice", "Envío gratis", { locale: "es" });
  await goLive(shop, "sale", [{ global: "shipping_notice", value: "Sale" }]);
  const page = await shop.page(
    "/app/globals/shipping_notice/translations/de",
    "app.globals.$name.translations.$locale",
  );
  expect(page.touching).toMatchObject([{ name: "sale", status: "live" }]);

  const sheet = "_text,Language,Translation\nshipping_notice/#0,fr,Soldes";
  expect((await dryRun(shop, "translations", sheet)).changes).toMatchObject([
    { note: "Its original is from the schedule “sale”. This translation shows until that ends." },
  ]);
  await translate(shop, "shipping_notice", "Soldes");
  const value = { "shipping_notice/#0": { value: "Angebot", type: page.translated.global.type } };
  const inSchedule = { name: "shipping_notice", locale: "de", target: { name: "sale" }, isReopened: true };
  saved(await shop.act("translate-for-later", { ...inSchedule, value, version: page.translated.version }));
  expect((await translationOf(shop, "shipping_notice", "de")).value).toBe("Angebot");

  const notices = () =>
    Promise.all(
      ["fr", "de", "es"].map(async (locale) => (await shop.proxy(`/config?locale=${locale}`)).fields.shipping_notice),
    );
  expect(await notices()).toEqual(["Soldes", "Angebot", "Sale"]);
  expect((await endNow(shop, "sale")).notes).toEqual([]);
  expect(await notices()).toEqual(["Free shipping over $50", "Free shipping over $50", "Envío gratis"]);
  expect((await dryRun(shop, "translations", `${sheet}!`)).changes[0]).not.toHaveProperty("note");
});

test("a multi-language field becomes text with translations, without loss, and Undo takes that back", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, field("hello", { type: "multi_language" })));
  const texts = { fr: "Salut", en: "Hello", es: "Hola" };
  await putGlobal(shop, "hello", texts);
  const { question } = await redefine(shop, "hello", () => ({ type: "text" }));
  expect([question.conversions[0].loss, question.notes.join()]).toEqual([
    undefined,
    expect.stringContaining("become its translations"),
  ]);
  saved(await redefine(shop, "hello", () => ({ type: "text" }), {}));
  expect([
    await valueOf(shop, "hello"),
    (await shop.proxy("/config?locale=fr")).fields.hello,
    await translationOf(shop, "hello", "es"),
  ]).toMatchObject(["Hello", "Salut", { value: "Hola", outdated: [] }]);
  await undoLatest(shop, "kind=definition");
  expect(await valueOf(shop, "hello")).toEqual(texts);
  expect(Object.keys(await shop.metafields()).filter((key) => key.includes("translations"))).toEqual([]);
});

test("each of 20 languages has its own room and follows a rename, and a shop with one language sees nothing of it", async () => {
  const shop = await newShop("empty");
  const codes = "fr de es it nl pl pt sv da fi nb cs tr el ja ko ar he uk".split(" ");
  await setLanguages(shop, "en");
  saved(await define(shop, field("story", { type: "multiline" })));
  await putGlobal(shop, "story", "Short");
  expect([await snippetOf(shop, "story"), (await shop.page("/app/globals", "app.globals._index")).languages]).toEqual([
    expect.not.stringContaining("translat"),
    [],
  ]);

  await setLanguages(shop, "en", ...codes.map((code) => (code === "uk" ? code : `${code}?`)));
  for (const locale of codes) await translate(shop, "story", locale.repeat(5000), { locale });
  const tooLarge = await sendTranslation(shop, "story", "fr", { value: "é".repeat(70_000) });
  expect((await tooLarge.json()).error.message).toContain("(French) is too large");
  saved(await shop.act("rename", { from: "story", to: "tale".repeat(16) }, {}));
  for (const locale of ["fr", "he"])
    expect((await translationOf(shop, "tale".repeat(16), locale)).value).toBe(locale.repeat(5000));
  expect(await printed(shop, "tale".repeat(16), "uk")).toContain("ukuk");
});
