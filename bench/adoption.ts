import { mediaObject } from "../sandbox/cdn/accentuate-cdn.ts";
import { install } from "../sandbox/installation.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { nextId, resourcesOf } from "../sandbox/shops/shop.ts";
import type { Sandbox } from "../sandbox/start-sandbox.ts";
import { times } from "./heavy-shops.ts";
import { ask, callsOf, followJob, residentMegabytes, SIZES, WARM_UP_SIZE, type JobAnswer } from "./many-products.ts";
import { reportGoal } from "./report.ts";
import { withSandbox } from "./with-sandbox.ts";

const GROUPS = 15;
const PAGE = "/app/adopt?_data=routes/app.adopt";

interface Review {
  discovery: JobAnswer;
  draft: { scopes: { scope: string; fields: { name: string; isIncluded: boolean }[] }[] };
}

/** Ten fields of as many types, the last two of which are a section. */
function valuesFor(number: number, image: string): string[] {
  const rows = times(1 + (number % 3), (row) => `Step ${row}`);
  return [
    ...[`Subtitle ${number}`, "true", String(number), "Red|Blue", `blend-${1 + (number % 500)}`],
    ...[`${10 + (number % 18)}/03/2026`, `<p>Story ${number}</p>`, image, JSON.stringify(rows), JSON.stringify(rows)],
  ];
}

const NAMES = ["subtitle", "new", "count", "colors", "pair", "since", "story", "image", "title", "text"];

/** Each product fills one of 15 groups of ten fields, as products of one type do. */
async function addLegacyShop({ platform }: Sandbox, size: number): Promise<Shop> {
  const options = { name: `legacy-${size}`, seed: "legacy" as const, extraProducts: size };
  const shop = platform.shops.add(seedShop(options, { port: platform.port, ordinal: platform.shops.size }));
  const image = JSON.stringify([mediaObject(platform, 1, "product", "tin-1.svg", "")]);
  const keys = times(GROUPS, (group) => NAMES.map((name) => `group${group}_${name}`));
  const createdAt = new Date().toISOString();
  for (const [number, product] of resourcesOf(shop, "Product").slice(-size).entries())
    product.metafields = valuesFor(number, image).map((value, index) => ({
      ...{ id: nextId(shop), namespace: "accentuate", key: keys[number % GROUPS]?.[index] ?? "", value },
      ...{ type: value.startsWith("[") ? "json_string" : "string", createdAt, updatedAt: createdAt },
    }));
  await install(platform, shop);
  return shop;
}

async function measure(sandbox: Sandbox, size: number): Promise<Record<"seconds" | "calls" | "megabytes", number>> {
  const { platform } = sandbox;
  const shop = await addLegacyShop(sandbox, size);
  const [start, calls, resident] = [performance.now(), callsOf(shop), residentMegabytes(sandbox)];
  const open = async (): Promise<Review> => JSON.parse(await ask(platform, shop, PAGE)) as Review;
  const { peak } = await followJob(sandbox, shop, (await open()).discovery);
  const { discovery, draft } = await open();
  const outcome = await ask(platform, shop, "/actions/adopt", JSON.stringify({ discoveryId: discovery.id, draft }));
  const found = draft.scopes[0]?.fields.filter(({ name, isIncluded }) => isIncluded && name.includes(".group"));
  if (found?.length !== GROUPS * NAMES.length || !outcome.includes('"saved"'))
    throw new Error(`It found ${found?.length ?? 0} fields, and the adoption answered ${outcome}.`);
  return {
    seconds: Number(((performance.now() - start) / 1000).toFixed(1)),
    calls: callsOf(shop) - calls,
    megabytes: Math.round(Math.max(peak, residentMegabytes(sandbox)) - resident),
  };
}

export async function benchAdoption(): Promise<void> {
  await withSandbox(async (sandbox) => {
    await measure(sandbox, WARM_UP_SIZE);
    const [small, large] = [await measure(sandbox, SIZES[0]), await measure(sandbox, SIZES[1])];
    console.table({ [SIZES[0]]: small, [SIZES[1]]: large });
    reportGoal("Time for ten times the products", large.seconds / small.seconds, { atMost: 12 });
    reportGoal("More memory in MB", Math.max(small.megabytes, large.megabytes), { atMost: 199 });
    reportGoal("Admin calls besides polls", Math.max(small.calls, large.calls), { atMost: 99 });
  });
}
