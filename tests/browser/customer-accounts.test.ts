import { expect, test } from "vitest";
import { see, useBrowser } from "../support/browser";
import { putCustomerField, signIn } from "../support/customers";
import { PLUS, putValues, valuesOf } from "../support/fields";
import { done } from "../support/own-fields";
import { newShop } from "../support/test-shop";

const { openAdmin } = useBrowser();

test("a merchant opens a field to customers, and a customer changes it on the profile page", async () => {
  const shop = await newShop("empty", PLUS);
  await shop.control("scopes", { grant: ["write_customers"] });
  const customer = await signIn(shop);
  done(await putCustomerField(shop, "custom.nickname"));
  done(await putValues(shop, customer.path, { "custom.nickname": "Sam" }));

  const { page, app, button, pressSave, saveBar } = await openAdmin(shop, "/app/fields/customer/custom.nickname");
  await app.getByText("Editable by the customer").click();
  await pressSave();
  await page.locator("#consent").getByRole("button", { name: "Update" }).click();
  await see(app.getByText("already has a value on 1 customer")).toBeVisible();
  await button("Show to customers").click();
  await see(saveBar).toBeHidden();

  await page.goto(`${shop.origin}/account/profile`);
  const block = page.frameLocator("iframe");
  await see(block.getByLabel("nickname")).toHaveValue("Sam");
  await block.getByLabel("nickname").fill("Sammy");
  await block.getByRole("button", { name: "Save" }).click();
  await see(block.getByText("Your details are saved.")).toBeVisible();
  expect(await valuesOf(shop, customer.path)).toEqual({ "custom.nickname": "Sammy" });
});
