import { expect, test } from "vitest";
import { untilHeld } from "../support/holds";
import {
  define,
  FAIR_TRADE,
  featureTitles,
  field,
  openValues,
  ORGANIC,
  point,
  redefine,
  saved,
  section,
  setValue,
  withCell,
} from "../support/merchant";
import { newShop } from "../support/test-shop";

test("/config has the documented shape at each of its addresses", async () => {
  const shop = await newShop("demo");
  const config = await shop.proxy("/config");
  expect(Object.keys(config)).toEqual(["version", "fields", "sections"]);
  expect(config.fields).toMatchObject({
    shipping_notice: "Free shipping over $50",
    care_tips: ["Keep dry", "Keep cool"],
  });
  expect(config.sections.features[0]).toMatchObject({
    key: ORGANIC.key,
    index: 0,
    values: { feature_title: "Organic" },
  });
  for (const path of ["", "/", "/config/", "?mode=defaults", "/config?a=1&a=2&consented=1&consentGiven=1"]) {
    expect(await shop.proxy(path)).toEqual(config);
  }
  expect(await shop.proxy("/config?only=faq,shipping_notice,nope,constructor")).toEqual({
    version: config.version,
    fields: { shipping_notice: "Free shipping over $50" },
    sections: { faq: config.sections.faq },
  });
});

test("an ETag gives 304 until the content changes", async () => {
  const shop = await newShop("demo");
  const first = await shop.sandbox("/apps/global-fields/config");
  expect(first.headers.get("Cache-Control")).toBe("public, no-cache");
  const again = () =>
    shop.sandbox("/apps/global-fields/config", undefined, { "If-None-Match": first.headers.get("ETag") });
  expect((await again()).status).toBe(304);
  saved(await setValue(shop, "shipping_notice", "Changed"));
  expect((await (await again()).json()).fields.shipping_notice).toBe("Changed");
});

test("/references resolves all five forms in order, and hides drafts like unknown handles", async () => {
  const shop = await newShop("demo");
  const entries = [
    FAIR_TRADE,
    { field: "shipping_notice" },
    { field: "care_tips", index: 1 },
    { section: "faq", index: 1 },
    { section: "faq" },
  ];
  saved(await point(shop, "green-tea", { "custom.features": entries }));
  const { sections } = await shop.proxy();
  expect(await shop.proxy("/references?product=green-tea,plain-mug,nope,draft-teapot,__proto__,a%22%20OR%20b")).toEqual(
    {
      product: {
        "green-tea": {
          "custom.features": [
            { section: "features", ...sections.features[2] },
            { field: "shipping_notice", value: "Free shipping over $50" },
            { field: "care_tips", index: 1, value: "Keep cool" },
            { section: "faq", ...sections.faq[1] },
            { section: "faq", rows: sections.faq },
          ],
        },
        "plain-mug": {},
        nope: null,
        "draft-teapot": null,
        ["__proto__"]: null,
        'a" OR b': null,
      },
    },
  );
});

test("private content leaves by no route", async () => {
  const shop = await newShop("demo");
  const references = [
    { field: "supplier_note" },
    { field: "feature_description" },
    ORGANIC,
    { section: "faq" },
    { field: "faq_answer", index: 0 },
  ];
  await shop.write("custom.features", { references }, { product: "green-tea" });
  saved(await redefine(shop, "faq", () => ({ private: true })));
  saved(
    await redefine(shop, "features", ({ fields }) => ({ fields: fields.with(1, { ...fields[1], private: true }) })),
  );
  for (const path of [
    "/config?include=definitions",
    "/config?only=supplier_note,faq,faq_answer,features",
    "/references?product=green-tea",
  ]) {
    const answer = JSON.stringify(await shop.proxy(path));
    expect(answer).toContain("Organic");
    expect(answer).not.toMatch(/Acme|supplier_note|pesticides|feature_description|faq|working days/);
  }
});

test("empty fields give their default or null, and 0 and false stay", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, field("count", { type: "integer", default: "5" })));
  saved(await define(shop, field("flag", { type: "boolean", default: true })));
  saved(await define(shop, section("about", [field("motto")], { repeatable: false })));
  expect(await shop.proxy()).toMatchObject({
    fields: { count: 5, flag: true },
    sections: { about: [{ index: 0, values: { motto: null } }] },
  });
  saved(await setValue(shop, "count", "0"));
  saved(await setValue(shop, "flag", false));
  expect((await shop.proxy()).fields).toEqual({ count: 0, flag: false });
});

test("a save shows on the next request, and a deleted row drops out", async () => {
  const shop = await newShop("demo");
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
  const editor = await openValues(shop, "features");
  saved(await editor.save(withCell(editor.rows, 1, { feature_title: "Plant based" }).slice(1).toReversed(), {}));
  expect(await featureTitles(shop)).toEqual(["Plant based"]);
  saved(await point(shop, "green-tea", { "custom.features": [FAIR_TRADE] }));
  expect(await featureTitles(shop)).toEqual(["Fair trade"]);
});

test("a product's webhooks drop what is cached for it", async () => {
  const shop = await newShop("demo");
  expect([await featureTitles(shop), await featureTitles(shop, "draft-teapot")]).toEqual([["Organic", "Vegan"], null]);
  await shop.write("custom.features", { references: [FAIR_TRADE] }, { product: "green-tea" });
  await expect.poll(() => featureTitles(shop)).toEqual(["Fair trade"]);
  await shop.updateProduct("draft-teapot", { status: "ACTIVE" });
  await expect.poll(() => featureTitles(shop, "draft-teapot")).toEqual(["Organic"]);
  await shop.updateProduct("green-tea", { handle: "sencha" });
  await expect.poll(() => featureTitles(shop)).toBeNull();
  expect(await featureTitles(shop, "sencha")).toEqual(["Fair trade"]);
  await shop.updateProduct("sencha", { status: "DRAFT" });
  await expect.poll(() => featureTitles(shop, "sencha")).toBeNull();
  await shop.deleteProduct("draft-teapot");
  await expect.poll(() => featureTitles(shop, "draft-teapot")).toBeNull();
});

test("one malformed value takes nothing else down", async () => {
  const shop = await newShop("demo");
  await shop.write("globals.care_tips", { not: "a list" });
  await shop.write(
    "custom.features",
    { references: [null, 7, { section: "features", key: "gone" }, ORGANIC] },
    { product: "green-tea" },
  );
  await shop.write("custom.features", [1], { product: "plain-mug" });
  expect((await shop.proxy()).fields).toMatchObject({ care_tips: null, shipping_notice: "Free shipping over $50" });
  expect([await featureTitles(shop), await featureTitles(shop, "plain-mug")]).toEqual([["Organic"], []]);
});

test("bad requests get a JSON error that names the cause", async () => {
  const shop = await newShop("demo");
  const handles = (count: number) => Array.from({ length: count }, (_, index) => `h${index}`).join(",");
  const statusOf = async (path: string, body?: object) => {
    const response = await shop.sandbox(`/apps/global-fields${path}`, body);
    return [response.status, (await response.json()).error?.code];
  };
  expect(await statusOf(`/references?product=${handles(50)}`)).toEqual([200, undefined]);
  expect(await statusOf(`/references?product=${handles(51)}`)).toEqual([400, "bad_request"]);
  expect(await statusOf("/references")).toEqual([400, "bad_request"]);
  expect(await statusOf("/references?customer=1&order=1")).toEqual([400, "bad_request"]);
  expect(await statusOf("/elsewhere")).toEqual([404, "not_found"]);
  expect(await statusOf("/config", {})).toEqual([405, "read_only"]);
});

test("a flood of made-up handles costs a few calls, and real products still resolve", async () => {
  const shop = await newShop("demo");
  const before = await shop.stats();
  for (let round = 0; round < 200; round += 1) {
    const handles = Array.from({ length: 50 }, (_, index) => `made-up-${round}-${index}`);
    expect(Object.values((await shop.proxy(`/references?product=${handles}`)).product)).toEqual(
      handles.map(() => null),
    );
  }
  expect((await shop.stats()).adminCalls - before.adminCalls).toBeLessThan(15);
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
  await shop.updateProduct("green-tea", { handle: "sencha" });
  await expect.poll(() => featureTitles(shop, "sencha")).toEqual(["Organic", "Vegan"]);
});

test("a product that is deleted while its first lookup is under way is not served afterwards", async () => {
  const shop = await newShop("demo");
  await shop.proxy();
  const id = Number((await shop.idOf("green-tea")).split("/").at(-1));
  await shop.faults({ holdReads: 1, dropWebhooks: true });
  const first = featureTitles(shop);
  await untilHeld(shop);
  await shop.deleteProduct("green-tea");
  await shop.webhook("resources", "products/delete", { id });
  await shop.faults({ holdReads: null });
  await Promise.all([first, featureTitles(shop)]);
  expect(await featureTitles(shop)).toBeNull();
});

test("while Shopify hangs, a product that a webhook has outdated is served as last seen", async () => {
  const shop = await newShop("demo");
  await featureTitles(shop);
  const id = Number((await shop.idOf("green-tea")).split("/").at(-1));
  await shop.webhook("resources", "products/update", { id, handle: "green-tea", status: "active" });
  const { adminCalls } = await shop.stats();
  await shop.faults({ holdReads: 20 });
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
  // Waiting for the lookup would have taken it through its retry.
  expect((await shop.stats()).adminCalls).toBe(adminCalls + 1);
  expect(await featureTitles(shop)).toEqual(["Organic", "Vegan"]);
  await shop.faults({ holdReads: null });
});

test("while Shopify is down, a handle that was never seen doesn't take the known ones with it", async () => {
  const shop = await newShop("demo");
  await featureTitles(shop);
  await shop.faults({ admin: "down" });
  const handles = async () => Object.keys((await shop.proxy("/references?product=green-tea,plain-mug")).product);
  expect(await handles()).toEqual(["green-tea"]);
  await shop.faults({ admin: "ok" });
  expect(await handles()).toEqual(["green-tea", "plain-mug"]);
});

test("a switch to private that lands but is reported as failed still reaches the proxy", async () => {
  const shop = await newShop("demo");
  await shop.proxy();
  await shop.faults({ loseReplies: 4 });
  expect((await redefine(shop, "shipping_notice", () => ({ private: true }))).status).toBe("failed");
  await expect.poll(async () => (await shop.proxy()).fields).not.toHaveProperty("shipping_notice");
});
