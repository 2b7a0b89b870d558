import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Registry } from "prom-client";

// Well above the largest body that any route takes, so that a caller who sent just too much still reads why.
const MAX_DISCARDED_BYTES = 100 * 1024 * 1024;
const LINGER_MS = 2000;
const WATCH_MS = 10;

function say(response: ServerResponse, status: number, body: object): void {
  response
    .writeHead(status, { "Content-Type": "application/json", "Cache-Control": "no-store" })
    .end(JSON.stringify(body));
}

/** Answers /healthz and /readyz. `findFault` says why the process shouldn't be sent requests. */
export function answerProbe(
  { url = "" }: IncomingMessage,
  response: ServerResponse,
  readinessError: () => Promise<string | undefined>,
): boolean {
  const probe = /^\/(healthz|readyz)(\?|$)/.exec(url)?.[1];
  if (probe === "healthz") say(response, 200, { status: "ok" });
  if (probe === "readyz")
    void readinessError().then((fault) => {
      say(response, fault ? 503 : 200, { status: fault ?? "ok" });
    });
  return probe !== undefined;
}

/**
 * Routes that read a body have their own limits. This keeps Node from reading on, to throw it away, where one has been
 * answered early or not read at all. The caller gets a moment to read the answer first.
 */
export function cutOffLongBody(request: IncomingMessage, response: ServerResponse): void {
  const { "content-length": length, "transfer-encoding": chunked } = request.headers;
  if (!chunked && Number(length ?? 0) === 0) return;
  response.once("finish", () => {
    if (request.complete) return;
    const { socket } = request.resume();
    const deadline = Date.now() + LINGER_MS;
    const limit = socket.bytesRead + MAX_DISCARDED_BYTES;
    // Node emits no data for a body that it throws away, so the socket is watched.
    const watch = setInterval(() => {
      if (!request.complete && (socket.bytesRead > limit || Date.now() > deadline)) socket.destroy();
      if (request.complete || socket.destroyed) clearInterval(watch);
    }, WATCH_MS).unref();
  });
}

/** On a port of its own, so that it is never public with the app. */
export async function serveMetrics(registry: Registry, port: number, address: string): Promise<void> {
  const server = createServer((request, response) => {
    cutOffLongBody(request, response);
    if (request.url === "/metrics")
      void registry
        .metrics()
        .then((text) => response.writeHead(200, { "Content-Type": registry.contentType }).end(text));
    else say(response, 404, { status: "Only /metrics is served here." });
  });
  await once(server.listen(port, address).unref(), "listening");
}
