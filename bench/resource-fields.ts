import { PROXY_PATH } from "../sandbox/app-proxy.ts";
import { putMetafield } from "../sandbox/metafields/metafield-store.ts";
import type { Platform } from "../sandbox/platform.ts";
import { resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { measure } from "./load.ts";
import {
  addShop,
  ask,
  callsOf,
  defineText,
  followJob,
  residentMegabytes,
  SIZES,
  TEXT,
  untilQuiet,
  WARM_UP_SIZE,
  type JobAnswer,
} from "./many-products.ts";
import { median, reportGoal } from "./report.ts";
import { signedPath } from "./signed-path.ts";
import { withSandbox } from "./with-sandbox.ts";

const FIELDS = 100;
const ROUNDS = 5;
const SECONDS = 1;

interface OwnerPage {
  lists: { version: string };
  targets: { version: string };
  own: { values: { versions: Record<string, string> } };
}

async function benchOwnerPage(platform: Platform): Promise<void> {
  const shop = await addShop(platform, 0);
  const [product] = resourcesOf(shop, "Product");
  if (!product) throw new Error("The shop has no product.");
  for (let number = 0; number < FIELDS; number += 1) {
    const key = `field${number}`;
    defineText(shop, key);
    putMetafield(shop, product, { ...TEXT, key, value: "Old" });
  }
  const counted = async (path: string, body?: object): Promise<[answer: unknown, calls: number]> => {
    const before = shop.stats.adminCalls;
    const answer: unknown = JSON.parse(await ask(platform, shop, path, body && JSON.stringify(body)));
    return [answer, shop.stats.adminCalls - before];
  };
  const [page, toOpen] = await counted(
    `/app/owners/product/${product.id.split("/").at(-1) ?? ""}?_data=routes/app.owners.$scope.$id`,
  );
  const { lists, targets, own } = page as OwnerPage;
  const [outcome, toSave] = await counted("/actions/save-references", {
    ...{ scope: "product", id: product.id, value: {}, version: lists.version, targetsVersion: targets.version },
    own: {
      value: { "custom.field7": [{ key: "#0", keyless: true, values: { "custom.field7": "New" } }] },
      versions: own.values.versions,
    },
  });
  if ((outcome as { status: string }).status !== "saved")
    throw new Error(`The save failed: ${JSON.stringify(outcome)}`);
  reportGoal(`Admin calls to open a product with ${FIELDS} fields`, toOpen, { atMost: 3 });
  reportGoal("Admin calls to save one change", toSave, { atMost: 4 });
}

async function benchValues({ appPort, shops }: Platform): Promise<void> {
  const runs = [];
  for (const route of ["references", "values"]) {
    const paths = Array.from({ length: 1000 }, (_unused, index) =>
      signedPath(route, {
        shop: "demo.myshopify.com",
        product: "green-tea",
        logged_in_customer_id: String(index),
        path_prefix: PROXY_PATH,
      }),
    );
    const payload = await (await fetch(`http://127.0.0.1:${appPort}${paths[0] ?? ""}`)).text();
    await measure(appPort, paths, payload, SECONDS);
    runs.push({ route, paths, payload, rates: [] as number[] });
  }
  const callsSoFar = (): number => shops.get("demo")?.stats.adminCalls ?? NaN;
  const before = callsSoFar();
  for (let round = 0; round < ROUNDS; round += 1)
    for (const { paths, payload, rates } of runs)
      rates.push((await measure(appPort, paths, payload, SECONDS)).perSecond);
  const results = runs.map(({ route, payload, rates }) => ({
    route,
    bytes: Buffer.byteLength(payload),
    perSecond: Math.round(median(rates)),
  }));
  console.table(results);
  reportGoal("Warm /values / warm /references", (results[1]?.perSecond ?? NaN) / (results[0]?.perSecond ?? NaN), {
    atLeast: 0.9,
  });
  reportGoal("Admin calls meanwhile", callsSoFar() - before, { atMost: 0 });
}

async function measureRename(
  sandbox: Sandbox,
  size: number,
): Promise<Record<"seconds" | "grownMegabytes" | "adminCalls" | "editMs", number>> {
  const { platform } = sandbox;
  const shop = await addShop(platform, size);
  const field = "/api/v1/fields/product/custom.width";
  await ask(platform, shop, field, JSON.stringify({ kind: "field", label: "Width", type: "text" }), "PUT");
  const products = resourcesOf(shop, "Product");
  for (const product of products) putMetafield(shop, product, { ...TEXT, key: "width", value: product.handle });

  const [before, callsBefore, start] = [residentMegabytes(sandbox), callsOf(shop), performance.now()];
  const { job } = JSON.parse(await ask(platform, shop, `${field}/rename`, JSON.stringify({ to: "fit" }))) as {
    job?: JobAnswer;
  };
  // A small shop's rename is over before its answer.
  const editStart = performance.now();
  await ask(platform, shop, "/api/v1/globals/shipping_notice", JSON.stringify({ value: "Edited meanwhile" }), "PUT");
  const editMs = Math.round(performance.now() - editStart);
  const peak = job ? (await followJob(sandbox, shop, job)).peak : residentMegabytes(sandbox);
  const seconds = Number(((performance.now() - start) / 1000).toFixed(1));
  const isMoved = ({ metafields }: (typeof products)[number]): boolean =>
    metafields
      .filter(({ key }) => ["width", "fit"].includes(key))
      .map(({ key }) => key)
      .join() === "fit";
  if (!products.every(isMoved)) throw new Error("Some products' values weren't moved.");
  const adminCalls = callsOf(shop) - callsBefore;
  await untilQuiet(sandbox, shop);
  return { seconds, grownMegabytes: Math.round(peak - before), adminCalls, editMs };
}

export async function benchResourceFields(): Promise<void> {
  await withSandbox(async (sandbox) => {
    await benchValues(sandbox.platform);
    await benchOwnerPage(sandbox.platform);
    await measureRename(sandbox, WARM_UP_SIZE);
    const [small, large] = [await measureRename(sandbox, SIZES[0]), await measureRename(sandbox, SIZES[1])];
    console.table({ [SIZES[0]]: small, [SIZES[1]]: large });
    reportGoal("Time to rename on ten times the products", large.seconds / small.seconds, { atMost: 12 });
    reportGoal("Memory growth in MB", Math.max(small.grownMegabytes, large.grownMegabytes), { atMost: 200 });
    reportGoal("Admin calls, without the polls of bulk operations", large.adminCalls, { atMost: 99 });
  });
}
