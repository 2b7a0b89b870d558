import type { IncomingMessage } from "node:http";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import type { Request, Response } from "express";
import { forwardToApp } from "../forward.ts";
import { originOf, type Platform } from "../platform.ts";

/** Points what a page asks of Shopify's hosts at the sandbox. Nothing else in it changes. */
function localise(platform: Platform, content: string): string {
  return content
    .replaceAll(
      /(?<=src="|href="|^<)https:\/\/cdn\.shopify\.com(?=\/(shopifycloud|static|"))/g,
      originOf(platform, "cdn"),
    )
    .replace(/^frame-ancestors https:\/\/([\w-]+)\.myshopify\.com/, (_policy, name: string) => {
      const plainHosts = name === "demo" ? ` http://localhost:${platform.port} http://127.0.0.1:${platform.port}` : "";
      return `frame-ancestors ${originOf(platform, name)}${plainHosts}`;
    });
}

/** Serves the app at `app.localhost`, as the Shopify CLI's tunnel would. */
export async function tunnel(platform: Platform, request: Request, response: Response): Promise<void> {
  const headers = { ...request.headers };
  if (request.get("Accept")?.includes("text/html")) delete headers["accept-encoding"];
  const answer = await forwardToApp(platform, request, { path: request.originalUrl, headers });
  for (const name of ["content-security-policy", "link"]) {
    answer.headers[name] &&= localise(platform, String(answer.headers[name]));
    if (answer.headers[name] === undefined) Reflect.deleteProperty(answer.headers, name);
  }
  if (answer.headers["content-type"]?.startsWith("text/html") && !answer.headers["content-encoding"]) {
    const page = localise(platform, await text(answer));
    delete answer.headers["content-length"];
    response.writeHead(answer.statusCode ?? 502, answer.headers).end(page);
  } else {
    await pipeline(answer, response.writeHead(answer.statusCode ?? 502, answer.headers));
  }
}

/** Carries the WebSocket of hot reloading. */
export function tunnelUpgrade(platform: Platform, request: IncomingMessage, socket: Duplex): void {
  const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${String(value)}\r\n`);
  const upstream = connect(platform.appPort, "127.0.0.1");
  upstream.write(`GET ${request.url ?? "/"} HTTP/1.1\r\n${headers.join("")}\r\n`);
  pipeline(socket, upstream, socket).catch(() => socket.destroy());
}
