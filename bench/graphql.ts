import { Agent, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { text } from "node:stream/consumers";
import { API_VERSION } from "../sandbox/app-config.ts";
import type { Platform } from "../sandbox/platform.ts";
import { findByHandle } from "../sandbox/shops/handles.ts";
import { addMetaobjectDefinition } from "../sandbox/shops/metaobjects.ts";
import type { Shop } from "../sandbox/shops/shop-registry.ts";
import { domainOf, nextId } from "../sandbox/shops/shop.ts";
import { addShop, ask } from "./many-products.ts";
import { median, percentile, reportGoal } from "./report.ts";
import { BENCH_PORT, withSandbox } from "./with-sandbox.ts";
import { proxyLatencies } from "./proxy-latencies.ts";

const [QUERIES, WARM_UP, COMPOSITIONS] = [600, 400, 20];
const ROUNDS = 3;
// Keeps a key under its rate limit.
const PAUSE_MS = 50;
const TYPED =
  "query ($id: ID!) { product(id: $id) { title extensions { garden { name altitude { value unit } region { name country } } } } }";
const NATIVE = `query ($id: ID!) { product(id: $id) { title garden: metafield(namespace: "custom", key: "garden") { reference { ... on Metaobject {
  name: field(key: "name") { jsonValue } altitude: field(key: "altitude") { jsonValue }
  region: field(key: "region") { reference { ... on Metaobject { name: field(key: "name") { jsonValue } country: field(key: "country") { jsonValue } } } } } } } } }`;

const agent = new Agent({ keepAlive: true });

interface Timed {
  ms: number;
  body: string;
  /** What the app says that it spent besides waiting for Shopify. */
  typingMs: number;
}

function timed(port: number, path: string, headers: Record<string, string> = {}, body?: object): Promise<Timed> {
  const start = performance.now();
  return new Promise((resolve, reject) => {
    const options = {
      agent,
      host: "127.0.0.1",
      port,
      path,
      method: body ? "POST" : "GET",
      headers: { "Content-Type": "application/json", ...headers },
    };
    request(options, (response) => {
      text(response).then((answer) => {
        if (response.statusCode !== 200 || answer.startsWith('{"errors"'))
          reject(new Error(`${path}: ${answer.slice(0, 300)}`));
        const typingMs = Number(/typing;dur=([\d.]+)/.exec(String(response.headers["server-timing"]))?.[1]);
        resolve({ ms: performance.now() - start, body: answer, typingMs });
      }, reject);
    })
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });
}

async function keysFor(platform: Platform, shop: Shop, count: number): Promise<Record<string, string>[]> {
  const keys = [];
  while (keys.length < count) {
    const input = JSON.stringify({ name: `Key ${keys.length}`, mayWrite: false, mayReadCustomers: false });
    const { result } = JSON.parse(await ask(platform, shop, "/actions/create-key", input)) as {
      result: { key: string };
    };
    keys.push({ Authorization: `Bearer ${result.key}` });
  }
  return keys;
}

async function benchCachedQuery(platform: Platform): Promise<void> {
  const shop = await addShop(platform, 0);
  const [keys, variables] = [await keysFor(platform, shop, 10), { id: findByHandle(shop, "Product", "green-tea")?.id }];
  const native = { "X-Forwarded-Host": domainOf(shop), "X-Shopify-Access-Token": "sandbox" };
  const runs: { typed: Timed; direct: Timed }[] = [];
  for (let run = 0; run < WARM_UP + QUERIES; run += 1) {
    shop.bucket.spend(-2000);
    const typed = await timed(platform.appPort, "/api/v1/graphql", keys[run % keys.length], {
      query: TYPED,
      variables,
    });
    const direct = await timed(platform.port, `/admin/api/${API_VERSION}/graphql.json`, native, {
      query: NATIVE,
      variables,
    });
    if (run >= WARM_UP) runs.push({ typed, direct });
  }
  const [typedMs, directMs] = [median(runs.map(({ typed }) => typed.ms)), median(runs.map(({ direct }) => direct.ms))];
  console.log(
    `Round trip, median: ${typedMs.toFixed(2)} ms through the app, ${directMs.toFixed(2)} ms straight to the sandbox`,
  );
  reportGoal(
    "Added by a cached query's rewriting and reshaping, median in ms",
    median(runs.map(({ typed }) => typed.typingMs)),
    { atMost: 1 },
  );
}

/** 125 metaobject definitions of ten fields, each pointing at the one before, and 125 product metafields that point at them. */
function addDefinitions(shop: Shop): void {
  const types = [
    "single_line_text_field",
    "number_integer",
    "rating",
    "rich_text_field",
    "list.product_reference",
    "file_reference",
    "boolean",
    "money",
    "date",
  ];
  const plain = { description: null, required: false, validations: [] };
  for (let number = 0; number < 125; number += 1) {
    const validations = [{ name: "metaobject_definition_id", value: shop.metaobjectDefinitions.at(-1)?.id ?? "" }];
    const fields = [
      ...types.map((type, index) => ({ ...plain, key: `field_${index}`, name: type, type })),
      { ...plain, key: "parent", name: "Parent", type: "metaobject_reference", validations },
    ];
    addMetaobjectDefinition(shop, { type: `model_${number}`, fields });
    shop.definitions.push({
      ...plain,
      id: nextId(shop),
      ownerType: "PRODUCT",
      namespace: "custom",
      key: `models_${number}`,
      name: "Models",
      type: "list.metaobject_reference",
      validations,
    });
  }
}

interface LargeShop {
  shop: Shop;
  /** Has its schema composed, and says how long that took. */
  compose: () => Promise<number>;
  /** A request to the API that composes nothing. */
  query: () => Promise<unknown>;
}

async function largeShopOn(platform: Platform): Promise<LargeShop> {
  const shop = await addShop(platform, 1);
  addDefinitions(shop);
  const [key] = await keysFor(platform, shop, 1);
  const compose = async (): Promise<number> => {
    shop.bucket.spend(-2000);
    // Asking for the SDL always reads the definitions and composes afresh.
    const { ms, body } = await timed(platform.appPort, "/api/v1/schema.graphql", key);
    if (!body.includes("type Model124Metaobject")) throw new Error("The schema is incomplete.");
    await sleep(PAUSE_MS);
    return ms;
  };
  return { shop, compose, query: () => timed(platform.appPort, "/api/v1/graphql", key, { query: "{ __typename }" }) };
}

/**
 * The control is a request that composes nothing, followed by the same work in `neighbour`'s process. It shows how much
 * of a delay comes from any request to the API and from a busy machine.
 */
async function benchComposition(platform: Platform, neighbour: Platform): Promise<void> {
  const [{ shop, compose, query }, { compose: composeNextDoor }] = [
    await largeShopOn(platform),
    await largeShopOn(neighbour),
  ];
  // An app that has just started is still compiling itself.
  await sleep(3000);
  const [first] = [await compose(), await composeNextDoor()];
  const [times, idle, busy, nextDoor]: [number[], number[], number[], number[]] = [[], [], [], []];
  const repeatedly = (work: () => Promise<unknown>): Promise<number[]> =>
    proxyLatencies(platform, shop, async () => {
      for (let count = 0; count < COMPOSITIONS; count += 1) await work();
    });
  for (let round = 0; round < ROUNDS; round += 1) {
    idle.push(...(await repeatedly(() => sleep(100))));
    busy.push(...(await repeatedly(async () => times.push(await compose()))));
    nextDoor.push(...(await repeatedly(() => query().then(composeNextDoor))));
  }
  reportGoal("Starting the thread, then reading, composing and printing 250 definitions, in ms", first, {
    atMost: 1000,
  });
  reportGoal("The same with the thread running, median in ms", median(times), { atMost: 1000 });
  const p99 = (latencies: number[]): number => percentile(latencies, 0.99);
  console.log(`Proxy p99: ${p99(idle).toFixed(2)} ms when idle, ${p99(nextDoor).toFixed(2)} ms in the control`);
  reportGoal("Proxy p99 while its own process composes, in ms", p99(busy), { atMost: 10 });
  reportGoal("That over the control's p99", p99(busy) / p99(nextDoor), { atMost: 1.25 });
}

export async function benchGraphql(): Promise<void> {
  await withSandbox(async ({ platform }) => {
    await withSandbox((neighbour) => benchComposition(platform, neighbour.platform), { port: BENCH_PORT + 2 });
    await benchCachedQuery(platform);
  });
  agent.destroy();
}
