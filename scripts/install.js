// Plain JavaScript without imports from packages: it runs before they exist, on the system's Node.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { findNewerNode, isUsable, NODE_FILE } from "../bin/find-node.js";

const ADDRESSED_LOCKFILE = "npm-shrinkwrap.json";
const STAMP = "node_modules/.installed-lockfile";
const lockfile = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
// The workspace in tools/ has over a third of all the files.
const withTools = !process.argv.includes("--without-tools");
const stamp = withTools ? lockfile : `${lockfile} without tools`;

/** @param {string} flags */
function install(flags) {
  // `npm ci` would empty node_modules, even where little has changed or the npm that called this script is filling it.
  const command = existsSync("node_modules") ? "install --no-save" : "ci";
  execSync(`npm ${command} ${flags} ${withTools ? "" : "--workspaces=false"} --include=dev --loglevel=error`, {
    stdio: "inherit",
    env: {
      ...process.env,
      // Unpacking makes much short-lived garbage.
      NODE_OPTIONS: `--max-semi-space-size=64 ${process.env.NODE_OPTIONS ?? ""}`,
      GLOBAL_FIELDS_INSTALLING: "1",
      CHECKPOINT_DISABLE: "1",
      PRISMA_SKIP_POSTINSTALL_GENERATE: "1",
    },
  });
}

/**
 * The lockfile names no registry, so npm would read each package's whole list of versions to find its archive. This
 * copy, which npm prefers, says where registries usually keep them. The checksums stay the same.
 */
function writeLockfileWithAddresses() {
  const registry = execSync("npm config get registry --workspaces=false", { encoding: "utf8" })
    .trim()
    .replace(/\/$/, "");
  const lock = JSON.parse(readFileSync("package-lock.json", "utf8"));
  for (const [path, entry] of Object.entries(lock.packages)) {
    const name = entry.name ?? path.split("node_modules/").pop();
    if (entry.integrity) entry.resolved ??= `${registry}/${name}/-/${name.split("/").pop()}-${entry.version}.tgz`;
  }
  writeFileSync(ADDRESSED_LOCKFILE, JSON.stringify(lock));
}

if (!existsSync(STAMP) || ![stamp, lockfile].includes(readFileSync(STAMP, "utf8"))) {
  console.log("Installing packages. The first time, this is the longest step…");
  try {
    writeLockfileWithAddresses();
    install("--prefer-offline");
    rmSync(ADDRESSED_LOCKFILE);
  } catch {
    console.log("Trying again, and asking the registry where each package is…");
    rmSync(ADDRESSED_LOCKFILE, { force: true });
    install("--prefer-online");
  }
  writeFileSync(STAMP, stamp);
}

// npm looks in node_modules/.bin before PATH, so a link there gives every script, and npx, the newer Node.
if (!isUsable("node")) {
  const [node, link] = [await findNewerNode(), `node_modules/.bin/${NODE_FILE}`];
  rmSync(link, { force: true });
  // Windows lets only administrators make links.
  (process.platform === "win32" ? copyFileSync : symlinkSync)(node, link);
}
