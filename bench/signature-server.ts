// The least that any app proxy must do: check Shopify's signature, and send an answer that it already has.
import { createHmac, timingSafeEqual } from "node:crypto";
import { createServer } from "node:http";
import { CLIENT_SECRET } from "../sandbox/app-config.ts";

const body = Buffer.from(process.env.PAYLOAD ?? "");
const headers = { "Content-Type": "application/json", "Content-Length": String(body.length) };

function isSigned(url: string): boolean {
  const params = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(url.slice(url.indexOf("?"))))
    params.set(name, params.has(name) ? `${params.get(name) ?? ""},${value}` : value);
  const given = Buffer.from(params.get("signature") ?? "", "hex");
  params.delete("signature");
  const pairs = [...params].map(([name, value]) => `${name}=${value}`);
  const expected = createHmac("sha256", CLIENT_SECRET).update(pairs.sort().join("")).digest();
  return given.length === expected.length && timingSafeEqual(given, expected);
}

createServer((request, response) => {
  if (isSigned(request.url ?? "")) response.writeHead(200, headers).end(body);
  else response.writeHead(400).end();
}).listen(Number(process.env.PORT), "127.0.0.1", () => process.send?.("ready"));
