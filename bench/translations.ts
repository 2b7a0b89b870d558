import { install } from "../sandbox/installation.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { times } from "./heavy-shops.ts";
import { CONNECTIONS, measure } from "./load.ts";
import { ask } from "./many-products.ts";
import { median, reportGoal } from "./report.ts";
import { signedPath } from "./signed-path.ts";
import { withSandbox } from "./with-sandbox.ts";

const LANGUAGES = "fr de es it nl pl pt sv da fi nb cs tr el ja ko ar he uk ro".split(" ");
const ROWS = 50;
const SAVES = 15;
const ROUNDS = 3;
const SECONDS = 3;

function rowsOf(word: string, firstWord = word): object[] {
  return times(ROWS, (index) => ({
    key: `row${index}`,
    values: {
      faq_question: `${index === 0 ? firstWord : word} ${index}?`,
      faq_answer: `${word} ${index}. `.repeat(20),
    },
  }));
}

async function put({ platform }: Sandbox, shop: Shop, query: string, value: object[]): Promise<number> {
  shop.bucket.spend(-2000);
  const start = performance.now();
  await ask(platform, shop, `/api/v1/globals/faq${query}`, JSON.stringify({ value }), "PUT");
  return performance.now() - start;
}

async function addShop(sandbox: Sandbox, count: number): Promise<Shop> {
  const { platform } = sandbox;
  const codes = LANGUAGES.slice(0, count);
  const shop = platform.shops.add({
    ...seedShop({ name: `languages-${count}`, seed: "demo" }, { port: platform.port, ordinal: platform.shops.size }),
    locales: ["en", ...codes].map((locale) => ({ locale, name: locale, primary: locale === "en", published: true })),
  });
  await install(platform, shop);
  await put(sandbox, shop, "", rowsOf("Original"));
  for (const locale of codes) await put(sandbox, shop, `?locale=${locale}`, rowsOf(`Text in ${locale}`));
  return shop;
}

export async function benchTranslations(): Promise<void> {
  await withSandbox(async (sandbox) => {
    const runs = [await addShop(sandbox, 1), await addShop(sandbox, LANGUAGES.length)].map((shop) => ({
      shop,
      translation: [] as number[],
      original: [] as number[],
      rates: [] as number[],
    }));
    for (let turn = 0; turn < SAVES; turn += 1)
      for (const { shop, translation } of runs)
        translation.push(await put(sandbox, shop, "?locale=fr", rowsOf("Text in fr", `Edit ${turn}`)));
    for (let turn = 0; turn < SAVES; turn += 1)
      for (const { shop, original } of runs)
        original.push(await put(sandbox, shop, "", rowsOf("Original", `Edit ${turn}`)));
    for (let turn = 0; turn < ROUNDS; turn += 1)
      for (const { shop, rates } of runs) {
        const path = signedPath("config", { shop: `${shop.name}.myshopify.com`, locale: "fr" });
        const payload = await (await fetch(`http://127.0.0.1:${sandbox.platform.appPort}${path}`)).text();
        const paths = times(CONNECTIONS, () => path);
        rates.push((await measure(sandbox.platform.appPort, paths, payload, SECONDS)).perSecond);
      }
    const [one, many] = runs.map(({ translation, original, rates }) => ({
      translationMs: Math.round(median(translation)),
      originalMs: Math.round(median(original)),
      perSecond: Math.round(median(rates)),
    }));
    if (!one || !many) return;
    console.table({ "1 translation": one, [`${LANGUAGES.length} translations`]: many });
    reportGoal("Saving one language, among 20 / alone", many.translationMs / one.translationMs, { atMost: 1.5 });
    reportGoal("Saving the original, with 20 / with one", many.originalMs / one.originalMs, { atMost: 1.5 });
    reportGoal("Warm answers, among 20 / alone", many.perSecond / one.perSecond, { atLeast: 0.8 });
  });
}
