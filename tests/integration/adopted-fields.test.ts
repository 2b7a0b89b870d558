import { expect, test } from "vitest";
import { command } from "../support/commands";
import {
  deleteField,
  PLUS,
  putField,
  putValues,
  renameField,
  servedValues,
  undoLast,
  valuesOf,
} from "../support/fields";
import { folderWith } from "../support/folder";
import {
  allowCustomers,
  checkLegacyTheme,
  copyImages,
  everyMetafield,
  everyOwner,
  everyPage,
  openOwnFields,
  sendTheme,
  withoutTheAppsOwn,
} from "../support/legacy";
import { activity, openAccount, openAdoption, saved, undoChange } from "../support/merchant";
import { endNow, goLive } from "../support/schedules";
import { zipOf } from "../support/sheets";
import { newShop, type TestShop } from "../support/test-shop";
import { exported, dryRun, imported, newKey, NO_CHANGES } from "../support/transfer";

const asPublic = (field) => ({ ...field, isPublic: true });

async function adopted(change = undefined) {
  const shop = await newShop("legacy", PLUS);
  await allowCustomers(shop);
  await checkLegacyTheme(shop);
  const before = await everyMetafield(shop);
  const review = await openAdoption(shop);
  saved(await review.adopt(change, change));
  return { shop, before, review };
}

const stored = async (shop: TestShop, owner: string, key: string) =>
  (await shop.metafields(owner))[`accentuate.${key}`];

function differing(before: Record<string, string>, after: Record<string, string>) {
  const keys = Object.keys({ ...before, ...after }).filter((key) => before[key] !== after[key]);
  return keys.map((key) => key.split(" ")[1]);
}

test("the review has every scope's fields, with their types, sections and disagreements", async () => {
  const { review } = await adopted();
  const described = review.draft.scopes.map(({ scope, fields }) => [
    scope,
    fields.map(({ name, type, format, repeatable, section }) =>
      [name.replace("accentuate.", ""), type + (repeatable ? "[]" : ""), format, section].filter(Boolean).join(" "),
    ),
  ]);
  expect(Object.fromEntries(described)).toEqual({
    product: [
      ...["brew_minutes integer", "flavours tags", "pairs_with product", "launched date DD/MM/YYYY", "subtitle text"],
      ...["is_new boolean", "cost_per_cup decimal", "tagline multi_language", "story markdown", "gallery media"],
      ...["step_title text[]", "step_text text[]", "step_image media[]"].map((column) => `${column} accentuate.step`),
      ...["origin.region text", "announcement text"],
    ],
    variant: ["cups integer", "tin_color color"],
    collection: ["introduction text", "banner media", "guide page"],
    page: [
      ...["subtitle text", "hide_announcement boolean", "booking html"],
      ...["question text[] accentuate.question", "answer text[] accentuate.question"],
    ],
    blog: ["introduction multiline", "featured article"],
    article: ["updated date MMMM D, YYYY", "recipe json", "tips text[]", "box html"],
    shop: ["opening_hours text", "logo media"],
    customer: ["tea_club boolean"],
    order: ["gift_note text"],
  });
  const [, products, , , pages] = review.details;
  expect([Object.keys(products.doubts), Object.values(review.titles).slice(0, 1)]).toEqual([
    ["origin.region"],
    ["Draft teapot"],
  ]);
  expect([products.values["accentuate.brew_minutes"].count, pages.evidence]).toEqual([
    4,
    { "accentuate.question": "templates/page.liquid:27" },
  ]);
});

test("every page renders the same after the adoption, and after each owner is opened and saved with one change", async () => {
  const shop = await newShop("legacy", PLUS);
  await allowCustomers(shop);
  // Other apps space and escape their JSON in their own ways.
  await shop.write("accentuate.step_text", '[ "Use fresh water\\/ice.",  "" ]', {
    type: "json_string",
    product: "earl-grey",
  });
  const [pages, before] = [await everyPage(shop), await everyMetafield(shop)];
  expect(pages["/products/earl-grey"]).toMatch(/New since 28\/09\/2026.*by hand.*Steep.*Plain mug.*"subtitle"/s);
  saved(await (await openAdoption(shop)).adopt());
  expect([await everyPage(shop), withoutTheAppsOwn(await everyMetafield(shop))]).toEqual([pages, before]);

  const edited = [];
  for (const { scope, id } of await everyOwner(shop)) {
    const { tables, saveCell } = await openOwnFields(shop, scope, id);
    const cells = Object.entries(tables).flatMap(([table, [row]]) =>
      Object.entries(row?.values ?? {}).map(([key, cell]) => ({ table, key, cell })),
    );
    const filled = cells.filter(({ cell }) => typeof cell === "string" && /^[A-Z][^<]*$|^\d+$/.test(cell));
    // A section's cell is the harder case.
    const { table, key, cell } = filled.find((found) => found.table !== found.key) ?? filled[0] ?? {};
    if (!key) continue;
    saved(await saveCell(table, { [key]: `${cell}777` }));
    edited.push(`${scope} ${key.split(".")[1]}`);
  }
  expect(edited.sort()).toEqual([
    ...["article tips", "blog introduction", "collection introduction", "order gift_note", "page subtitle"],
    ...["product brew_minutes", "product step_title", "product step_title", "shop opening_hours", "variant cups"],
  ]);
  const unmarked = (all) => JSON.parse(JSON.stringify(all).replaceAll("777", ""));
  const after = withoutTheAppsOwn(await everyMetafield(shop));
  expect(differing(before, after)).toHaveLength(edited.length);
  expect([unmarked(after), unmarked(await everyPage(shop))]).toEqual([unmarked(before), unmarked(pages)]);
});

test("a new value takes the form that the field's others have, and one that disagrees stays until it is replaced", async () => {
  const { shop } = await adopted(asPublic);
  const [image] = (await shop.graphql("{ files(first: 1, sortKey: ID) { nodes { id } } }")).files.nodes;
  const values = {
    ...{
      launched: "2027-02-01",
      is_new: true,
      flavours: ["Mild", "Sweet"],
      pairs_with: [await shop.idOf("green-tea")],
    },
    ...{ brew_minutes: "3", gallery: [image.id], step: [{ values: { step_title: "Rinse" } }] },
  };
  const prefixed = (fields) =>
    Object.fromEntries(Object.entries(fields).map(([key, value]) => [`accentuate.${key}`, value]));
  expect((await putValues(shop, "plain-mug", prefixed(values))).status).toBe(200);
  const {
    "accentuate.gallery": gallery,
    "accentuate.features": _references,
    ...others
  } = await shop.metafields("plain-mug");
  const text = (value: string) => ({ type: "string", value });
  expect(others).toEqual({
    ...prefixed({
      launched: text("01/02/2027"),
      is_new: text("true"),
      flavours: text("Mild|Sweet"),
      pairs_with: text("green-tea"),
    }),
    ...prefixed({ brew_minutes: text("3"), step_title: { type: "json_string", value: '["Rinse"]' } }),
    "global_fields_keys.accentuate--step": expect.anything(),
  });
  const [old] = await shop.json("accentuate.gallery", "earl-grey");
  expect(JSON.parse(gallery.value)).toEqual([expect.objectContaining({ scope: "product", filename: "organic.svg" })]);
  expect(Object.keys(JSON.parse(gallery.value)[0]).sort()).toEqual(Object.keys(old).sort());
  expect((await servedValues(shop, "plain-mug"))["accentuate.launched"]).toBe("2027-02-01");

  await putValues(shop, "collection/winter-sale", prefixed({ banner: [image.id] }));
  const banner = await stored(shop, await shop.firstId("collections", "handle:winter-sale"), "banner");
  expect(banner).toEqual(text(expect.stringMatching(/^http.*organic\.svg\?96x96$/)));

  await putValues(
    shop,
    "earl-grey",
    prefixed({ cost_per_cup: "0.4", tagline: { en: "A classic", fr: "Un classique" } }),
  );
  expect([await stored(shop, "earl-grey", "cost_per_cup"), await shop.json("accentuate.tagline", "earl-grey")]).toEqual(
    [text("0.40"), { en: "A classic", fr: "Un classique", de: "" }],
  );
  await putValues(shop, "draft-teapot", prefixed({ subtitle: "Soon" }));
  expect(await stored(shop, "draft-teapot", "brew_minutes")).toEqual(text("to taste"));
});

test("fields in other namespaces and of Shopify's own types keep those, in a store that has no other sign of Accentuate", async () => {
  const shop = await newShop("empty", PLUS);
  await shop.write("specs.Fibre", "Wool", { type: "string", product: "green-tea" });
  await shop.write("accentuate.sizes", ["S", "M"], { type: "json", product: "green-tea" });
  await shop.write("specs.sizes_cm", [90, 100], { type: "json_string", product: "green-tea" });
  await shop.write("reviews.count", "4", { type: "number_integer", product: "green-tea" });
  const loop =
    "{% for size in product.metafields.accentuate.sizes.value %}{{ product.metafields.specs.sizes_cm[forloop.index0] }}{% endfor %}";
  await sendTheme(shop, await zipOf({ "layout/theme.liquid": loop }));
  saved(await (await openAdoption(shop)).adopt(undefined, asPublic));
  const rows = [{ values: { sizes: "L", "specs.sizes_cm": "110" } }];
  expect((await putValues(shop, "plain-mug", { "specs.Fibre": "Clay", "accentuate.sizes": rows })).status).toBe(200);
  expect(await shop.metafields("plain-mug")).toMatchObject({
    "specs.Fibre": { type: "string", value: "Clay" },
    "accentuate.sizes": { type: "json", value: '["L"]' },
    "specs.sizes_cm": { type: "json_string", value: "[110]" },
  });
  expect([Object.keys(await shop.metafields()), await shop.definitions("PRODUCT")]).toEqual([
    ["global_fields.fields_product"],
    {},
  ]);
  await shop.addBlock("product", "references", {});
  await expect
    .poll(async () => (await shop.sandbox("/products/plain-mug")).text(), { timeout: 10_000 })
    .toMatch(/Clay.*\bL\b.*110/s);

  await undoLast(shop, 1);
  expect([await shop.metafields(), (await shop.api("fields/product")).fields]).toEqual([{}, []]);
});

test("embeds stay through an edit of the text around them, and new ones need the field's setting", async () => {
  const { shop } = await adopted(asPublic);
  const page = await shop.firstId("pages", "handle:about");
  const original = (await stored(shop, page, "booking")).value;
  const put = (html: string) => putValues(shop, "page/about", { "accentuate.booking": html });
  const edited = original.replace("Saturdays", "Sundays");
  expect([(await put(edited)).status, (await stored(shop, page, "booking")).value]).toEqual([200, edited]);
  const { job } = await shop.api("replace", {
    method: "POST",
    body: JSON.stringify({ find: "a tasting", replace: "a tour" }),
  });
  await shop.finished(job);
  expect((await stored(shop, page, "booking")).value).toBe(edited.replace("a tasting", "a tour"));

  const risky = [
    original.replace("true", "steal()"),
    `${original}<img src="x" onerror="steal()">`,
    `${original}<body onload="steal()"><script>`,
    `${original}<img src=x onerror=steal() `,
  ];
  for (const html of risky) expect((await put(html)).error.message).toContain("Remove");
  await putField(shop, "accentuate.booking", { type: "html", label: "Booking", rules: { embeds: true } }, "page");
  expect([(await put(risky[0])).status, (await stored(shop, page, "booking")).value]).toEqual([200, risky[0]]);
  const preview = saved(await shop.act("preview-markup", { type: "html", value: risky[0], embeds: true }));
  for (const html of [preview.html, (await servedValues(shop, "about", "page"))["accentuate.booking"].html])
    expect(html.trim()).toBe("<p>Book a tasting.<br />Saturdays only.</p>");
});

test("adopted fields work with sheets, set-ups, schedules, rename and delete, and keep their form through each", async () => {
  const { shop } = await adopted();
  const before = withoutTheAppsOwn(await everyMetafield(shop));
  expect(await dryRun(shop, "values:product", await exported(shop, "values:product"))).toMatchObject(NO_CHANGES);
  await goLive(shop, "sale", [
    { scope: "product", owner: "earl-grey", field: "accentuate.launched", value: "2027-01-31" },
  ]);
  await expect
    .poll(async () => (await stored(shop, "earl-grey", "launched")).value, { timeout: 10_000 })
    .toBe("31/01/2027");
  await endNow(shop, "sale");
  await expect
    .poll(async () => (await stored(shop, "earl-grey", "launched")).value, { timeout: 10_000 })
    .toBe("28/09/2026");
  for (const change of [
    () => renameField(shop, "accentuate.launched", { to: "since" }),
    () => deleteField(shop, "accentuate.step"),
  ]) {
    expect((await change()).status).toBeLessThan(300);
    expect(withoutTheAppsOwn(await everyMetafield(shop))).not.toEqual(before);
    await undoLast(shop);
  }
  expect(withoutTheAppsOwn(await everyMetafield(shop))).toEqual(before);

  const copy = await newShop("empty", PLUS);
  await imported(copy, "setup", await exported(shop, "setup", "json"));
  await putValues(copy, "plain-mug", { "accentuate.launched": "2027-02-01", "origin.region": "Stoke" });
  expect(await copy.metafields("plain-mug")).toMatchObject({
    "accentuate.launched": { type: "string", value: "01/02/2027" },
    "origin.region": { type: "string" },
  });
});

test("files are copied on every owner, the verdict follows, and Undo of both leaves every metafield as it was", async () => {
  const { shop, before } = await adopted();
  const adoption = (await activity(shop)).entries[0].changeId;
  expect((await openAccount(shop)).verdict).toMatchObject({
    title: "Keep Accentuate installed for now",
    remains: [expect.stringContaining("Copy your images"), expect.stringContaining("1 address")],
  });
  const { job } = await copyImages(shop);
  expect([job.status, job.items.failed]).toEqual(["done", 0]);
  const copied = withoutTheAppsOwn(await everyMetafield(shop));
  expect([JSON.stringify(copied).includes("accentuate.io"), Object.keys(copied)]).toEqual([false, Object.keys(before)]);
  const { theme, verdict } = await openAccount(shop);
  expect([verdict.remains, theme.addresses]).toMatchObject([
    [expect.stringContaining("1 address")],
    [{ file: "layout/theme.liquid", line: 18 }],
  ]);
  expect(
    theme.reads.filter(({ status }) => status !== "edited").map(({ name, status }) => `${name} ${status}`),
  ).toEqual(
    ["article.announcement", "article.hide_announcement", "page.announcement", "product.hide_announcement"].map(
      (name) => `${name.replace(".", ".metafields.accentuate.")} empty`,
    ),
  );
  await sendTheme(shop, await zipOf({ "layout/theme.liquid": "{{ product.metafields.accentuate.subtitle }}" }));
  expect((await openAccount(shop)).verdict).toMatchObject({
    title: "You can uninstall Accentuate",
    remains: [],
    unseen: expect.arrayContaining([expect.stringContaining("descriptions")]),
  });

  await undoChange(shop, job.id);
  expect((await openAccount(shop)).verdict.remains).toEqual([expect.stringContaining("Copy your images")]);
  saved(await shop.act("make-public", {}, {}));
  expect((await undoChange(shop, adoption)).status).toBe("done");
  expect(withoutTheAppsOwn(await everyMetafield(shop))).toEqual(before);
  expect((await shop.page("/app", "app._index")).adoption).toBe("accentuate");
  saved(await (await openAdoption(shop)).adopt());
});

test("the Undo of an adoption that nothing has followed leaves no trace in any metafield", async () => {
  const { shop, before } = await adopted(asPublic);
  await undoLast(shop);
  expect([await everyMetafield(shop), (await shop.proxy("/values?product=earl-grey")).product]).toEqual([
    before,
    { "earl-grey": {} },
  ]);
});

test("the verdict names what is left out, what may be another app's, vendors' values and what it has no access to", async () => {
  const shop = await newShop("legacy", PLUS);
  await shop.write("vendors.harbour-pottery", { story: "Since 1950" }, { type: "json_string" });
  await shop.write(
    "acf_settings.customer",
    { fields: [{ name: "tea_club", type: "checkbox" }] },
    { type: "json_string" },
  );
  saved(await (await openAdoption(shop)).adopt(undefined, (field) => ({ ...field, isIncluded: false })));
  const first = await openAccount(shop);
  expect([first.unknown, first.verdict.remains.map((line) => line.split(/[.:]/)[0])]).toEqual([
    ["vendors.harbour-pottery"],
    [
      "Adopt 32 more fields",
      "Replace 1 value of vendors, product types or locations",
      "Copy your images and files to Shopify",
      "Give the app access to customers",
      "Check 1 field that may be Accentuate's, or another app's",
    ],
  ]);

  await allowCustomers(shop);
  await shop.erase("vendors.harbour-pottery");
  const rest = await openAdoption(shop);
  expect([rest.draft.fields, rest.draft.referenceFields, rest.draft.scopes.length]).toEqual([[], [], 9]);
  saved(await rest.adopt(undefined, (field) => ({ ...field, isIncluded: field.name !== "origin.region" })));
  await copyImages(shop);
  const second = await openAccount(shop);
  expect(second.verdict.title).toBe("Check some fields before you remove Accentuate");
  saved(await shop.act("dismiss-fields", { ids: second.doubtfulIds, isDismissed: true }));
  expect((await openAccount(shop)).verdict).toMatchObject({
    title: "You can uninstall Accentuate",
    unseen: expect.arrayContaining([expect.stringContaining("Your theme's code")]),
  });
});

test("a command loads the backup, with the adoption or after its Undo, and that can be undone too", async () => {
  const { shop, before, review } = await adopted();
  const adoption = (await activity(shop)).entries[0].changeId;
  const backup = await (await shop.request(`backups/${review.discovery.id}`)).text();
  const env = {
    GLOBAL_FIELDS_URL: `http://127.0.0.1:${shop.appPort}`,
    GLOBAL_FIELDS_API_KEY: await newKey(shop, { mayReadCustomers: true }),
  };
  const files = {
    "backup.json": Buffer.from(`\ufeff${backup.replaceAll("\n", "\r\n")}`, "utf16le"),
    "short.json": backup.slice(0, -200),
    "other.json": backup.replace(shop.domain, "other.myshopify.com"),
    "sheet.csv": "Handle,Subtitle\ngreen-tea,Fresh",
  };
  const restore = (...args: string[]) => command(["restore", ...args], folderWith(files), env);
  await copyImages(shop);
  await putValues(shop, "earl-grey", {
    "accentuate.subtitle": null,
    "accentuate.step": [{ values: { step_title: "Pour" } }],
  });
  const changed = withoutTheAppsOwn(await everyMetafield(shop));
  const count = differing(before, changed).length;
  for (const [name, cause] of [
    ["short.json", "cut short"],
    ["other.json", "other.myshopify.com"],
    ["sheet.csv", "isn't the backup"],
  ])
    expect(await restore(name)).toEqual({ code: 1, output: expect.stringContaining(cause) });
  expect((await restore("backup.json", "--dry-run")).output).toContain(
    `Metafields that differ: ${count}. Problems: 0.`,
  );
  expect(withoutTheAppsOwn(await everyMetafield(shop))).toEqual(changed);

  expect(await restore("backup.json")).toEqual({
    code: 0,
    output: expect.stringContaining(`Metafields restored: ${count}.`),
  });
  expect(withoutTheAppsOwn(await everyMetafield(shop))).toEqual(before);
  expect((await valuesOf(shop, "earl-grey"))["accentuate.subtitle"]).toBe("With real bergamot");
  await undoLast(shop);
  expect(withoutTheAppsOwn(await everyMetafield(shop))).toEqual(changed);

  await undoChange(shop, adoption);
  expect((await restore("backup.json")).code).toBe(0);
  expect(withoutTheAppsOwn(await everyMetafield(shop))).toEqual(before);
  expect((await restore("backup.json")).output).toContain("Metafields restored: 0.");
});

test("the Undo of a copy names the files, and a sheet from before the copy says that it brings Accentuate's files back, and gives each file its own key", async () => {
  const { shop } = await adopted();
  const sheet = await exported(shop, "values:product");
  const { job } = await copyImages(shop);
  const undo = await undoChange(shop, job.id);
  const { items } = await shop.page(`/app/jobs/${undo.id}`, "app.jobs.$id");
  expect(items.find(({ label }) => label === "Gallery")).toMatchObject({
    before: "In Shopify's Files: tin-260.svg, tin-40.svg",
    after: "On Accentuate's servers: tin-260.svg, tin-40.svg",
  });
  await copyImages(shop);
  const { changes } = await dryRun(shop, "values:product", sheet);
  expect(changes.map(({ column, note }) => [column, note])).toEqual([
    ["accentuate.gallery", expect.stringContaining("Accentuate's servers")],
    ["accentuate.step_image", expect.stringContaining("Accentuate's servers")],
  ]);
  await imported(shop, "values:product", sheet);
  const gallery = JSON.parse((await shop.metafields("earl-grey"))["accentuate.gallery"].value);
  expect(gallery.map(({ key }) => key.split("/").at(-1))).toEqual(["tin-260.svg", "tin-40.svg"]);
});
