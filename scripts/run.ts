import { exec } from "node:child_process";

/** Runs a tool with its telemetry off, showing its output only if it fails. */
export function run(command: string, env: Record<string, string> = {}): Promise<void> {
  const options = { maxBuffer: Infinity, env: { ...process.env, CHECKPOINT_DISABLE: "1", ...env } };
  return new Promise((resolve, reject) => {
    exec(command, options, (error, stdout, stderr) => {
      if (error) reject(new Error(`\`${command}\` failed:\n${stdout}${stderr}`));
      else resolve();
    });
  });
}
