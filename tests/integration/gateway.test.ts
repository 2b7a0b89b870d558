import { expect, test } from "vitest";
import {
  define,
  field,
  openValues,
  ORGANIC,
  point,
  saved,
  section,
  setRows,
  setValue,
  withCell,
} from "../support/merchant";
import { newShop } from "../support/test-shop";

test("THROTTLED on the write is waited out, once", async () => {
  const shop = await newShop("empty");
  saved(await shop.act("apply-template", { name: "faq" }));
  const editor = await openValues(shop, "faq");
  await shop.faults({ throttleAfter: 1 });
  saved(await editor.save(withCell(editor.rows, 0, { faq_question: "Do you ship abroad?" })));
  // The copy for the store's pages is written next, and may have to wait too.
  expect((await shop.stats()).throttled).toBeOneOf([1, 2]);
  expect(await shop.json("globals.faq_question")).toEqual([
    "Do you ship abroad?",
    "Can I return an order?",
    "Where is my order?",
  ]);
});

test("passing faults are retried, and an outage is never shown as success", async () => {
  const shop = await newShop("demo");
  await shop.faults({ failCalls: 2 });
  saved(await setValue(shop, "shipping_notice", "Retried"));
  const editor = await openValues(shop, "shipping_notice");
  await shop.faults({ admin: "down" });
  expect(await editor.save(withCell(editor.rows, 0, { shipping_notice: "Lost" }))).toEqual({
    status: "failed",
    message: expect.stringContaining("can't be reached"),
  });
  expect((await shop.proxy()).fields.shipping_notice).toBe("Retried");
});

test("a userError lands beside its field", async () => {
  const shop = await newShop("empty");
  await shop.write("global_fields.schema", { formatVersion: 1, globals: [field("tint")] });
  await shop.write("globals.tint", "#ffffff", { type: "color" });
  expect((await setValue(shop, "tint", "blue")).errors).toEqual({
    tint: expect.stringContaining("Shopify refused this"),
  });
});

test("a reply lost after a write makes no duplicate and no false conflict", async () => {
  const shop = await newShop("empty");
  const losingReply = async (write: () => Promise<unknown>) => {
    await shop.faults({ loseReplies: 1 });
    saved(await write());
    expect((await shop.faults({})).loseReplies).toBe(0);
  };
  await losingReply(() => define(shop, section("perks", [field("perk", { type: "decimal" })])));
  await losingReply(() => setRows(shop, "perks", [{ perk: "1.50" }]));
  await losingReply(() => setRows(shop, "perks", [{ perk: "1.5" }, { perk: "2" }]));
  await losingReply(() => shop.act("apply-template", { name: "faq" }));
  await losingReply(() => point(shop, "green-tea", { "custom.faq": [{ section: "faq" }] }));
  expect((await shop.json("global_fields.schema")).globals.map(({ name }) => name)).toEqual(["perks", "faq"]);
  expect((await shop.proxy()).sections).toMatchObject({
    perks: [{ values: { perk: 1.5 } }, { values: { perk: 2 } }],
    faq: [{ index: 0 }, { index: 1 }, { index: 2 }],
  });
  expect(Object.keys(await shop.definitions("SHOP"))).toHaveLength(5);
});

test("the browser's repeat of a save that landed succeeds", async () => {
  const shop = await newShop("demo");
  const editor = await openValues(shop, "faq");
  const rows = [...editor.rows, { key: "newrow01", values: { faq_question: "New?" } }];
  saved(await editor.save(rows));
  expect(saved(await editor.save(rows)).value.faq).toHaveLength(3);
});

test("many requests that meet an expired token refresh it once", async () => {
  const shop = await newShop("demo");
  await shop.faults({ expireAccessTokens: true });
  await Promise.all([shop.proxy(), ...Array.from({ length: 8 }, () => openValues(shop, "faq"))]);
  expect((await shop.stats()).tokenRefreshes).toBe(1);
});

test("with a dead refresh token, the merchant's request gets new tokens and goes through", async () => {
  const shop = await newShop("demo");
  await shop.faults({ expireAccessTokens: true, expireRefreshTokens: true });
  saved(await point(shop, "plain-mug", { "custom.features": [ORGANIC] }));
  expect((await shop.stats()).tokenRefreshes).toBe(1);
});
