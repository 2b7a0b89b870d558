import { execFile } from "node:child_process";
import { resolve } from "node:path";

export function run(script: string, args: string[], cwd = ".", env: Record<string, string> = {}) {
  return new Promise((done) => {
    execFile(
      process.execPath,
      [resolve(script), ...args],
      { cwd, env: { ...process.env, ...env } },
      (error, stdout, stderr) => done({ code: error?.code ?? 0, output: stdout + stderr }),
    );
  });
}

export const command = (args: string[], cwd?: string, env?: Record<string, string>) =>
  run("bin/global-fields.js", args, cwd, env);
