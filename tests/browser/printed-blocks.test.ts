import { expect, test } from "vitest";
import { LAYOUTS, MARKUP, printedBlocks, shopWithEveryForm, shownText } from "../support/blocks";
import { see, useBrowser } from "../support/browser";
import {
  define,
  defineReferenceField,
  FAIR_TRADE,
  field,
  openValues,
  ORGANIC,
  point,
  saved,
  section,
  setRows,
  withCell,
} from "../support/merchant";
import { asParsed } from "../support/own-fields";
import { newShop } from "../support/test-shop";

const { openPage } = useBrowser();
const SIZES = { header: ["Size", "Chest"], rows: [["M", "96 cm"]] };

async function open(shop, path = "/products/green-tea", options = {}) {
  await shop.proxy("/references?product=green-tea");
  const page = await openPage(options);
  await page.goto(shop.origin + path);
  return page;
}

test("the server and the script give the same markup for every type, layout and form of reference", async () => {
  const { shop } = await shopWithEveryForm();

  for (const prefix of ["", "/fr"]) {
    const path = `${prefix}/products/green-tea`;
    const printed = (await printedBlocks(shop, path)).slice(2, 2 + LAYOUTS.length).map(({ innerHTML }) => innerHTML);
    const page = await openPage({ timezoneId: "America/New_York" });
    await page.route(/\.(png|svg|jpg)|youtube|example/, (route) => route.fulfill({ body: "" }));
    await page.goto(shop.origin + path);
    await see(page.locator("[data-loading]")).toHaveCount(0);
    const filled = await page
      .locator("global-fields-block")
      .evaluateAll((blocks) => blocks.map(({ innerHTML }) => innerHTML));
    // Node and the browser may differ in the kind of space before AM and PM, and in how they spell attributes.
    const spaced = (all) => all.map((html) => asParsed(html).split(/(?=<div)/));

    expect(spaced(filled.slice(2 + LAYOUTS.length))).toEqual(spaced(printed));
    expect(new Set(printed[5].match(/(?<=data-type=")\w+/g)).size).toBeGreaterThanOrEqual(34);
    await see(page.locator("global-fields-block").nth(3).locator(".gf-title").first()).toHaveText(MARKUP);
  }
});

test("with its defaults the block shows everything once, each in its layout, and a label narrows it down", async () => {
  const shop = await newShop("empty");
  const text = (name) => field(name, { type: "multiline" });
  saved(await define(shop, section("perks", [field("perk")], { label: "Our perks" })));
  saved(await define(shop, section("help", [field("question"), text("answer")])));
  saved(
    await define(
      shop,
      section("size_guides", [field("fit"), field("sizes", { type: "table" })], { label: "Size guides" }),
    ),
  );
  saved(await setRows(shop, "perks", [{ perk: "Free returns" }, { perk: "Handmade" }]));
  saved(await setRows(shop, "help", [{ question: "Why?", answer: "Because." }]));
  saved(await setRows(shop, "size_guides", [{ fit: "Shirts", sizes: SIZES }]));
  for (const name of ["top", "rest"]) saved(await defineReferenceField(shop, { name, label: `The ${name}` }));
  const [top, rest] = [
    [{ section: "perks", key: "row00001" }],
    ["perks", "help", "size_guides"].map((name) => ({ section: name })),
  ];
  saved(await point(shop, "green-tea", { "custom.top": top, "custom.rest": rest }));
  for (const in_html of ["true", "false"])
    for (const settings of [{}, { reference_field: "size Guides", layout: "table" }, { reference_field: "The top" }])
      await shop.addBlock("product", "references", { ...settings, in_html });

  const page = await open(shop);
  const texts = [
    /^Our perksHandmadeFree returnshelpWhy\?Because.Size guidesShirts/,
    "ShirtsSizeChestM96 cm",
    "Handmade",
  ];
  await see(page.locator("global-fields-block")).toHaveText([...texts, ...texts]);
  await see(page.locator(".gf-badges .gf-title")).toHaveCount(6);
  await see(page.locator("details")).toHaveCount(2);
  await see(page.locator("table")).toHaveCount(4);

  saved(await shop.act("set-layout", { name: "size_guides", layout: null, dialog: true }));
  await page.reload();
  await page.getByRole("button", { name: "Size guides" }).first().click();
  await see(page.getByRole("dialog", { name: "Size guides" })).toContainText("96 cm");
  await page.getByRole("button", { name: "Close" }).click();
  await see(page.getByRole("dialog")).toHaveCount(0);
  const plain = await open(shop, undefined, { javaScriptEnabled: false });
  await see(plain.getByRole("cell", { name: "96 cm" })).toHaveCount(2);
});

test("the script leaves what the server printed, unless the proxy has another version", async () => {
  const shop = await newShop("demo");
  await shop.proxy();
  const page = await openPage();
  const answer = Promise.withResolvers();
  await page.route("**/apps/global-fields/**", (route) => answer.promise.then(() => route.continue()));
  await page.goto(`${shop.origin}/products/green-tea`);
  await page
    .locator(".gf-badges .gf-title")
    .first()
    .evaluate((badge) => (badge.id = "printed"));
  answer.resolve();
  await see(page.getByText("How fast do you ship?")).toBeVisible();
  await see(page.locator("#printed")).toHaveText("Organic");

  // The page stays as it was, as one in Shopify's cache would.
  await shop.faults({ refuseAppData: true });
  const { rows, save } = await openValues(shop, "features");
  saved(await save(withCell(rows, 0, { feature_title: "Bio" })));
  await page.reload();
  await see(page.locator(".gf-badges .gf-title")).toHaveText(["Bio", "Vegan"]);
});

test.each(["true", "false"])("with in_html %s, the block follows the shopper's variant", async (in_html) => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, { scope: "variant", name: "extras" }));
  const { productByIdentifier } = await shop.graphql(
    '{ productByIdentifier(identifier: { handle: "green-tea" }) { variants(first: 2) { nodes { id } } } }',
  );
  const large = productByIdentifier.variants.nodes[1].id;
  await shop.write("custom.extras", { references: [FAIR_TRADE, ORGANIC] }, { product: large });
  await shop.addBlock("product", "references", { in_html });
  const path = `/products/green-tea?variant=${large.split("/").at(-1)}`;
  expect(shownText((await printedBlocks(shop, path))[2])).toBe(in_html === "true" ? "OrganicVeganFair trade" : "");

  const page = await open(shop, path);
  const badges = page.locator("global-fields-block").last().locator(".gf-title");
  await see(badges).toHaveText(["Organic", "Vegan", "Fair trade"]);
  await page.getByLabel("Size").selectOption("100 g");
  await see(badges).toHaveText(["Organic", "Vegan"]);
  await page.getByLabel("Size").selectOption("250 g");
  await see(badges).toHaveText(["Organic", "Vegan", "Fair trade"]);

  saved(await shop.act("set-layout", { name: "features", variantReplaces: true }));
  await page.reload();
  await see(badges).toHaveText(["Fair trade", "Organic"]);
  await page.getByLabel("Size").selectOption("100 g");
  await see(badges).toHaveText(["Organic", "Vegan"]);
  await page.getByLabel("Size").selectOption("250 g");
  await see(badges).toHaveText(["Fair trade", "Organic"]);
});

test("by the script alone, a product's only variant shows its content too", async () => {
  const shop = await newShop("demo");
  saved(await defineReferenceField(shop, { scope: "variant", name: "extras", label: "No. 1 extras" }));
  const { productByIdentifier } = await shop.graphql(
    '{ productByIdentifier(identifier: { handle: "plain-mug" }) { variants(first: 1) { nodes { id } } } }',
  );
  await shop.write(
    "custom.extras",
    { references: [FAIR_TRADE] },
    { product: productByIdentifier.variants.nodes[0].id },
  );
  await shop.addBlock("product", "references", { in_html: "false", reference_field: "No. 1 extras" });
  await see((await open(shop, "/products/plain-mug")).locator(".gf-badges .gf-title")).toHaveText(["Fair trade"]);
});
