import { expect, test } from "vitest";
import { seriousViolations } from "../support/accessibility";
import { see, useBrowser } from "../support/browser";
import { putGlobal } from "../support/merchant";
import { newShop } from "../support/test-shop";
import { setLanguages, translate } from "../support/translations";

const { openAdmin, openPage } = useBrowser();

test("a merchant translates beside the original, sees what is outdated, and shoppers get it in its direction", async () => {
  const shop = await newShop("demo");
  await setLanguages(shop, "en", "fr", "ar");
  await translate(shop, "shipping_notice", "Livraison offerte");
  await putGlobal(shop, "shipping_notice", "Free shipping over $60");
  const { page, app, button, group, goTo, save } = await openAdmin(shop, "/app/globals/features");
  await app.getByLabel("Language").selectOption("ar");
  const title = group("Organic · Title");
  await see(title).toContainText("Not translated");
  await title.getByRole("textbox").fill("عضوي");
  await see(title.getByRole("textbox")).toHaveCSS("direction", "rtl");
  await see(app.frameLocator("iframe").getByText("عضوي")).toBeVisible();
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
  await save();

  await goTo("/app/globals");
  await button(/^fr: 1 of \d+ translated, 1 outdated/).click();
  await app.getByRole("link", { name: /^Shipping notice in fr/ }).click();
  await see(group("Shipping notice")).toContainText("Free shipping over $60");
  await button("Mark as up to date").click();
  await save();
  await see(app.getByText("1 of 1 translated", { exact: true })).toBeVisible();

  await translate(shop, "care_tips", ["جاف"], { locale: "ar", labels: { fields: { care_tips: "نصائح" } } });
  await shop.addBlock("product", "global", { global_name: "Care tips" });
  const store = await openPage();
  await store.goto(`${shop.origin}/ar/products/green-tea`);
  await see(store.locator("global-fields-block", { hasText: "عضوي" })).toHaveCSS("direction", "rtl");
  await see(store.locator("global-fields-block", { hasText: "جاف" })).toContainText("Keep cool");
});
