// npm runs this before it packs, and after it installs from git or in a clone. Plain JavaScript, like install.js.
import { execSync } from "node:child_process";

// install.js runs npm itself, which would come back here.
if (!process.env.GLOBAL_FIELDS_INSTALLING) {
  // The outer command's own options, such as --dry-run, must not reach the commands that build.
  const outer = /^npm_config_(dry_run|json|global|omit|pack_destination|prefix|local_prefix)$/i;
  const env = { ...process.env };
  for (const name of Object.keys(env)) if (outer.test(name)) env[name] = undefined;
  execSync("npm run --silent build", { stdio: ["ignore", 2, 2], env });
}
