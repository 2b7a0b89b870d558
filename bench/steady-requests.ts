// A worker thread. It sends requests on a clock, not one after another, so that a stall counts for all that it delays.
import { Agent, get } from "node:http";
import { parentPort, workerData } from "node:worker_threads";
import { signedPath } from "./signed-path.ts";

const EVERY_MS = 2;
const WARM_UP = 250;
const { port, domain } = workerData as { port: number; domain: string };
const agent = new Agent({ keepAlive: true });
const latencies: number[] = [];

setInterval(() => {
  const path = signedPath("config", { shop: domain });
  const start = performance.now();
  get({ host: "127.0.0.1", port, path, agent }, (response) => {
    if (response.statusCode !== 200) throw new Error(`The proxy answered ${response.statusCode ?? "nothing"}.`);
    response
      .resume()
      .on("end", () => latencies.push(performance.now() - start) === WARM_UP && parentPort?.postMessage("ready"));
  });
}, EVERY_MS);

parentPort?.on("message", () => parentPort?.postMessage(latencies.slice(WARM_UP)));
