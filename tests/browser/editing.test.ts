import { expect, test } from "vitest";
import { see, useBrowser } from "../support/browser";
import { untilHeld } from "../support/holds";
import { define, defineReferenceField, field, ORGANIC, saved, setRows, VEGAN } from "../support/merchant";
import { newShop } from "../support/test-shop";

const { openAdmin, expectConsoleError } = useBrowser();

test("a link, the admin's menu and the back button all ask before edits are lost", async () => {
  const { page, app, saveBar, navigate } = await openAdmin(await newShop("demo"), "/app/globals");
  await app.getByRole("link", { name: "Shipping notice" }).click();
  const input = app.getByRole("textbox", { name: "Shipping notice" });
  await input.fill("Typed");
  await see(saveBar).toBeVisible();
  const ways = [
    () => app.getByRole("link", { name: "Edit settings" }).click(),
    () => navigate("Advanced"),
    () => page.evaluate(() => history.back()),
  ];
  for (const leave of ways) {
    await leave();
    await page.getByRole("button", { name: "Stay" }).click();
    await see(input).toHaveValue("Typed");
  }
  await ways[0]();
  await page.getByRole("button", { name: "Leave page" }).click();
  await see(app.getByRole("heading", { name: "Shipping notice settings" })).toBeVisible();
  await see(saveBar).toBeHidden();
});

test("reordering alone shows the save bar, and discarding restores text and rows", async () => {
  const { saveBar, button, group } = await openAdmin(await newShop("demo"), "/app/globals/faq");
  await button("Move FAQ #1").click();
  await button("Move down").click();
  await see(saveBar).toBeVisible();
  await group("FAQ #2").getByLabel("Answer").fill("Changed");
  await button("Duplicate FAQ #2").click();
  await see(group("FAQ #3").getByLabel("Answer")).toHaveValue("Changed");
  await saveBar.getByRole("button", { name: "Discard" }).click();
  await see(group("FAQ #1").getByLabel("Answer")).toHaveValue("Orders leave within two working days.");
  await see(group("FAQ #3")).toBeHidden();
  await see(saveBar).toBeHidden();
});

test("a conflict shows both versions and keeps both people's edits", async () => {
  const shop = await newShop("demo");
  const { app, button, group, pressSave, save } = await openAdmin(shop, "/app/globals/features");
  await group("Features #1").getByLabel("Title").fill("Mine");
  await shop.write("globals.feature_title", ["Theirs", "Also theirs", "Fair trade"]);
  expectConsoleError(/status of 409/);
  await pressSave();
  await see(app.getByRole("row", { name: "Row 1: Title" }).getByRole("cell")).toHaveText(["Mine", "Theirs"]);
  await see(group("Features #1").getByLabel("Title")).toHaveValue("Mine");
  await button("Keep my changes").click();
  await save();
  expect(await shop.json("globals.feature_title")).toEqual(["Mine", "Also theirs", "Fair trade"]);
});

test("the draft outlives a size error and an outage", async () => {
  const shop = await newShop("demo");
  const { app, pressSave, save } = await openAdmin(shop, "/app/globals/shipping_notice");
  const input = app.getByRole("textbox", { name: "Shipping notice" });
  const tooLong = `${"é".repeat(32_768)}a`;
  expectConsoleError(/status of (422|503)/);
  await input.fill(tooLong);
  await see(app.getByText("uses 65,537 of the 65,536 bytes")).toBeVisible();
  await pressSave();
  await see(input).toHaveAccessibleDescription(/Shorten it by at least 1/);
  await see(input).toHaveValue(tooLong);

  await input.fill("Short");
  await shop.faults({ admin: "down" });
  await pressSave();
  await see(app.getByText("Shopify can't be reached")).toBeVisible();
  await shop.faults({ admin: "ok" });
  await save();
  expect((await shop.proxy()).fields.shipping_notice).toBe("Short");
});

test.each(["Pacific/Auckland", "Europe/London", "America/Los_Angeles"])(
  "a date stays the same in %s",
  async (timezoneId) => {
    const shop = await newShop("empty");
    saved(await define(shop, field("launch", { type: "date", label: "Launch" })));
    const { app, save, goTo } = await openAdmin(shop, "/app/globals/launch", { timezoneId });
    await app.getByLabel("Launch").fill("2026-07-01");
    await save();
    await goTo("/app/globals/launch");
    await see(app.getByLabel("Launch")).toHaveValue("2026-07-01");
    expect((await shop.proxy()).fields.launch).toBe("2026-07-01");
  },
);

test("a long section pages, searches, and moves a row across pages", async () => {
  const shop = await newShop("demo");
  saved(
    await setRows(
      shop,
      "faq",
      Array.from({ length: 120 }, (_, index) => ({ faq_question: `Question ${index + 1}.` })),
    ),
  );
  const { app, button, save } = await openAdmin(shop, "/app/globals/faq");
  await see(app.getByText("Page 1 of 5")).toBeVisible();
  await button("Move FAQ #2").click();
  await app.getByLabel("Move to position").fill("110");
  await button("Move").click();
  await see(button("Question 2.")).toBeVisible();
  await app.getByLabel("Search rows").fill("question 77");
  await button("Delete FAQ #76").click();
  await see(app.getByText("No row matches")).toBeVisible();
  await save();
  const questions = await shop.json("globals.faq_question");
  expect([questions.length, questions[108], questions.includes("Question 77.")]).toEqual([119, "Question 2.", false]);
});

test("the picker forgets nothing on cancel, and dead references are flagged and removed", async () => {
  const shop = await newShop("demo");
  await shop.write(
    "custom.features",
    { references: [ORGANIC, VEGAN, { section: "features", key: "gone" }] },
    { product: "green-tea" },
  );
  const { app, button, saveBar, save, moveDown } = await openAdmin(shop, "/app/owners/product");
  await app.getByRole("listitem").filter({ hasText: "1 deleted" }).getByRole("link").click();
  await see(app.getByText("Broken", { exact: true })).toBeVisible();
  await button("Select content for Features").click();
  await see(app.getByRole("checkbox", { checked: true })).toHaveCount(2);
  await app.getByRole("dialog").getByText("Features · Organic").click();
  await button("Cancel").click();
  await see(saveBar).toBeHidden();
  await button("Remove Features · deleted row").click();
  await moveDown("Features · Organic");
  await save();
  expect(await shop.json("custom.features", "green-tea")).toEqual({ references: [VEGAN, ORGANIC] });
});

test("a page that can't load says so and recovers, and a slow one shows a skeleton", async () => {
  const shop = await newShop("demo");
  const { app, button, navigate } = await openAdmin(shop);
  expectConsoleError(/status of 503/);
  await shop.faults({ admin: "down" });
  await navigate("Content");
  await see(app.getByText("Shopify can't be reached")).toBeVisible();
  await shop.faults({ admin: "ok" });
  await button("Try again").click();
  await see(app.getByRole("link", { name: "Care tips" })).toBeVisible();
  await shop.faults({ holdReads: 20 });
  await navigate("Advanced");
  await app.getByRole("link", { name: "Settings" }).click();
  await see(app.getByRole("status", { name: "Page loading" })).toBeVisible();
  await shop.faults({ holdReads: null });
  await see(app.getByRole("heading", { name: "Theme syntax" })).toBeVisible();
});

test("markup in labels and values stays text", async () => {
  const shop = await newShop("empty");
  const markup = '</script><img src=x onerror="console.error(1)">';
  saved(await define(shop, field("constructor", { label: markup, helpText: markup, repeatable: true })));
  saved(await setRows(shop, "constructor", [{ constructor: markup }]));
  const { page, app } = await openAdmin(shop, "/app/globals/constructor");
  await see(app.getByRole("textbox")).toHaveValue(markup);
  await see(page.getByRole("heading", { level: 1 })).toContainText(markup);
});

test("what is typed while a reference field is being saved stays, and its theme code follows the save", async () => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, {}));
  const { app, button, saveBar, pressSave } = await openAdmin(shop, "/app/reference-fields/product/custom.picks");
  await button("For developers: theme code").click();
  await button("Liquid").click();
  const code = app.getByRole("group", { name: "Liquid code" });
  await see(code).toContainText("features");
  await app.getByText("Shipping notice", { exact: true }).click();
  await shop.faults({ writeReplies: 0 });
  await pressSave();
  await untilHeld(shop);
  await app.getByLabel("Label").fill("Typed meanwhile");
  await shop.faults({ writeReplies: null });
  await see(code).not.toContainText("features");
  await see(app.getByLabel("Label")).toHaveValue("Typed meanwhile");
  await see(saveBar).toBeVisible();
});

test("a click in the sandbox's admin counts although the app changes in the middle of it", async () => {
  const { page, app, saveBar } = await openAdmin(await newShop("demo"), "/app/globals/shipping_notice");
  async function clickAcrossChange(target, title: string) {
    await target.hover();
    await page.mouse.down();
    await app.locator("ui-title-bar").evaluate((bar, text) => bar.setAttribute("title", text), title);
    await see(page.locator("#title")).toHaveText(title);
    await page.mouse.up();
  }
  await app.getByRole("textbox", { name: "Shipping notice" }).fill("Typed");
  await clickAcrossChange(saveBar.getByRole("button", { name: "Save" }), "One");
  await see(saveBar).toBeHidden();
  await clickAcrossChange(page.getByRole("navigation").getByRole("link", { name: "Products" }), "Two");
  await see(app.getByRole("link", { name: "Plain mug" })).toBeVisible();
});

test("Add to products takes the list item that it is beside, also where that was moved or added just before", async () => {
  const shop = await newShop("demo");
  const { app, button } = await openAdmin(shop, "/app/globals/care_tips");
  const ticked = app.getByRole("dialog").getByRole("checkbox", { name: /^(Keep|Rinse)/, checked: true });
  await button("Move Care tips #1").click();
  await button("Move down").click();
  await button("Add to products: Keep dry").click();
  await see(ticked).toHaveAccessibleName("Keep dry");
  await button("Cancel").click();
  await button("Duplicate Care tips #1").click();
  await app.getByRole("textbox", { name: "Care tips #2" }).fill("Rinse");
  await button("Add to products: Rinse").click();
  await see(ticked).toHaveAccessibleName("Rinse");
});
