// A thread of its own. It has the public port, answers warm proxy requests from memory, and passes all others on.
import { createServer } from "node:http";
import { parentPort, workerData } from "node:worker_threads";
import { closeGently, cutOffLongBody, KEEP_ALIVE_MS } from "../connections.ts";
import type { FrontOptions } from "../start-front.ts";
import { forward } from "./forward.ts";
import { ProxyCache } from "./proxy-cache.ts";

const { settings, appPort, port, address } = workerData as FrontOptions;
const cache = new ProxyCache(settings, appPort);

const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
  const hasBody = cutOffLongBody(request, response);
  if (hasBody || !cache.answer(request, response)) forward(appPort, request, response);
});

server.listen(port, address, () => parentPort?.postMessage("listening"));
parentPort?.once("message", () => void closeGently(server).then(() => parentPort?.postMessage("closed")));
