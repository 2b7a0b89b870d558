// Plain JavaScript without imports from packages: it runs before they exist, on the system's Node.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const STAMP = "node_modules/.installed-lockfile";
const lockfile = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== lockfile) {
  console.log("Installing packages…");
  // `npm ci` empties node_modules, which may hold the very Node that is running this script.
  const command = existsSync("node_modules") ? "install --no-save" : "ci";
  // The lockfile pins every package by its hash, so the cache needs no check against the registry.
  execSync(`npm ${command} --prefer-offline --include=dev --loglevel=error`, {
    stdio: "inherit",
    env: {
      ...process.env,
      NODE_OPTIONS: `--max-semi-space-size=64 ${process.env.NODE_OPTIONS ?? ""}`,
      GLOBAL_FIELDS_INSTALLING: "1",
      CHECKPOINT_DISABLE: "1",
      PRISMA_SKIP_POSTINSTALL_GENERATE: "1",
    },
  });
  writeFileSync(STAMP, lockfile);
}
