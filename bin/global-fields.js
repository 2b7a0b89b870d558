#!/usr/bin/env node
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { findNewerNode, isNewEnough } from "./find-node.js";

const main = new URL("../cli/main.ts", import.meta.url);
const isInstalledPackage = main.href.includes("/node_modules/");

if (isNewEnough(process.version) && !isInstalledPackage) {
  await import(main.href);
} else {
  const node = isNewEnough(process.version) ? process.execPath : await findNewerNode();
  // As flags, so that the app which the demo starts gets them too.
  const stripTypes = [
    "--disable-warning=ExperimentalWarning",
    "--import",
    new URL("strip-types.js", import.meta.url).href,
  ];
  const args = [...(isInstalledPackage ? stripTypes : []), fileURLToPath(main), ...process.argv.slice(2)];
  const child = spawn(node, args, { stdio: "inherit" });
  for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"]))
    process.on(signal, () => child.kill(signal));
  child.on("exit", (code) => process.exit(code ?? 1));
}
