// The least that any app proxy must do: check Shopify's signature, and send an answer that it already has.
// It uses the app's own check, since a plainer one is slower than the whole proxy, and would be no limit.
import { createServer } from "node:http";
import { signatureCheck, verifyProxyQuery } from "../app/projections/storefront/proxy-signature.ts";
import { CLIENT_SECRET } from "../sandbox/app-config.ts";

const body = Buffer.from(process.env.PAYLOAD ?? "");
const headers = { "Content-Type": "application/json", "Content-Length": String(body.length) };
const isSigned = signatureCheck(CLIENT_SECRET);

createServer(({ url = "" }, response) => {
  if (verifyProxyQuery(url.slice(url.indexOf("?")), isSigned)) response.writeHead(200, headers).end(body);
  else response.writeHead(400).end();
}).listen(Number(process.env.PORT), "127.0.0.1", () => process.send?.("ready"));
