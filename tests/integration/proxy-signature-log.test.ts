import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { proxySignature } from "../../sandbox/app-proxy.ts";
import { freePortPair, temporaryFolder } from "../support/stack";

const SECRET = "the-configured-one";

async function startApp() {
  const [port, dataDir] = [await freePortPair(), temporaryFolder()];
  const env = {
    NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE,
    SHOPIFY_API_KEY: "key",
    SHOPIFY_API_SECRET: SECRET,
    SHOPIFY_APP_URL: "https://app.example.com",
    BIND_ADDRESS: "127.0.0.1",
    PORT: String(port),
    DATA_DIR: dataDir,
  };
  const server = spawn(process.execPath, ["server/main.ts"], { env, stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(async () => {
    if (server.kill("SIGKILL")) await once(server, "exit");
    rmSync(dataDir, { recursive: true, force: true });
  });
  let log = "";
  server.stdout.setEncoding("utf8").on("data", (text) => (log += text));
  await expect.poll(() => log).toContain("Listening");
  return { port, log: () => log };
}

test("a refused signature logs its likely cause once, and no secret", async () => {
  const { port, log } = await startApp();
  const signatures = [];
  const ask = async (secret: string, ageSeconds = 0) => {
    const timestamp = String(Math.floor(Date.now() / 1000) - ageSeconds);
    const params = new URLSearchParams({ shop: "a.myshopify.com", timestamp });
    signatures.push(proxySignature(params, secret));
    const response = await fetch(`http://127.0.0.1:${port}/proxy/config?${params}&signature=${signatures.at(-1)}`);
    expect(response.status).toBe(400);
  };
  const warnings = () => log().match(/^.*Refused a proxy request.*$/gm) ?? [];
  await fetch(`http://127.0.0.1:${port}/proxy/config?shop=unsigned.myshopify.com`);
  for (let count = 0; count < 5; count += 1) await ask("another");
  await ask(SECRET, 600);
  await expect.poll(() => warnings().at(-1), { timeout: 15_000 }).toMatch(/clock/);
  expect(warnings()).toEqual([expect.stringMatching(/"a\.myshopify\.com.*SHOPIFY_API_SECRET/), expect.anything()]);
  for (const secret of [SECRET, ...signatures]) expect(log()).not.toContain(secret);
});
