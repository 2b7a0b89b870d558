import { expect, test } from "vitest";
import { seriousViolations } from "../support/accessibility";
import { see, useBrowser } from "../support/browser";
import { examplesFor, fillWithEveryType, isShown } from "../support/examples";
import { define, defineReferenceField, field, redefine, saved, section, setValue } from "../support/merchant";
import { newShop } from "../support/test-shop";

const { openAdmin, openPage } = useBrowser();

async function openField(type: string, rules = {}) {
  const shop = await newShop("empty");
  saved(await define(shop, field("value", { type, label: "Value", rules })));
  const admin = await openAdmin(shop, "/app/globals/value");
  return { shop, ...admin, served: async () => (await shop.proxy()).fields.value };
}

function paste(target, contents: Record<string, string>) {
  return target.evaluate((element, entries) => {
    const clipboardData = new DataTransfer();
    for (const [type, text] of entries) clipboardData.setData(type, text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, Object.entries(contents));
}

test("every type opens unchanged in the admin and renders in a block, and none runs script", async () => {
  const shop = await newShop("empty");
  const sections = await fillWithEveryType(shop);
  for (const name of sections) await shop.addBlock("index", "global", { global_name: name });
  const { page, app, saveBar, goTo } = await openAdmin(shop);
  for (const name of sections) {
    await goTo(`/app/globals/${name}`);
    await see(app.locator(".tiptap, .grid").first()).toBeVisible();
    expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
    await see(saveBar).toBeHidden();
  }

  const storefront = await openPage();
  await storefront.goto(shop.origin);
  for (const [type, { shows, markup = "" }] of Object.entries(await examplesFor(shop))) {
    if (!isShown(type)) continue;
    const shown = storefront.locator(`.gf-value[data-type=${type}]`);
    for (const text of shows)
      await (type === "color"
        ? see(shown.getByRole("img")).toHaveAccessibleName(text)
        : see(shown).toContainText(text));
    expect([type, await shown.innerHTML()]).toEqual([type, expect.stringContaining(markup)]);
  }
  await see(storefront.locator("global-fields-block :is([onerror], script, [href^=javascript])")).toHaveCount(0);
  expect(await seriousViolations(storefront.mainFrame())).toEqual([]);
});

test("rich text is written with the toolbar, repairs a paste and says what it dropped, and is restored by discard", async () => {
  const { page, app, button, save, saveBar, served } = await openField("rich_text");
  const editor = app.getByRole("textbox", { name: "Value" });
  await editor.click();
  await page.keyboard.type("Plain ");
  await button("Bold").click();
  await see(editor).toBeFocused();
  await page.keyboard.type("bold");
  await page.keyboard.press("Enter");
  await paste(editor, {
    "text/html": '<div>loose<img src=x onerror="console.error(1)"></div><ul><li>a<li><a href="/b">b</a></ul>',
  });
  await see(app.getByText("Left out: images.")).toBeVisible();
  await save();
  expect(await served()).toEqual({
    html: '<p>Plain <strong>bold</strong></p><p>loose</p><ul><li>a</li><li><a href="/b">b</a></li></ul>',
  });

  await editor.press("ControlOrMeta+a");
  await button("Link").click();
  await app.getByLabel("Link to").fill("javascript:alert(1)");
  await button("Apply").click();
  await see(app.getByText("Enter an address such as")).toBeVisible();
  await app.getByLabel("Link to").fill("example.com");
  await button("Apply").click();
  await see(editor.locator('a[href="https://example.com"]').first()).toBeVisible();
  await saveBar.getByRole("button", { name: "Discard" }).click();
  await see(editor.locator("a")).toHaveText(["b"]);
  await see(saveBar).toBeHidden();

  await editor.press("ControlOrMeta+a");
  await paste(editor, { "text/plain": "### Care\n\n- **Wash** ~~hot~~\n- 5 * 3" });
  await see(app.getByText("Left out: the strikethrough on “hot”.")).toBeVisible();
  await see(editor.locator("h3, li strong, li + li")).toHaveText(["Care", "Wash", "5 * 3"]);
});

test("a paste into Markdown or HTML keeps its formatting, and what is left out is said before the save", async () => {
  const clipboard = { "text/plain": "Serve hot", "text/html": "<p class=MsoNormal>Serve <b>hot</b><o:p></o:p></p>" };
  const { shop, app, goTo, save, served } = await openField("markdown");
  const box = app.getByRole("textbox", { name: "Value" });
  await box.focus();
  await paste(box, clipboard);
  await see(box).toHaveValue("Serve **hot**");
  await save();

  saved(await redefine(shop, "value", () => ({ type: "html" }), {}));
  await goTo("/app/globals/value");
  await box.fill('<p color="red">Tea</p>');
  await see(app.getByText("Left out for shoppers: the color attribute.")).toBeVisible();
  await paste(box, clipboard);
  await see(box).toHaveValue(/Serve/);
  await save();
  expect(await served()).toEqual({ html: "<p>Tea</p><p>Serve <strong>hot</strong></p>" });
});

test("a table takes a paste from a spreadsheet, and refuses one that is too large", async () => {
  const { app, button, save, served } = await openField("table");
  await paste(app.getByLabel("Heading, column 1"), { "text/plain": "a\tb\n".repeat(300) });
  await see(app.getByText("Nothing was pasted")).toBeVisible();
  await paste(app.getByLabel("Heading, column 1"), { "text/plain": "### Chart\n| **a** | b |\n|--|--|\n| 1 | 2 |" });
  await see(app.getByText("Left out: the surrounding text “Chart”.")).toBeVisible();
  await see(app.getByLabel("Heading, column 1")).toHaveValue("a");
  await paste(app.getByLabel("Heading, column 1"), { "text/plain": "Size\tChest\tNote\r\nS\t92\t\r\nM\t100\t\r\n" });
  await button("Remove column 3").click();
  await button("Add table row").click();
  await app.getByLabel("Row 3, column 1").fill("L");
  await paste(app.getByLabel("Row 3, column 1"), { "text/plain": "2", "text/html": "<sup>2</sup>" });
  await save();
  expect(await served()).toEqual({
    header: ["Size", "Chest"],
    rows: [
      ["S", "92"],
      ["M", "100"],
      ["L²", ""],
    ],
  });
});

test("an image is uploaded with its progress shown, and served cropped with its alt text", async () => {
  const { page, app, save, served } = await openField("media", { crop: "1:1" });
  const upload = (name: string, buffer: Buffer) =>
    app.locator("input[type=file]").setInputFiles({ name, mimeType: "image/png", buffer });
  await upload("photo.png", await page.screenshot({ scale: "css", clip: { x: 0, y: 0, width: 400, height: 200 } }));
  await see(app.getByText("Shopify is processing")).toBeVisible();
  await app.getByLabel("Alt text").fill("A window");
  await save();
  const image = await served();
  expect(image).toMatchObject({
    alt: "A window",
    width: 200,
    height: 200,
    srcset: expect.stringMatching(/ 160w, \S+ 200w$/),
  });
  const size = await page.evaluate(async (src) => {
    const element = Object.assign(new Image(), { src });
    await element.decode();
    return [element.naturalWidth, element.naturalHeight];
  }, image.url);
  expect(size).toEqual([200, 200]);
});

test("a picker searches, forgets nothing on cancel, and a hidden target is flagged", async () => {
  const { app, button, save, saveBar, served } = await openField("product", { multiple: true });
  const dialog = app.getByRole("dialog");
  await button("Select product").click();
  await dialog.getByText("Draft teapot").click();
  await dialog.getByLabel("Search").fill("earl");
  await see(dialog.getByRole("checkbox")).toHaveCount(2);
  await dialog.getByText("earl-grey-decaf").click();
  await button("Done").click();
  await see(app.getByText("Draft: hidden from shoppers")).toBeVisible();
  await save();
  await button("Add product").click();
  await see(dialog.getByRole("checkbox", { checked: true })).toHaveCount(2);
  await dialog.getByText("Plain mug").click();
  await button("Cancel").click();
  await see(saveBar).toBeHidden();
  expect(await served()).toMatchObject([{ handle: "earl-grey-decaf" }]);
});

test("the small inputs save what was typed, and Shopify's normalising leaves the form clean", async () => {
  const shop = await newShop("empty");
  const types = ["tags", "weight", "money", "rating", "date_time", "link", "json", "markdown"];
  saved(
    await define(
      shop,
      section(
        "all",
        types.map((type) => field(`a_${type}`, { type, label: `My ${type}` })),
        { repeatable: false },
      ),
    ),
  );
  const { app, button, save } = await openAdmin(shop, "/app/globals/all", { timezoneId: "Asia/Tokyo" });
  const input = (type: string) => app.getByLabel(`My ${type}`, { exact: true });
  await app.getByRole("textbox", { name: "My tags" }).pressSequentially("one, two\nno enter");
  await app.getByLabel("Unit of My weight").selectOption("kg");
  await input("weight").fill("25");
  await app.getByRole("textbox", { name: "My money" }).fill("5.5");
  await app.getByRole("textbox", { name: "My rating" }).fill("4");
  await input("date_time").fill("2026-07-01T09:30");
  await app.getByLabel("Link text").fill("Docs");
  await app.getByLabel("Address").fill("/pages/docs");
  await input("json").fill('{"a" 1}');
  await see(app.getByLabel("Address")).toHaveValue(`${shop.origin}/pages/docs`);
  await input("markdown").fill("# Hi <script>console.error(1)</script>");
  await see(app.getByText("Line 1, column 6: colon expected.")).toBeVisible();
  await input("json").fill('{"a":1}');
  await button("Preview").click();
  await see(app.frameLocator(".markup-preview").getByRole("heading")).toHaveText("Hi");
  await see(app.getByText("Left out for shoppers: <script>")).toBeVisible();
  await save();
  await see(input("date_time")).toHaveValue("2026-07-01T09:30");
  expect((await shop.proxy()).sections.all[0].values).toMatchObject({
    a_tags: ["one", "two", "no enter"],
    a_weight: { value: 25, unit: "kilograms" },
    a_money: { amount: "5.50" },
    a_rating: { value: 4 },
    a_date_time: "2026-07-01T13:30:00Z",
    a_link: { text: "Docs" },
    a_json: { a: 1 },
  });
});

test("heavy editors are fetched only where they are used", async () => {
  const { page, app, goTo } = await openAdmin(await newShop("demo"), "/app", {});
  const scripts = [];
  page.on("request", (request) => scripts.push(request.url()));
  const heavy = () => scripts.flatMap((url) => /assets\/(editor)-[\w-]{8}\.js/.exec(url)?.[1] ?? []);
  await goTo("/app/globals/features");
  expect(heavy()).toEqual([]);
  await goTo("/app/globals/brand_story");
  await see(app.getByText("straight from the growers")).toBeVisible();
  expect(heavy()).toEqual(["editor"]);
});

test("countries are found by name, kept when the mode changes, and cleared by Everywhere", async () => {
  const { page, app, button, save, served } = await openField("countries");
  const mode = app.getByLabel("Where it shows");
  await mode.selectOption("Only in");
  for (const typed of ["canad", "uk", "germany"]) {
    await app.getByRole("combobox", { name: "Add a country" }).fill(typed);
    await page.keyboard.press("Enter");
  }
  await button("Remove Germany").click();
  await mode.selectOption("Everywhere except");
  expect(await seriousViolations(page.frame("app-iframe"))).toEqual([]);
  await save();
  expect(await served()).toEqual({ except: ["CA", "GB"] });
  await mode.selectOption("Everywhere");
  await save();
  expect(await served()).toBeNull();
});

test("blocks show the page's language", async () => {
  const shop = await newShop("empty");
  saved(await define(shop, field("greeting", { type: "multi_language" })));
  saved(await setValue(shop, "greeting", { en: "Hello", fr: "Bonjour" }));
  await shop.addBlock("index", "global", { global_name: "greeting" });
  const page = await openPage();
  for (const [path, text] of Object.entries({ "/fr": "Bonjour", "/de": "Hello" })) {
    await page.goto(shop.origin + path);
    await see(page.locator("global-fields-block")).toHaveText(text);
  }
});

test("access to customers and orders is asked for when it is first needed", async () => {
  const { page, app, button, pressSave } = await openAdmin(await newShop("demo"), "/app/reference-fields/product");
  const allow = () =>
    page.getByRole("dialog", { name: "needs more access" }).getByRole("button", { name: "Update" }).click();
  await app.getByLabel("Add it to").selectOption("Customers");
  await app.getByLabel("Label").fill("Perks");
  await pressSave();
  await allow();
  await see(app.getByRole("link", { name: "Sample Customer" })).toBeVisible();
  await app.getByRole("link", { name: "Orders" }).click();
  await button("Allow access").click();
  await allow();
  await see(app.getByRole("link", { name: "#1001" })).toBeVisible();
});

test("an “applies to” rule hides a field where it doesn't belong", async () => {
  const shop = await newShop("empty");
  saved(await defineReferenceField(shop, {}));
  const { app, button, save, navigate } = await openAdmin(shop, "/app/reference-fields/product/custom.picks");
  await button("Add condition").click();
  await app.getByLabel("Condition 1 goes by").selectOption("Collection");
  await button("Select a collection").click();
  await app.getByRole("dialog").getByText("Teas", { exact: true }).click();
  await button("Done").click();
  await save();
  await navigate("Products");
  await app.getByRole("link", { name: "Plain mug" }).click();
  await see(app.getByText("No shared content is added here yet")).toBeVisible();
  await app.getByRole("link", { name: "For developers" }).click();
  await see(app.getByText("No metafields")).toBeVisible();
});
