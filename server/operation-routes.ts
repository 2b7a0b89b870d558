import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Registry } from "prom-client";
import { cutOffLongBody } from "./connections.ts";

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
