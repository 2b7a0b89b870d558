// Plain JavaScript without imports from packages, since it also fetches the Node that runs the rest.
import { exec } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const CACHE = fileURLToPath(new URL("../.cache", import.meta.url));

/**
 * Takes files from an npm package without installing it or running its scripts. They exist only while `use` runs.
 * @template Result
 * @param {{ name: string, sha512: string, paths: string[] }} archive
 * @param {(files: string[]) => Result} use
 */
export async function unpackChecked({ name, sha512, paths }, use) {
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, "fetch-"));
  const run = (/** @type {string} */ command) => promisify(exec)(command, { cwd: folder });
  // The options of an npm command that led here would otherwise apply to this one.
  const pack = `npm pack ${name} --pack-destination . --no-dry-run --no-global --loglevel=error`;
  try {
    await run(`${pack} --prefer-offline`).catch(() => run(`${pack} --prefer-online`));
    const archive = readdirSync(folder).join();
    const actual = createHash("sha512")
      .update(readFileSync(join(folder, archive)))
      .digest("base64");
    if (actual !== sha512) throw new Error(`${name} doesn't match its pinned hash.`);
    await run(`tar -xzf ${archive} ${paths.map((path) => `package/${path}`).join(" ")}`);
    return use(paths.map((path) => join(folder, "package", path)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
