import { expect, test } from "vitest";
import { seriousViolations } from "../support/accessibility";
import { see, useBrowser } from "../support/browser";
import { newShop } from "../support/test-shop";

const { openAdmin, openPage } = useBrowser();

test("a dated notice takes four clicks, collects another change, is previewed on the store, and starts and ends", async () => {
  const shop = await newShop("demo");
  const served = async () => (await shop.proxy()).fields.shipping_notice;
  const { page, app, button, goTo, save, saveBar } = await openAdmin(shop, "/app/globals/shipping_notice");
  await app.getByRole("textbox", { name: "Shipping notice" }).fill("Order by the 18th");
  await button("Save for later").click();
  await app.getByLabel("Start", { exact: true }).fill("2090-12-01T08:00");
  await app.getByLabel("End (optional)").fill("2090-12-27T08:00");
  await button("Schedule").click();
  await see(app.getByText(/From Dec 1, 2090, 8:00\sAM EST until Dec 27/)).toBeVisible();
  await see(saveBar).toBeHidden();
  expect(await served()).toBe("Free shipping over $50");

  await goTo("/app/globals/features");
  await app.getByRole("textbox", { name: "Title" }).first().fill("Festive");
  await button("Save for later").click();
  await app.getByRole("combobox", { name: "Schedule" }).selectOption("change_to_shipping_notice");
  await button("Add to schedule").click();
  const card = app.getByRole("region", { name: "Features" });
  await card.getByRole("link", { name: "Edit" }).click();
  await see(app.getByText("You are editing the version in “Change to Shipping notice”")).toBeVisible();
  await app.getByRole("textbox", { name: "Title" }).first().fill("Very festive");
  await save();
  await app.getByRole("link", { name: "View schedule" }).click();
  await see(card.frameLocator("iframe").getByText("Very festive")).toBeVisible();
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);

  await button("Make a preview link").click();
  const token = new URL(await app.getByRole("link", { name: "Open preview" }).getAttribute("href")).search;
  const store = await openPage();
  await store.goto(`${shop.origin}/${token}`);
  const bar = store.getByRole("complementary", { name: "Preview" });
  await see(bar).toContainText("Preview of “Change to Shipping notice”");
  await store.locator('a[href="/products/green-tea"]').first().click();
  await see(store.getByText("Very festive")).toBeVisible();
  expect(await store.evaluate(() => JSON.stringify(localStorage))).not.toContain("festive");
  await bar.getByRole("link", { name: "Leave the preview" }).click();
  await see(store.locator("global-fields-block").getByText("Organic").first()).toBeVisible();
  await see(bar).toBeHidden();

  const confirm = async (name) => {
    await button(name).click();
    await app.getByRole("dialog").getByRole("button", { name, exact: true }).click();
  };
  await confirm("Start now");
  await see(button("End now").first()).toBeVisible();
  expect(await served()).toBe("Order by the 18th");
  await goTo("/app/globals/shipping_notice");
  await see(app.getByText("Some of this is from the schedule “Change to Shipping notice”")).toBeVisible();
  await goTo("/app/schedules");
  await confirm("End now");
  await see(app.getByRole("list", { name: "Over" })).toContainText("Ended");
  expect(await served()).toBe("Free shipping over $50");
});
