import { expect, test } from "vitest";
import { seriousViolations } from "../support/accessibility";
import { see, useBrowser } from "../support/browser";
import { newShop } from "../support/test-shop";

const { openAdmin } = useBrowser();

test("a merchant reviews values, chooses what is public, reads the account, replaces an image and copies the rest", async () => {
  const shop = await newShop("legacy");
  const { page, app, button, group, goTo, save } = await openAdmin(shop, "/app/adopt");
  await see(group("brand_story")).toContainText("We buy straight from the growers");
  await see(group("banner_image").locator("img")).toHaveCount(2);
  await see(group("download_file").getByRole("link", { name: "price-list.pdf" })).toBeVisible();
  const sectionCard = (name: string) => app.getByRole("region", { name: `Section ${name}` });
  await button("Make all public").click();
  await sectionCard("faq").getByRole("button", { name: "Private" }).click();
  await group("quote_author").getByText("Keep this field private").click();
  await see(sectionCard("quote")).toContainText("Public, except for Author.");
  await see(app.getByText("3 of 16 fields will be private")).toBeVisible();
  await button("Adopt").click();

  await see(app.getByText("Keep Accentuate installed for now")).toBeVisible();
  await see(app.getByRole("list", { name: "Not edited here" })).toContainText("accentuate.opening_hours");
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
  const { sections } = await shop.proxy();
  expect([sections.faq, Object.keys(sections.quote[0].values)]).toEqual([undefined, ["quote"]]);

  await goTo("/app/globals/quote/definition");
  await button("Advanced").first().click();
  await see(app.getByLabel("Sticky references")).toBeDisabled();
  await button("Make all fields public").click();
  await save();
  expect((await shop.proxy()).sections.quote[0].values.quote_author).toBe("Mina");

  await goTo("/app/globals/banner");
  await button("Select from Files").first().click();
  await app.getByRole("dialog").getByText("vegan.svg").click();
  await app.getByRole("dialog").getByRole("button", { name: "Done" }).click();
  await save();

  await goTo("/app");
  await app.getByRole("link", { name: "See what still needs Accentuate" }).click();
  await button("Copy images to Shopify").click();
  await see(app.getByRole("dialog")).toContainText("will stop having an effect");
  await button("Copy images").click();
  await see(app.getByText("Copied 5 of 5 files")).toBeVisible();
  await see(button("Undo")).toBeVisible();

  for (const name of ["banner", "download"])
    await shop.addBlock("index", "global", { global_name: name, layout: "cards" });
  await page.goto(`${shop.origin}/pages/about`);
  const image = page.locator(".page > img").first();
  await see(image).toHaveAttribute("src", /vegan\.svg.*&c_options=w_200$/);
  await see(image).toHaveJSProperty("naturalWidth", 96);
  await page.goto(shop.origin);
  await see(page.locator(".gf-cards li")).toHaveText(["Milled since 1921", "Visit the tea room", /Our price list/]);
  await see(page.locator(".gf-cards img")).toHaveCount(2);
  await see(page.locator(".gf-cards").last().getByRole("link")).toHaveAttribute("href", /price-list\.pdf/);
});
