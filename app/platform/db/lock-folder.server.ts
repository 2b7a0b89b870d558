import { createHash } from "node:crypto";
import { once } from "node:events";
import { readFileSync, readlinkSync, realpathSync, rmSync, statSync, writeFileSync } from "node:fs";
import { utimes } from "node:fs/promises";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { StartupError } from "../runtime/startup-error.ts";

const HEARTBEAT_MS = 3000;
const ABANDONED_MS = 15_000;

const inUse = (folder: string): StartupError =>
  new StartupError(`Another process is using the database in ${folder}. Stop it, or set DATA_DIR or DATABASE_URL.`);

function socketPath(folder: string): string {
  const name = `global-fields-${createHash("sha256").update(realpathSync(folder)).digest("hex").slice(0, 24)}`;
  if (process.platform === "win32") return `\\\\.\\pipe\\${name}`;
  return process.platform === "linux" ? `\0${name}` : `/tmp/${name}.sock`;
}

/** A container can't see another's sockets, so on Linux the holder also keeps a file fresh that names its network. */
function keepOtherContainersOut(folder: string): void {
  const file = join(folder, "in-use");
  const network = readlinkSync("/proc/self/ns/net");
  const touchedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (Date.now() - touchedAt < ABANDONED_MS && readFileSync(file, "utf8") !== network) throw inUse(folder);
  writeFileSync(file, network);
  setInterval(() => void utimes(file, new Date(), new Date()).catch(() => undefined), HEARTBEAT_MS).unref();
  process.once("exit", () => {
    rmSync(file, { force: true });
  });
}

/** The lock is a listening socket: the system frees it however the process ends, so a crash leaves none behind. */
export async function lockFolder(folder: string): Promise<void> {
  const path = socketPath(folder);
  const probe = connect(path);
  const isHeld = await once(probe, "connect").then(
    () => true,
    () => false,
  );
  probe.destroy();
  if (isHeld) throw inUse(folder);
  if (path.startsWith("/")) rmSync(path, { force: true });
  await once(
    createServer((socket) => socket.destroy())
      .listen(path)
      .unref(),
    "listening",
  );
  if (process.platform === "linux") keepOtherContainersOut(folder);
}
