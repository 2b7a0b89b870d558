// A worker thread. It sends requests on a clock, not one after another, so that a stall counts for all that it delays.
import { Agent, get } from "node:http";
import { parentPort, workerData } from "node:worker_threads";

const [EVERY_MS, WARM_UP] = [2, 250];
const target = {
  ...(workerData as { port: number; path: string }),
  host: "127.0.0.1",
  agent: new Agent({ keepAlive: true }),
};
const latencies: number[] = [];

setInterval(() => {
  const start = performance.now();
  get(target, (response) => {
    if (response.statusCode !== 200) throw new Error(`The proxy answered ${response.statusCode ?? "nothing"}.`);
    response
      .resume()
      .on("end", () => latencies.push(performance.now() - start) === WARM_UP && parentPort?.postMessage("ready"));
  });
}, EVERY_MS);

parentPort?.on("message", () => parentPort?.postMessage(latencies.slice(WARM_UP)));
