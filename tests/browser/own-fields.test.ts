import { expect, test } from "vitest";
import { see, useBrowser } from "../support/browser";
import { putField, putValues, STEPS } from "../support/fields";
import { saved } from "../support/merchant";
import { done } from "../support/own-fields";
import { newShop } from "../support/test-shop";
import { codeForField } from "../support/theme-code";

const { openPage, expectConsoleError } = useBrowser();

test("the script fills in what Liquid can't print, follows the variant, and serves a theme's own code", async () => {
  const shop = await newShop("empty");
  // It takes the least of the rate limit.
  saved(await shop.act("set-syntax", { value: "accentuate" }));
  const variant = (await shop.firstId("productVariants", "250")).split("/").at(-1);
  done(await putField(shop, "custom.fabric", { label: "Fabric" }));
  done(await putField(shop, "custom.story", { label: "Story", type: "markdown" }));
  done(await putField(shop, "custom.steps", STEPS));
  done(await putField(shop, "custom.fabric", { label: "Fabric" }, "variant"));
  const steps = [{ values: { step_title: "<Boil>", step_minutes: 3 } }];
  done(await putValues(shop, "green-tea", { "custom.fabric": "Wool", "custom.steps": steps }));
  done(await putValues(shop, "earl-grey", { "custom.fabric": "Felt", "custom.story": { markdown: "**Bold**" } }));
  done(await putValues(shop, `variant/${variant}`, { "custom.fabric": "Silk" }));
  await shop.addBlock("product", "references", { in_html: "true" });
  await shop.proxy(`/values?product=green-tea,earl-grey&variant=${variant}`);

  const page = await openPage();
  const requests = [];
  page.on("request", (request) => request.url().includes("values") && requests.push(request.url()));
  const values = page.locator("dd");
  await page.goto(`${shop.origin}/products/green-tea`, { waitUntil: "networkidle" });
  await see(values).toHaveText(["Wool"]);
  expect(requests).toEqual([]);
  await page.getByLabel("Size").selectOption("250 g");
  await see(values).toHaveText(["Silk"]);
  await see(page.getByRole("row")).toHaveText(["TitleMinutes", "<Boil>3"]);

  const codes = [await codeForField(shop, "custom.fabric", "variant"), await codeForField(shop, "custom.steps")];
  const pasted = await shop.liquid(codes.map(({ script }) => script).join(""), "green-tea");
  await page.evaluate((html) => {
    const holder = document.body.appendChild(Object.assign(document.createElement("div"), { id: "pasted" }));
    holder.append(document.createRange().createContextualFragment(html));
  }, pasted);
  await see(page.locator("#pasted .gf-value")).toHaveText(["Wool", "<Boil>", "3"]);

  // What was printed stays while the rest can't be loaded.
  expectConsoleError(/Failed to load/);
  await page.route(/\/values\?/, (route) => route.abort());
  await page.goto(`${shop.origin}/products/earl-grey`, { waitUntil: "networkidle" });
  await see(values).toHaveText(["Felt"]);
  await page.unrouteAll();

  for (const reference_field of ["Story", "custom.fabric"])
    await shop.addBlock("product", "references", { in_html: "false", reference_field });
  await page.reload();
  await see(values).toHaveText(["Felt", "Bold", "Bold", "Felt"]);
  await see(page.locator("dd strong")).toHaveCount(2);
});
