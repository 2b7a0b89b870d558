import { execFile, spawn } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { parse } from "smol-toml";
import { expect, onTestFinished, test } from "vitest";
import { freePortPair, temporaryFolder } from "../support/stack";

const CREDENTIALS = {
  SHOPIFY_API_KEY: "key",
  SHOPIFY_API_SECRET: "secret",
  SHOPIFY_APP_URL: "https://app.example.com",
};

async function failedStart(env: object) {
  const run = promisify(execFile)(process.execPath, ["server/main.ts"], {
    env: { NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE, ...CREDENTIALS, ...env },
  });
  const { code, stderr } = await run.catch((error) => error);
  expect(code).toBe(1);
  return stderr;
}

test("each wrong variable is named, and stops the server", async () => {
  const wrong = {
    SHOPIFY_API_SECRET: undefined,
    SHOPIFY_API_KEY: " ",
    SHOPIFY_APP_URL: "app.example.com",
    SNAPSHOT_TTL_SECONDS: "soon",
    TOKEN_ENCRYPTION_KEY: "short",
  };
  const stderr = await failedStart(wrong);
  for (const message of [
    "SHOPIFY_API_SECRET: is not set",
    "SHOPIFY_API_KEY: is not set",
    "SHOPIFY_APP_URL: must be a URL",
    "SNAPSHOT_TTL_SECONDS: must be a number",
    "TOKEN_ENCRYPTION_KEY: each key, between commas, must have at least 32",
  ])
    expect(stderr).toContain(message);
});

test.each([
  [{ ROLE: "web" }, "ROLE: web and worker need DATABASE_URL"],
  [{ DATABASE_URL: "postgresql://127.0.0.1:1/none" }, "DATABASE_URL: can't connect"],
])("%j stops the server with the variable's name", async (env, message) => {
  expect(await failedStart(env)).toContain(message);
});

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

test.runIf(process.platform === "linux")("a folder that another container is using is refused", async () => {
  const dataDir = temporaryFolder();
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  writeFileSync(`${dataDir}/in-use`, "net:[1]");
  expect(await failedStart({ DATA_DIR: dataDir })).toContain("Another process is using the database");
});
