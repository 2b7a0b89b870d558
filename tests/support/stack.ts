import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

async function isFree(port: number) {
  const server = createServer().listen(port, "127.0.0.1");
  const listens = await once(server, "listening").then(
    () => true,
    () => false,
  );
  await new Promise((resolve) => server.close(resolve));
  return listens;
}

/** Below the range that the system hands to outgoing connections. */
export async function freePortPair() {
  for (;;) {
    const port = 20_000 + 2 * Math.floor(Math.random() * 5000);
    if ((await isFree(port)) && (await isFree(port + 1))) return port;
  }
}

export function temporaryFolder() {
  return mkdtempSync(join(tmpdir(), "global-fields-"));
}

/** The sandbox and the built app, started as `npm run demo` starts them. */
export async function startStack({ env = {}, args = [] }: { env?: Record<string, string>; args?: string[] } = {}) {
  const port = await freePortPair();
  const dataDir = temporaryFolder();
  const child = spawn(process.execPath, ["sandbox/main.ts", ...args], {
    stdio: ["ignore", "ignore", "inherit"],
    // A zone far from UTC shows up any date or time that depends on it.
    env: { ...process.env, DATABASE_URL: "", TZ: "Pacific/Auckland", PORT: String(port), DATA_DIR: dataDir, ...env },
  });
  const isReady = () =>
    fetch(`http://127.0.0.1:${port}/sandbox/ready`).then(
      ({ ok }) => ok,
      () => false,
    );
  while (!(await isReady())) {
    if (child.exitCode !== null) throw new Error("The sandbox stopped while starting.");
    await sleep(100);
  }
  const halt = async () => {
    if (child.exitCode === null && child.kill()) await once(child, "exit");
  };
  const stop = async () => {
    await halt();
    rmSync(dataDir, { recursive: true, force: true });
  };
  return { port, dataDir, halt, stop };
}

export type Stack = Awaited<ReturnType<typeof startStack>>;
