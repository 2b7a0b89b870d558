#!/usr/bin/env node
import { spawn } from "node:child_process";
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
const flags = ["--disable-warning=ExperimentalWarning", "--import", new URL("strip-types.js", import.meta.url).href];
const child = spawn(node, [...flags, main, ...process.argv.slice(2)], { stdio: "inherit" });
for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"]))
  process.on(signal, () => child.kill(signal));
child.on("exit", (code) => process.exit(code ?? 1));
