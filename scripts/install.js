// Plain JavaScript without imports from packages: it runs before they exist, on the system's Node.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const ADDRESSED_LOCKFILE = "npm-shrinkwrap.json";
const STAMP = "node_modules/.installed-lockfile";
const lockfile = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
// The workspace in tools/ has over a third of all the files.
const withTools = !process.argv.includes("--without-tools");
const stamp = withTools ? lockfile : `${lockfile} without tools`;

/** @param {string} flags */
function install(flags) {
  // `npm ci` empties node_modules, which may hold the very Node that is running this script.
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
