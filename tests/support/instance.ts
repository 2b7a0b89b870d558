import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { CLIENT_SECRET } from "../../sandbox/app-config.ts";
import { freePortPair, type Stack } from "./stack";

/** A further process of the app, on the same sandbox and PostgreSQL. A global set-up can't load what imports Vitest. */
export async function spawnInstance(stack: Stack, env: Record<string, string> = {}) {
  const port = await freePortPair();
  const credentials = {
    SHOPIFY_API_KEY: "sandbox-client",
    SHOPIFY_API_SECRET: CLIENT_SECRET,
    SHOPIFY_APP_URL: `http://app.localhost:${stack.port}`,
  };
  const child = spawn(process.execPath, ["--import", "./sandbox/loopback-fetch.ts", "server/main.ts"], {
    stdio: ["ignore", "pipe", "inherit", "ipc"],
    env: {
      ...credentials,
      NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE,
      SANDBOX_PORT: String(stack.port),
      WEBHOOK_ALLOWED_HOSTS: "hooks.localhost",
      FLOW_TRIGGERS: "off",
      PORT: String(port),
      BIND_ADDRESS: "127.0.0.1",
      DATABASE_URL: stack.databaseUrl,
      ...env,
    },
  });
  const lines: string[] = [];
  child.stdout.setEncoding("utf8").on("data", (text) => lines.push(text));
  while (!lines.join("").includes("Listening")) {
    if (child.exitCode !== null) throw new Error("The instance stopped while starting.");
    await sleep(100);
  }
  return {
    port,
    pid: child.pid,
    log: () => lines.join(""),
    async stop(signal = "SIGTERM") {
      if (child.exitCode === null && child.signalCode === null && child.kill(signal)) await once(child, "exit");
      return child.exitCode;
    },
  };
}
