// Plain JavaScript without imports from packages: it runs before they exist, on the system's Node.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const STAMP = "node_modules/.installed-lockfile";
const lockfile = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

/** @param {string} flags */
function install(flags) {
  // `npm ci` empties node_modules, which may hold the very Node that is running this script.
  const command = existsSync("node_modules") ? "install --no-save" : "ci";
  execSync(`npm ${command} ${flags} --include=dev --loglevel=error`, {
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

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== lockfile) {
  console.log("Installing packages…");
  try {
    install("--prefer-offline");
  } catch {
    console.log("Trying again, since npm's cache may be older than the lockfile…");
    install("--prefer-online");
  }
  writeFileSync(STAMP, lockfile);
}
