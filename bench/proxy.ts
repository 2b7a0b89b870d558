import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { PROXY_PATH } from "../sandbox/app-proxy.ts";
import { install } from "../sandbox/installation.ts";
import type { Platform } from "../sandbox/platform.ts";
import { seedShop } from "../sandbox/seeds/seed-shop.ts";
import { CONNECTIONS, measure, type Measurement } from "./load.ts";
import { median, reportGoal } from "./report.ts";
import { BENCH_PORT, withSandbox } from "./with-sandbox.ts";
import { signedPath } from "./signed-path.ts";

const SHOPS = 1000;
const ROUNDS = 5;
const SECONDS = 3;
const WAKE_SECONDS = 1;
const [BARE_PORT, BASELINE_PORT, INSTANT_ADMIN_PORT] = [BENCH_PORT + 2, BENCH_PORT + 3, BENCH_PORT + 4];
const SIGNATURE_PORT = BENCH_PORT + 5;

/** As many distinct signatures for one shop as for a thousand. */
function signedPaths(shops: string[]): string[] {
  return Array.from({ length: SHOPS }, (_unused, index) =>
    signedPath("config", {
      shop: `${shops[index % shops.length] ?? ""}.myshopify.com`,
      logged_in_customer_id: String(index),
      path_prefix: PROXY_PATH,
    }),
  );
}

async function fetchConfig(port: number, shop: string): Promise<string> {
  return (await fetch(`http://127.0.0.1:${port}${signedPaths([shop])[0] ?? ""}`)).text();
}

async function addWarmShops(platform: Platform): Promise<string[]> {
  const names = Array.from({ length: SHOPS }, (_unused, index) => `shop-${index}`);
  for (const name of names)
    await install(
      platform,
      platform.shops.add(seedShop({ name, seed: "demo" }, { port: platform.port, ordinal: platform.shops.size })),
    );
  for (const path of signedPaths(names)) await (await fetch(`http://127.0.0.1:${platform.appPort}${path}`)).text();
  return names;
}

async function startServer(file: string, env: Record<string, string>, execArgv: string[] = []): Promise<ChildProcess> {
  const server = fork(file, { env: { NODE_ENV: "production", ...env }, execArgv });
  process.on("exit", () => server.kill());
  await once(server, "message");
  return server;
}

async function compare(platform: Platform, shops: string[], payload: string): Promise<void> {
  const contenders = {
    "bare node:http": { port: BARE_PORT, shops: ["demo"] },
    "signature only": { port: SIGNATURE_PORT, shops: ["demo"] },
    "warm proxy": { port: platform.appPort, shops: ["demo"] },
    [`warm proxy, ${SHOPS} shops`]: { port: platform.appPort, shops },
    baseline: { port: BASELINE_PORT, shops: ["demo"] },
  };
  const runs = Object.entries(contenders).map(([name, target]) => ({ name, ...target, rounds: [] as Measurement[] }));
  for (const run of runs) await measure(run.port, signedPaths(run.shops), payload, SECONDS);
  for (let round = 0; round < ROUNDS; round += 1) {
    for (const run of runs) {
      // It has idled through the others' turns.
      await measure(run.port, signedPaths(run.shops), payload, WAKE_SECONDS);
      run.rounds.push(await measure(run.port, signedPaths(run.shops), payload, SECONDS));
    }
  }
  const results = runs.map(({ name, rounds }) => ({
    name,
    perSecond: Math.round(median(rounds.map(({ perSecond }) => perSecond))),
    p99: Number(median(rounds.map(({ p99 }) => p99)).toFixed(1)),
  }));
  console.table(results);
  const [bare = NaN, signed = NaN, warm = NaN, many = NaN, baseline = NaN] = results.map(({ perSecond }) => perSecond);
  reportGoal("Warm proxy / bare", warm / bare, { atLeast: 0.5 });
  reportGoal("Warm proxy / signature only", warm / signed, { atLeast: 0.85 });
  reportGoal("Warm proxy / baseline", warm / baseline, { atLeast: 30 });
  reportGoal(`${SHOPS} shops / one shop`, many / warm, { atLeast: 0.8 });
  reportGoal("Warm p99 in ms, the worse of the two", Math.max(...results.slice(2, 4).map(({ p99 }) => p99)), {
    atMost: 10,
  });
}

export async function benchProxy(): Promise<void> {
  await withSandbox(async ({ platform }) => {
    console.log(`Installing the app in ${SHOPS} shops…`);
    const shops = await addWarmShops(platform);
    const payload = await fetchConfig(platform.appPort, "demo");
    const adminReply = JSON.stringify({ data: { shop: { metafield: { value: payload } } } });
    const baselineEnv = {
      PORT: String(BASELINE_PORT),
      SANDBOX_PORT: String(INSTANT_ADMIN_PORT),
      SHOP: "demo.myshopify.com",
    };
    const servers = await Promise.all([
      startServer("bench/bare-server.ts", { PORT: String(BARE_PORT), PAYLOAD: payload }),
      startServer("bench/bare-server.ts", { PORT: String(INSTANT_ADMIN_PORT), PAYLOAD: adminReply }),
      startServer("bench/signature-server.ts", { PORT: String(SIGNATURE_PORT), PAYLOAD: payload }),
      startServer("bench/baseline-server.ts", baselineEnv, ["--import", "./sandbox/loopback-fetch.ts"]),
    ]);
    for (const port of [BARE_PORT, SIGNATURE_PORT, BASELINE_PORT]) {
      if ((await fetchConfig(port, "demo")) !== payload) throw new Error(`Port ${port} serves another payload.`);
    }
    const unsigned = await fetch(`http://127.0.0.1:${SIGNATURE_PORT}${signedPaths(["demo"])[0] ?? ""}&added=1`);
    if (unsigned.ok) throw new Error("The signature server accepts a wrong signature.");
    console.log(
      `${Buffer.byteLength(payload)} bytes, ${CONNECTIONS} connections, median of ${ROUNDS} rounds of ${SECONDS} s`,
    );
    await compare(platform, shops, payload);
    for (const server of servers) server.kill();
  });
}
