#!/usr/bin/env node
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// The commands are TypeScript, which the system's Node may be too old to run, so the package's own Node runs them.
const require = createRequire(import.meta.url);
const node = join(
  dirname(require.resolve("node/package.json")),
  "bin",
  process.platform === "win32" ? "node.exe" : "node",
);
const main = fileURLToPath(new URL("../cli/main.ts", import.meta.url));
process.exitCode = spawnSync(node, [main, ...process.argv.slice(2)], { stdio: "inherit" }).status ?? 1;
