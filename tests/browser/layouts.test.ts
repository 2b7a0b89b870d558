import axe from "axe-core";
import { beforeAll, expect, test } from "vitest";
import { see, useBrowser } from "../support/browser";
import { GALLERY, shopWithGallery } from "../support/gallery";
import { redefine, saved } from "../support/merchant";
import { newShop } from "../support/test-shop";

const { openPage, openAdmin, expectConsoleError } = useBrowser();
let shop;
beforeAll(async () => {
  shop = await shopWithGallery();
});

async function openGallery(query = "", options = {}, prefix = "") {
  const page = await openPage(options);
  await page.goto(`${shop.origin}${prefix}/pages/about?${query}`);
  const block = (layout, more = {}) =>
    page
      .locator("global-fields-block")
      .nth(GALLERY.findIndex((one) => one.layout === layout && one.opens === more.opens));
  return { page, block };
}

const styleOf = (locator, name) => locator.evaluate((one, key) => getComputedStyle(one)[key], name);

async function violations(page) {
  await page.evaluate(axe.source);
  const found = await page.evaluate(() => window.axe.run(".blocks", { resultTypes: ["violations"] }));
  return found.violations.map(({ id, nodes }) => `${id} ${nodes[0].html}`);
}

test.each([
  ["horizon", "light", 1280, ""],
  ["horizon", "dark", 375, "/ar"],
  ["dawn", "light", 375, ""],
  ["dawn", "dark", 1280, "/ar"],
])(
  "like %s, %s, at %i px %s: every layout passes axe, fits, and takes the theme's looks",
  async (theme, scheme, width, prefix) => {
    const { page, block } = await openGallery(
      `theme=${theme}&scheme=${scheme}`,
      { viewport: { width, height: 800 } },
      prefix,
    );
    await see(page.locator(".gf-group")).toHaveCount(GALLERY.length);
    await block("badges").locator("li").last().focus();
    expect(await violations(page)).toEqual([]);
    expect(await page.locator("html").evaluate((root) => root.scrollWidth - root.clientWidth)).toBe(0);
    expect(await styleOf(page.locator(".gf-cards li").first(), "borderRadius")).toBe(theme === "dawn" ? "0px" : "10px");

    await block("plain", { opens: "popup" }).getByRole("button").first().click();
    const background = await styleOf(page.locator("body"), "backgroundColor");
    expect(await styleOf(page.getByRole("dialog"), "backgroundColor")).toBe(background);
    expect(await violations(page)).toEqual([]);
  },
);

test("in a theme without variables, a pop-up is dark where the text is light", async () => {
  const { page, block } = await openGallery();
  await page.addStyleTag({ content: ":root{--color-background:initial!important} body{color:#eee!important}" });
  await block("accordion", { opens: "drawer" }).getByRole("button").click();
  expect(await styleOf(page.getByRole("dialog"), "backgroundColor")).toMatch(/^oklch\(0\.2 /);
});

test.each([true, false])("the keyboard works every layout, with JavaScript: %s", async (javaScriptEnabled) => {
  const { page, block } = await openGallery("", { javaScriptEnabled });
  const description = block("badges").getByText("Contains no animal products.");
  await see(description).toBeHidden();
  await block("badges").locator("li").first().focus();
  await page.keyboard.press("Tab");
  await see(description).toBeVisible();

  await see(block("accordion").getByText("two working days")).toBeVisible();
  await block("accordion").locator("summary").nth(1).press("Enter");
  await see(block("accordion").getByText("30 days")).toBeVisible();

  const panels = block("tabs").locator(".gf-body:visible");
  await see(panels).toHaveText(["At 30 °C, with similar colors."]);
  await block("tabs").locator("summary").nth(2).press("Space");
  await see(panels).toHaveText(["Inside out."]);
  const tops = await Promise.all(
    [0, 2].map(async (at) => (await block("tabs").locator("summary").nth(at).boundingBox()).y),
  );
  expect(tops[0]).toBe(tops[1]);

  await block("plain").getByRole("switch", { name: "Show inches" }).press("Space");
  await see(block("plain").getByRole("row").nth(1)).toHaveText(/^S\s+36.2 in\s+26.8 in$/, { useInnerText: true });

  // A click on the unit that shows changes nothing.
  const centimetres = await block("plain").locator(".gf-units span").first().boundingBox();
  for (let clicks = 0; clicks < 2; clicks += 1) await page.mouse.click(centimetres.x + 10, centimetres.y + 10);
  await see(block("plain").getByRole("switch")).not.toBeChecked();

  const popup = block("plain", { opens: "popup" });
  if (javaScriptEnabled) await popup.getByRole("button", { name: "Size guides" }).press("Enter");
  await see(popup.getByRole("cell", { name: "92 cm" })).toBeVisible();
});

test("a badge's description shows on hover and on a tap, within the screen, and Escape puts it away", async () => {
  const { page, block } = await openGallery("", { hasTouch: true, viewport: { width: 375, height: 800 } });
  const description = block("badges").locator(".gf-body:visible");
  for (const badge of await block("badges").locator("li").all()) {
    await page.getByRole("heading", { level: 1 }).tap();
    await badge.tap();
    const { x, width } = await description.boundingBox();
    expect([x >= 0, x + width <= 375]).toEqual([true, true]);
  }
  await page.mouse.move(0, 0);
  await page.keyboard.press("Escape");
  await see(description).toHaveCount(0);
  await block("badges").getByText("Organic").hover();
  await see(description).toHaveText("Grown without synthetic pesticides.");
});

test("values say what they are, a range stays whole, and Arabic runs from the right under its own heading", async () => {
  const { page } = await openGallery("", { viewport: { width: 320, height: 800 } }, "/ar");
  const card = page.locator(".gf-cards li").last();
  await see(card).toHaveText("Large90–100Width: 10 cmColor: Grams: 1250.50");
  await see(card.getByRole("img", { name: "#b5533c" })).toBeVisible();

  const boxesOf = (locator, start = 0, end?) =>
    locator.evaluate(
      (one, [from, to]) => {
        const text = document.createTreeWalker(one, NodeFilter.SHOW_TEXT).nextNode();
        const range = document.createRange();
        range.setStart(text, from);
        range.setEnd(text, to ?? text.length);
        return [...range.getClientRects()].map(({ right, top }) => ({ right: Math.round(right), top }));
      },
      [start, end],
    );
  const question = page.getByText("DHL").first();
  const [[latin], [arabic]] = [await boxesOf(question, 0, 3), await boxesOf(question, 4, 8)];
  expect(latin.right).toBeGreaterThan(arabic.right);
  const [[heading], [number]] = await Promise.all(
    [page.getByRole("columnheader", { name: "الخصر" }), page.getByRole("cell", { name: "70", exact: true })].map(
      (cell) => boxesOf(cell.first()),
    ),
  );
  expect(Math.abs(heading.right - number.right)).toBeLessThan(2);
  expect(new Set((await boxesOf(page.getByRole("cell", { name: "90–100" }))).map(({ top }) => top)).size).toBe(1);

  // A table that is too wide keeps its first column in view, over the others.
  const size = page.getByRole("rowheader", { name: "Large" });
  const { x } = await size.boundingBox();
  expect(
    await page.getByRole("group", { name: "Tins" }).evaluate((frame) => ((frame.scrollLeft = -500), frame.scrollLeft)),
  ).toBeLessThan(-20);
  expect((await size.boundingBox()).x).toBeCloseTo(x, 0);
  await expect
    .poll(() => styleOf(size, "backgroundColor"))
    .toBe(await styleOf(page.locator("body"), "backgroundColor"));
});

test("a card's badge keeps its icon beside its text, whatever the theme says of its own list's items", async () => {
  const own = await newShop("demo");
  await own.addBlock("collection", "card", { _card: "1" });
  const page = await openPage();
  await page.goto(`${own.origin}/collections/teas`);
  const badge = page.locator("global-fields-card li").first();
  const [icon, title] = await Promise.all([".gf-icon", ".gf-title"].map((part) => badge.locator(part).boundingBox()));
  expect(icon.x + icon.width).toBeLessThan(title.x);
});

test("a block's settings and a theme's variables change its design", async () => {
  const own = await newShop("demo");
  const design = { background: "#102030", icon_size: "40", text_size: "20", spacing: "30", radius: "0", columns: "2" };
  await own.addBlock("page", "global", { global_name: "features", layout: "cards", alignment: "center", ...design });
  await own.addBlock("page", "global", { global_name: "features", layout: "badges", text_color: "#aa0000" });
  const white = { background: "#102030", text_color: "#ffffff" };
  await own.addBlock("page", "global", { global_name: "faq", layout: "accordion", ...white });
  const page = await openPage();
  await page.goto(`${own.origin}/pages/about`);
  expect(await styleOf(page.locator("summary").first(), "color")).toBe(await styleOf(page.locator("h1"), "color"));
  await page.addStyleTag({ content: "main{--gf-radius:3px;--gf-border-color:#00ff00}" });
  const [card, badge] = [".gf-cards li", ".gf-badges li"].map((selector) => page.locator(selector).first());
  const stylesOf = (locator, ...names) => Promise.all(names.map((name) => styleOf(locator, name)));
  expect(await stylesOf(card, "backgroundColor", "color", "fontSize", "borderRadius", "textAlign", "width")).toEqual([
    ...["rgb(16, 32, 48)", "oklch(1 0 0)", "20px", "0px", "center"],
    `${(720 - 30) / 2}px`,
  ]);
  expect(await styleOf(card.locator("img"), "width")).toBe("40px");
  expect(await stylesOf(badge, "color", "borderRadius", "borderColor")).toEqual([
    "rgb(170, 0, 0)",
    "3px",
    "rgb(0, 255, 0)",
  ]);
});

test("an FAQ's structured data is in the HTML, and a page with several blocks ends up with one", async () => {
  const own = await newShop("demo");
  const { value: rows } = await own.api("globals/faq");
  const hostile = '</script><b>"A" & B?';
  await own.request("globals/faq", {
    method: "PUT",
    headers: { "If-Match": "*" },
    body: JSON.stringify({ value: [{ ...rows[0], values: { ...rows[0].values, faq_question: hostile } }, rows[1]] }),
  });
  saved(await own.act("set-layout", { name: "faq", faq: true }));
  await own.addBlock("page", "global", { global_name: "faq", in_html: "true" });
  const questionsOn = async (page) =>
    (await page.locator('script[type="application/ld+json"]').allTextContents()).map((text) =>
      JSON.parse(text).mainEntity.map(({ name, acceptedAnswer }) => [name, acceptedAnswer.text]),
    );
  const expected = [
    [hostile, "<div>Orders leave within two working days.</div>"],
    ["Can I return an order?", "<div>Yes, unopened and within 30 days.</div>"],
  ];
  const plain = await openPage({ javaScriptEnabled: false });
  await plain.goto(`${own.origin}/pages/about`);
  expect(await questionsOn(plain)).toEqual([expected]);

  for (const in_html of ["true", "false"])
    await own.addBlock("page", "global", { global_name: "faq", in_html, layout: "tabs" });
  const page = await openPage();
  await page.goto(`${own.origin}/pages/about`);
  await see(page.locator("[data-faq]")).toHaveCount(3);
  await expect.poll(() => questionsOn(page)).toEqual([expected]);
});

test("a notice by country is previewed and switched on from its own page, and outlasts a new label and a translated path", async () => {
  const own = await newShop("empty");
  const { page, app, button, save } = await openAdmin(own, "/app", {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await button("Use template: Shipping notice by country").click();
  await app.getByLabel("Preview for shoppers in").selectOption("Canada");
  await see(app.frameLocator("iframe.block-frame").locator(".gf-group")).toHaveText("Free shipping to Canada over $75");
  await button("Copy block name").click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/^Shipping notice by country #\d{8}$/);
  await app.getByLabel("Layout").selectOption("Tabs");
  await button("Show in the announcement bar").click();
  await see(app.getByText("One step is left")).toBeVisible();
  await save();
  await app.getByRole("link", { name: "Switch the bar on in your theme" }).click();
  await page.getByLabel("App proxy path").fill("/applications/champs-globaux");
  expectConsoleError(/Failed to load resource.*champs-globaux/);
  await page.getByRole("button", { name: "Save", exact: true }).click();
  saved(await redefine(own, "shipping_by_country", () => ({ label: "Delivery" })));

  const bar = page.getByRole("complementary", { name: "Announcement" });
  await page.goto(own.origin);
  await see(bar).toHaveText("Free US shipping over $50");
  await page.getByLabel("Country").selectOption("Japan");
  await page.getByRole("button", { name: "Switch" }).click();
  await see(bar).toHaveText("We ship worldwide");

  // The next page holds the bar's space before it has the text.
  const { height } = await bar.boundingBox();
  await page.route("**/global-fields.js", (route) => route.fulfill({ contentType: "text/javascript", body: "" }));
  await page.goto(`${own.origin}/pages/about`);
  expect(await styleOf(page.locator("body"), "paddingTop")).toBe(`${height}px`);
});
