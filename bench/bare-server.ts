import { createServer } from "node:http";

const body = Buffer.from(process.env.PAYLOAD ?? "");
const headers = { "Content-Type": "application/json", "Content-Length": String(body.length) };

createServer((_request, response) => response.writeHead(200, headers).end(body)).listen(
  Number(process.env.PORT),
  "127.0.0.1",
  () => process.send?.("ready"),
);
