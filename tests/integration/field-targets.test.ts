import { expect, test } from "vitest";
import { untilHeld } from "../support/holds";
import { define, field, openValues, point, redefine, saved, setRows, setValue } from "../support/merchant";
import { newShop } from "../support/test-shop";
import { codeForGlobal, textsIn } from "../support/theme-code";

const flagsIn = async (shop, name: string) =>
  Object.values((await shop.page(`/app/globals/${name}`, "app.globals.$name._index")).targets).map((target) =>
    target ? target.hiddenAs : "Deleted",
  );

test("of a live, an unpublished and a deleted product only the live one shows, and the editor flags the others", async () => {
  const shop = await newShop("empty");
  const handles = ["green-tea", "plain-mug", "earl-grey"];
  const pointers = await Promise.all(handles.map(async (handle) => ({ id: await shop.idOf(handle), handle })));
  const titles = async () => (await shop.proxy()).fields.related.map(({ title }) => title);
  saved(await define(shop, field("related", { type: "product", rules: { multiple: true } })));
  saved(await setValue(shop, "related", pointers));
  expect((await shop.metafields())["globals.related"].type).toBe("list.product_reference");
  expect(await titles()).toEqual(["Green tea", "Plain mug", "Earl Grey"]);

  await shop.updateProduct("plain-mug", { status: "DRAFT" });
  await shop.deleteProduct("earl-grey");
  await expect.poll(titles).toEqual(["Green tea"]);
  expect(await flagsIn(shop, "related")).toEqual([null, "Draft", "Deleted"]);
  expect(textsIn(await shop.liquid((await codeForGlobal(shop, "related")).liquid))).toEqual(["Green tea"]);
  expect((await redefine(shop, "related", () => ({ rules: {} }))).question.conversions[0].loss).toContain("dropped");
});

test.each([
  ["collection", "collections", "handle:winter-sale", "Not published", {}],
  ["page", "pages", "handle:wholesale", "Not published", {}],
  ["article", "articles", "harvest", "Not published", {}],
  ["variant", "productVariants", "teapot", "Draft", {}],
  ["metaobject", "metaobjects", "river", "Draft", { metaobjectType: "garden" }],
  ["metaobject", "metaobjects", "handle:acme", "No storefront access", { metaobjectType: "supplier" }],
])("a hidden %s (%#) is flagged and left out", async (type, list, query, flag, rules) => {
  const shop = await newShop("empty");
  saved(await define(shop, field("picks", { type, rules, repeatable: true })));
  saved(await setRows(shop, "picks", [{ picks: [{ id: await shop.firstId(list, query) }] }]));
  expect([(await shop.proxy()).fields.picks, await flagsIn(shop, "picks")]).toEqual([[null], [flag]]);
});

test("a deleted image is flagged and left out, and the rest of its row shows", async () => {
  const shop = await newShop("demo");
  await shop.graphql(
    `mutation { fileDelete(fileIds: ["${await shop.firstId("files", "vegan")}"]) { deletedFileIds } }`,
  );
  const [organic, vegan] = (await shop.proxy()).sections.features.map(({ values }) => values);
  expect([organic.feature_icon.alt, vegan.feature_icon, vegan.feature_title]).toEqual(["A leaf", null, "Vegan"]);
  expect(await flagsIn(shop, "features")).toEqual([null, "Deleted", null]);
});

test("120 products in a list are looked up a page at a time", async () => {
  const shop = await newShop("empty", { extraProducts: 120 });
  const { products } = await shop.graphql('{ products(first: 250, query: "blend") { nodes { id handle } } }');
  saved(await define(shop, field("picks", { type: "product", repeatable: true })));
  saved(
    await setRows(
      shop,
      "picks",
      products.nodes.map((product) => ({ picks: [product] })),
    ),
  );
  const { adminCalls } = await shop.stats();
  await openValues(shop, "picks");
  expect((await shop.stats()).adminCalls - adminCalls).toBe(5);
  expect((await shop.proxy()).fields.picks.filter(Boolean)).toHaveLength(120);
});

test("a save that Shopify's outage follows at once still shows, with the images as last seen", async () => {
  const shop = await newShop("demo");
  await shop.proxy();
  const editor = await openValues(shop, "shipping_notice");
  await shop.faults({ writeReplies: 0 });
  const saving = editor.save([{ ...editor.rows[0], values: { shipping_notice: "Landed" } }]);
  await untilHeld(shop);
  await shop.faults({ admin: "down", writeReplies: null });
  saved(await saving);
  expect(await shop.proxy()).toMatchObject({
    fields: { shipping_notice: "Landed" },
    sections: { features: [{ values: { feature_icon: { width: 96 } } }, {}, {}] },
  });
});

test("?locale= falls back from a region to its language to the primary one, in the proxy and in Liquid", async () => {
  const shop = await newShop("demo");
  saved(await define(shop, field("greeting", { type: "multi_language" })));
  saved(await setValue(shop, "greeting", { en: "Hello", fr: "Bonjour", de: "", es: "Not published" }));
  saved(await point(shop, "plain-mug", { "custom.features": [{ field: "greeting" }] }));
  const { liquid } = await codeForGlobal(shop, "greeting");
  for (const [locale, text] of Object.entries({
    "fr-CA": "Bonjour",
    fr: "Bonjour",
    de: "Hello",
    "": "Hello",
    constructor: "Hello",
  })) {
    expect((await shop.proxy(`/config?locale=${locale}`)).fields.greeting).toBe(text);
    expect(
      (await shop.proxy(`/references?product=plain-mug&locale=${locale}`)).product["plain-mug"]["custom.features"][0]
        .value,
    ).toBe(text);
    expect(textsIn(await shop.liquid(liquid, undefined, { locale }))).toEqual([text]);
  }
  expect((await shop.proxy("/config?locale=es")).fields.greeting).toBe("Hello");
});

test("HTML that could run script is refused by name, and sanitised where someone else stored it", async () => {
  const shop = await newShop("empty");
  const hostile = '<p onclick="a()">Hi</p><script>b()</script>';
  await shop.write("globals.banner", hostile, { type: "multi_line_text_field" });
  saved(await define(shop, field("banner", { type: "html" }), {}));
  expect((await shop.proxy()).fields.banner).toEqual({ html: "<p>Hi</p>" });
  expect(Object.values((await setValue(shop, "banner", hostile.replace("b()", "c()"))).errors)).toEqual([
    "Remove the onclick attribute: it runs a script. Remove <script>: it runs a script.",
  ]);
  expect((await shop.metafields())["globals.banner"].value).toBe(hostile);
  saved(await setValue(shop, "banner", "<p>Open<img src=x onerror=a() "));
  expect((await shop.metafields())["globals.banner"].value).toBe("<p>Open</p>");
});

test.each([
  [{ mimeType: "application/pdf", size: 1 }, "isn't an image"],
  [{ mimeType: "image/png", size: 0 }, "is empty"],
  [{ mimeType: "image/png", size: 20_000_001 }, "over 20 MB"],
])("an upload of %j is refused before Shopify is asked", async (upload, message) => {
  const shop = await newShop("empty");
  const { adminCalls } = await shop.stats();
  expect((await shop.act("stage-upload", { filename: "a", ...upload })).errors[""]).toContain(message);
  expect((await shop.stats()).adminCalls).toBe(adminCalls);
});
