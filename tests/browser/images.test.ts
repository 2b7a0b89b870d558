import { expect, test } from "vitest";
import { seriousViolations } from "../support/accessibility";
import { see, useBrowser } from "../support/browser";
import { png, uploadPng } from "../support/images";
import { define, field, saved, setValue } from "../support/merchant";
import { newShop } from "../support/test-shop";

const { openAdmin, openPage, expectConsoleError } = useBrowser();

test("a merchant chooses a service and a focal point, and only shoppers ask the service for images", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, field("banner", { type: "media", rules: { crop: "1:1" } })));
  saved(await setValue(shop, "banner", [await uploadPng(shop, "photo.png", 400, 200)]));
  await shop.addBlock("index", "global", { global_name: "banner", in_html: "false" });
  const asked: string[] = [];
  const standIn = (page) =>
    page.route("https://tea.imgix.net/**", (route) => {
      asked.push(route.request().url());
      return route.fulfill({ contentType: "image/png", body: png(200, 200) });
    });

  const { page, app, button, routeTo, saveBar } = await openAdmin(shop, "/app/settings");
  await standIn(page);
  const dialog = app.getByRole("dialog");
  const save = () => dialog.getByRole("button", { name: "Save" }).click();
  await button("Choose service").click();
  await dialog.getByLabel("Service", { exact: true }).selectOption("imgix");
  expectConsoleError(/422.*set-image-service/);
  await save();
  await see(dialog.getByText("Enter your source's domain")).toBeVisible();
  await dialog.getByLabel("imgix domain").fill("tea.imgix.net");
  await see(dialog.getByText(/^https:\/\/tea\.imgix\.net\/.*photo\.png\?w=400/)).toBeVisible();
  await save();
  await see(app.getByText("through imgix (tea.imgix.net)")).toBeVisible();

  await routeTo("/app/globals/banner");
  await button("Set focal point of photo.png").click();
  const picture = button("Focal point");
  await picture.click({ trial: true });
  const { width, height } = await picture.boundingBox();
  await picture.click({ position: { x: width * 0.75, y: height / 2 } });
  await picture.press("ArrowRight");
  await picture.press("Enter");
  await see(dialog.getByRole("status")).toContainText("80% from the left, 50% from the top");
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
  await save();
  await see(button("Change focal point of photo.png")).toBeVisible();
  await see(saveBar).toBeHidden();
  await see(app.frameLocator("iframe").locator("img")).toHaveAttribute("src", /cdn\.localhost.*crop_left=200/);
  expect(asked).toEqual([]);

  const storefront = await openPage();
  await standIn(storefront);
  await storefront.goto(shop.origin);
  const shown = storefront.locator("global-fields-block img");
  await shown.scrollIntoViewIfNeeded();
  await see.poll(() => asked).toEqual([expect.stringContaining("crop=focalpoint&fp-x=0.8&fp-y=0.5")]);
  expect(await shown.evaluate((image) => image.getAttributeNames().sort().join())).toBe(
    "alt,height,loading,sizes,src,srcset,width",
  );
});
