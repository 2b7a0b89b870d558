import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Browser } from "@playwright/test";
import { APP_ID } from "../sandbox/app-config.ts";
import { install } from "../sandbox/installation.ts";
import { putMetafield } from "../sandbox/metafields/metafield-store.ts";
import { originOf, type Platform } from "../sandbox/platform.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";
import { appInstallation } from "../sandbox/shops/app-data.ts";
import { addProduct } from "../sandbox/shops/products.ts";
import { addResource, shopOwner, type Resource, type ShopData } from "../sandbox/shops/shop.ts";
import { CLOSEST_PRODUCT } from "../sandbox/storefront/extension.ts";
import { launchBrowser } from "../scripts/find-browser.ts";
import { appObject, runInRuby, type RubyResult } from "../scripts/ruby-liquid.ts";
import { slowPage } from "./blocks.ts";
import { readVitals } from "./in-page.ts";
import { reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";

const CARDS = 50;
const ROWS = [50, 200];
// So that 200 rows still fit in the page copy.
const ROW_BYTES = 400;
const ROUNDS = 15;
const SETTLE_MS = 1500;

function put(shop: ShopData, owner: Resource, name: string, content: unknown): void {
  const [namespace = "", key = ""] = name.split(".");
  putMetafield(shop, owner, { namespace, key, type: "json", value: JSON.stringify(content) });
}

/** Installs the app, and gives a block's `app` once the page copy is there. */
async function installed(platform: Platform, data: ShopData): Promise<object> {
  const shop = platform.shops.add(data);
  await install(platform, shop);
  const stored = (): [string, string][] =>
    appInstallation(shop, APP_ID).metafields.map(({ key, value }) => [key, value]);
  while (!stored().some(([key]) => key === "index")) await sleep(100);
  return appObject(stored());
}

const seeded = (platform: Platform, name: string, seed: "demo" | "empty"): ShopData =>
  seedShop({ name, seed }, { port: platform.port, ordinal: platform.shops.size });

const blockSource = (name: string): string =>
  readFileSync(`extensions/theme/blocks/${name}.liquid`, "utf8").replace(/\{% schema %\}.*/s, "");

const productWith = (references: object[]): object => ({
  handle: "tea",
  metafields: { custom: { features: { value: { references } } } },
});

function inRuby(source: string, data: object, expected: RegExp, count: number): Omit<RubyResult, "text"> {
  const page = { request: { locale: { iso_code: "en" } }, localization: { country: { iso_code: "US" } } };
  const [{ text, ms, ...charges }] = runInRuby([{ source, data: { ...page, ...data }, rounds: ROUNDS }]) as [
    RubyResult,
  ];
  if (text.match(expected)?.length !== count) throw new Error(`Liquid didn't print ${count} of ${expected.source}.`);
  return { ...charges, ms: Number(ms.toFixed(1)) };
}

function reportGrowth(name: string, results: Record<string, Omit<RubyResult, "text">>, factor: number): void {
  console.table(results);
  const [few, many] = Object.values(results) as [RubyResult, RubyResult];
  reportGoal(`Memory charge, ${factor} times the ${name}`, many.memory / few.memory, { atMost: factor * 1.1 });
  reportGoal(`Time, ${factor} times the ${name}`, many.ms / few.ms, { atMost: factor * 1.25 });
}

/** A product that has picked each row of a section by its key, which is the most work for a block. */
async function withRows(platform: Platform, length: number): Promise<Omit<RubyResult, "text">> {
  const shop = seeded(platform, `rows-${length}`, "empty");
  const keys = Array.from({ length }, (_unused, index) => `key${index}`);
  const fields = [{ kind: "field", name: "note", label: "Note", type: "text" }];
  put(shop, shopOwner(shop), "global_fields.schema", {
    formatVersion: 1,
    globals: [{ kind: "section", name: "notes", label: "Notes", repeatable: true, layout: "cards", fields }],
    referenceFields: [{ scope: "product", namespace: "custom", name: "features", label: "Features" }],
  });
  put(
    shop,
    shopOwner(shop),
    "globals.notes",
    keys.map((key, index) => ({ key, index })),
  );
  put(
    shop,
    shopOwner(shop),
    "globals.note",
    keys.map((key) => key.padEnd(ROW_BYTES, " tea")),
  );
  const data = {
    app: await installed(platform, shop),
    product: productWith(keys.map((key) => ({ section: "notes", key }))),
    block: { settings: { layout: "auto", in_html: true } },
  };
  return inRuby(blockSource("references"), data, /<li>/g, length);
}

async function loadCollection(browser: Browser, url: string): Promise<Record<"badges" | "requests" | "cls", number>> {
  const page = await slowPage(browser);
  let requests = 0;
  page.on("request", () => (requests += 1));
  await page.goto(url);
  await page.waitForTimeout(SETTLE_MS);
  await page.locator("footer").scrollIntoViewIfNeeded();
  await page.waitForTimeout(SETTLE_MS);
  const { cls } = await page.evaluate(readVitals);
  const badges = await page.locator("global-fields-card li").count();
  await page.close();
  return { badges, requests, cls };
}

export async function benchCards(): Promise<void> {
  await withSandbox(async ({ platform }) => {
    const shop = seeded(platform, "cards", "demo");
    const references = [{ section: "features" }];
    // They have no pictures, so that the theme's own requests don't grow either.
    const products = Array.from({ length: CARDS }, (_unused, index) => addProduct(shop, { title: `Tea ${index}` }));
    for (const product of products) put(shop, product, "custom.features", { references });
    for (const count of [1, CARDS]) {
      const productIds = products.slice(0, count).map(({ id }) => id);
      addResource(shop, "Collection", { handle: `of-${count}`, title: "Teas", onOnlineStore: true, productIds });
    }
    shop.themeBlocks = [
      { id: 1, handle: "embed", template: null, settings: {} },
      { id: 2, handle: "card", template: "collection", isInCard: true, settings: { product: CLOSEST_PRODUCT } },
    ];
    const app = await installed(platform, shop);

    const browser = await launchBrowser();
    const one = await loadCollection(browser, `${originOf(platform, "cards")}/collections/of-1`);
    const many = await loadCollection(browser, `${originOf(platform, "cards")}/collections/of-${CARDS}`);
    await browser.close();
    console.table({ "1 card": one, [`${CARDS} cards`]: many });
    if (many.badges !== CARDS * 3) throw new Error("The cards lack their badges.");
    reportGoal(`Requests, ${CARDS} cards / 1 card`, many.requests / one.requests, { atMost: 1 });
    reportGoal(`Layout shift with ${CARDS} cards`, many.cls, { atMost: 0 });

    const block = { settings: { layout: "badges", limit: 3, product: productWith(references) } };
    const withCards = (count: number): [string, Omit<RubyResult, "text">] => [
      `${count} cards`,
      inRuby(`{% for card in (1..${count}) %}${blockSource("card")}{% endfor %}`, { app, block }, /<li>/g, count * 3),
    ];
    reportGrowth("cards", Object.fromEntries([10, CARDS].map(withCards)), CARDS / 10);

    const byRows: Record<string, Omit<RubyResult, "text">> = {};
    for (const length of ROWS) byRows[`${length} rows`] = await withRows(platform, length);
    reportGrowth("rows", byRows, 4);
  });
}
