import { expect, test } from "vitest";
import { seriousViolations } from "../support/accessibility";
import { see, useBrowser } from "../support/browser";
import { PLUS, putField, putValues } from "../support/fields";
import { newShop } from "../support/test-shop";

const { openAdmin, expectConsoleError } = useBrowser();

test("a merchant reviews values, chooses what is public, reads the account, replaces an image and copies the rest", async () => {
  const shop = await newShop("legacy", PLUS);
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
  await button(/^Products \(/).click();
  await see(group("accentuate.brew_minutes")).toContainText("Draft teapot has “to taste”");
  await see(group("accentuate.subtitle")).toContainText("On 2 products");
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
  await button(/^Adopt the \d+ that look right$/).click();

  await see(app.getByText("Keep Accentuate installed for now")).toBeVisible();
  await see(app.getByRole("list", { name: "Not edited here" })).toContainText("accentuate.brew_minutes");
  const addTheme = (buffer: Buffer) =>
    app.locator("input[type=file]").setInputFiles({ name: "theme.zip", mimeType: "application/zip", buffer });
  const zip = Buffer.from(await (await shop.sandbox("/sandbox/legacy-theme.zip")).arrayBuffer());
  expectConsoleError(/theme-check/);
  await addTheme(zip.subarray(0, 500));
  await see(app.getByText("The zip is damaged or cut short.")).toBeVisible();
  await addTheme(zip);
  await see(app.getByRole("list", { name: "Fields that aren't edited here yet" })).toContainText(
    /accentuate\.brew_minutes\s+templates\/product\.liquid, line \d+/,
  );
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
  const { sections } = await shop.proxy();
  expect([sections.faq, Object.keys(sections.quote[0].values)]).toEqual([undefined, ["quote"]]);

  await goTo(`/app/owners/product/${(await shop.idOf("earl-grey")).split("/").at(-1)}`);
  await app.getByLabel("Search fields").fill("subt");
  await see(app.getByLabel("Subtitle")).toHaveValue("With real bergamot");
  await see(app.getByLabel("Announcement")).toBeHidden();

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
  await see(app.getByText(/^Copied (\d+) of \1 files/)).toBeVisible();
  await see(app.getByRole("row", { name: /Gallery/ })).toContainText("In Shopify's Files: tin-260.svg, tin-40.svg");
  await see(app.getByRole("row", { name: /Step title/ })).toBeHidden();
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

test("a merchant gives each vendor its row, adds the row that a new vendor lacks, and narrows the rule by a product field", async () => {
  const shop = await newShop("empty", PLUS);
  await putField(shop, "custom.material", { label: "Material", type: "text" });
  await putValues(shop, "product/plain-mug", { "custom.material": "Clay" });
  const { page, app, button, goTo } = await openAdmin(shop, "/app");
  await button("Use template: Brand story for each vendor").click();
  await see(app.getByText("Every vendor has a row, and every row has a vendor.")).toBeVisible();

  await shop.updateProduct("green-tea", { vendor: "O’Neill" });
  await goTo("/app/globals/brands");
  await see(app.getByRole("list", { name: "1 vendor has no row" })).toHaveText("O’Neill");
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
  await button("Add a row for it").click();
  await see(app.getByText("Every vendor has a row, and every row has a vendor.")).toBeVisible();
  const brandsOf = async (handle: string) =>
    Object.values((await shop.proxy(`/references?product=${handle}`)).product[handle])
      .flat()
      .map(({ values }) => values.brand_name);
  await expect.poll(() => brandsOf("green-tea"), { timeout: 15_000 }).toEqual(["O’Neill"]);

  await see(app.getByText("3 rows have only the vendor filled in.")).toBeVisible();
  await see(app.getByRole("group", { name: "Brands #3" }).getByRole("link", { name: "On 1 product" })).toBeVisible();

  await button("Change").click();
  await see(app.getByLabel("Each product gets")).toHaveValue("vendor");
  await button("Add condition").click();
  await app.getByLabel("Condition 1 goes by").selectOption("Product field");
  await app.getByLabel("Field of condition 1").click();
  await app.getByRole("option", { name: "Material" }).click();
  await app.getByLabel("Value of condition 1").fill("clay");
  await see(app.getByText("Matches 1 product: Plain mug.")).toBeVisible();
  await button("Save rule").click();
  await button("Change rule").click();
  await expect.poll(() => brandsOf("green-tea"), { timeout: 15_000 }).toEqual([]);
  expect(await brandsOf("plain-mug")).toEqual(["Harbour Pottery"]);
});
