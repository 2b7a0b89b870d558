import { createHash } from "node:crypto";
import { once } from "node:events";
import { realpathSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { StartupError } from "./startup-error.ts";

function socketPath(folder: string): string {
  const name = `global-fields-${createHash("sha256").update(realpathSync(folder)).digest("hex").slice(0, 24)}`;
  if (process.platform === "win32") return `\\\\.\\pipe\\${name}`;
  return process.platform === "linux" ? `\0${name}` : `/tmp/${name}.sock`;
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
  if (isHeld) {
    throw new StartupError(
      `Another process is using the database in ${folder}. Stop it, or set DATA_DIR or DATABASE_URL.`,
    );
  }
  if (path.startsWith("/")) rmSync(path, { force: true });
  await once(
    createServer((socket) => socket.destroy())
      .listen(path)
      .unref(),
    "listening",
  );
}
