import {
  Agent,
  request as send,
  type ClientRequest,
  type IncomingHttpHeaders,
  type IncomingMessage,
  type ServerResponse,
} from "node:http";
import { pipeline } from "node:stream";
import { CACHE_TERMS_HEADER } from "../../app/projections/storefront/front-contract.ts";

// These are about one connection, or are for the front alone.
const OWN_HEADERS = new Set(["connection", "keep-alive", "expect", "upgrade", CACHE_TERMS_HEADER]);

const agent = new Agent({ keepAlive: true });

export function askApp(port: number, { method, url }: IncomingMessage, headers: IncomingHttpHeaders): ClientRequest {
  const passed = Object.entries(headers).filter(([name]) => !OWN_HEADERS.has(name));
  return send({
    agent,
    host: "127.0.0.1",
    port,
    method,
    path: url,
    headers: Object.fromEntries(passed),
    setHost: false,
  });
}

/** Names and values in turn. Node chooses the transfer encoding anew for the caller. */
export function headersOf({ rawHeaders }: IncomingMessage): string[] {
  return rawHeaders.filter((_text, index) => {
    const name = rawHeaders[index - (index % 2)]?.toLowerCase() ?? "";
    return !OWN_HEADERS.has(name) && name !== "transfer-encoding" && name !== "date";
  });
}

export function relay(answer: IncomingMessage, response: ServerResponse): void {
  response.writeHead(answer.statusCode ?? 502, headersOf(answer));
  // Either end that breaks off closes the other.
  pipeline(answer, response, () => undefined);
}

export function forward(port: number, request: IncomingMessage, response: ServerResponse): void {
  const outgoing = askApp(port, request, request.headers);
  outgoing.on("response", (answer) => {
    relay(answer, response);
  });
  outgoing.on("error", () => {
    if (!response.headersSent) response.destroy();
  });
  response.once("close", () => {
    if (response.writableFinished && outgoing.writableEnded) return;
    // The caller has gone, or was answered before it had sent everything.
    request.unpipe(outgoing).resume();
    outgoing.destroy();
  });
  request.pipe(outgoing);
}
