import { spawn } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { parse } from "smol-toml";
import { expect, onTestFinished, test } from "vitest";
import { CREDENTIALS, failedStart } from "../support/failed-start";
import { freePortPair, temporaryFolder } from "../support/stack";

test("the dev command in shopify.web.toml serves with the variables that the Shopify CLI sets", async () => {
  const [port, dataDir] = [String(await freePortPair()), temporaryFolder()];
  const tunnel = "https://tunnel.example.com";
  const fromCli = {
    HOST: tunnel,
    APP_URL: tunnel,
    PORT: port,
    FRONTEND_PORT: port,
    BACKEND_PORT: port,
    NODE_ENV: "development",
  };
  const [command, ...args] = parse(readFileSync("shopify.web.toml", "utf8")).commands.dev.split(" ");
  const env = {
    ...process.env,
    ...CREDENTIALS,
    SHOPIFY_APP_URL: undefined,
    ...fromCli,
    DATABASE_URL: "",
    DATA_DIR: dataDir,
    BIND_ADDRESS: "127.0.0.1",
  };
  const server = spawn(command, args, { env, detached: true, stdio: ["ignore", "ignore", "inherit"] });
  onTestFinished(() => {
    process.kill(-server.pid, "SIGKILL");
    rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 });
  });
  const pageText = (path: string) =>
    fetch(`http://127.0.0.1:${port}${path}`).then(
      (response) => response.text(),
      () => "",
    );
  await expect.poll(() => pageText("/"), { timeout: 360_000, interval: 1000 }).toContain("runs inside Shopify");
  expect(await pageText("/@vite/client")).toContain("WebSocket");
  expect(await failedStart({ DATA_DIR: dataDir })).toContain("Another process is using the database");
});
