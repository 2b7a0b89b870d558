import { request as httpRequest, type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import type { Platform } from "./platform.ts";

/** Sends a request on to the app, body and all, and resolves with the app's answer. */
export function forwardToApp(
  platform: Platform,
  request: IncomingMessage,
  { path, headers }: { path: string; headers: OutgoingHttpHeaders },
): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const target = { host: "127.0.0.1", port: platform.appPort, method: request.method, path, headers };
    request.pipe(httpRequest(target, resolve).on("error", reject));
  });
}
