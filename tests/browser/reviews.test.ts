import { expect, test } from "vitest";
import { see, useBrowser } from "../support/browser";
import { rateAsAnotherApp, ratingOf } from "../support/reviews";
import { newShop } from "../support/test-shop";

const { openAdmin } = useBrowser();

test("a merchant imports reviews, and is asked before another app's rating is replaced", async () => {
  const shop = await newShop("demo");
  await rateAsAnotherApp(shop, "green-tea", 4.8, 120);
  const { app, button } = await openAdmin(shop, "/app/transfer");
  await see(app.getByText("Import the file that your review app exports.")).toBeVisible();
  const sheet =
    "product_handle,state,rating,author,created_at\ngreen-tea,published,4,Ann,2026-03-01\nplain-mug,published,5,Bo,2026-03-02";
  await app
    .locator("input[type=file]")
    .setInputFiles({ name: "reviews.csv", mimeType: "text/csv", buffer: Buffer.from(sheet) });
  await button("Preview import").click();
  await button("Import 2 reviews").click();
  await see(app.getByText("2 published reviews of 2 products.")).toBeVisible();
  expect([await ratingOf(shop), await ratingOf(shop, "plain-mug")]).toEqual(["4.8 of 120", "5 of 1"]);

  await button("Compare and take over").click();
  await see(app.getByText("4.8 stars, 120 reviews")).toBeVisible();
  await button("Take over").click();
  await expect.poll(() => ratingOf(shop)).toBe("4 of 1");
  await see(button("Compare and take over")).toBeHidden();
});
