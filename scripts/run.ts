import { spawnSync } from "node:child_process";

/** Runs a tool with its telemetry off, showing its output only if it fails. */
export function run(command: string, env: Record<string, string> = {}): void {
  const { status, stdout, stderr } = spawnSync(command, {
    shell: true,
    encoding: "utf8",
    maxBuffer: Infinity,
    env: { ...process.env, CHECKPOINT_DISABLE: "1", ...env },
  });
  if (status !== 0) throw new Error(`\`${command}\` failed:\n${stdout}${stderr}`);
}
