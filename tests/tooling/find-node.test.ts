import { chmodSync, cpSync, existsSync, globSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { isNewEnough } from "../../bin/find-node.js";
import { run } from "../support/commands";
import { folderWith } from "../support/folder";

// Stand-ins, so that nothing is downloaded. tests/package has the real ones.
const MICROMAMBA = `#!/bin/sh
while [ "$1" != --prefix ]; do shift; done
/bin/mkdir -p "$2/bin" && /bin/ln -s "${process.execPath}" "$2/bin/node"`;
const BROKEN_MICROMAMBA = "#!/bin/sh\necho 'No channel' >&2; exit 1";
const TAMPERING_NPM = "#!/bin/sh\necho 'Not Node' > node.tgz";

function systemWith(programs: Record<string, string>) {
  const folder = folderWith({
    "package.json": '{ "type": "module" }',
    "find.js": 'console.log(await (await import("./bin/find-node.js")).findNewerNode());',
    ...programs,
  });
  for (const name of Object.keys(programs)) chmodSync(join(folder, name), 0o755);
  cpSync("bin", join(folder, "bin"), { recursive: true });
  const env = { PATH: [folder, "/nowhere"].join(delimiter) };
  return { folder, find: () => run(join(folder, "find.js"), [], folder, env) };
}

test("24.11 is the oldest Node that is new enough", () => {
  const versions = ["v20.20.2", "v22.21.0", "v24.2.0", "v24.10.9", "v24.11.0", "v24.100.0", "v26.0.0"];
  expect(versions.filter(isNewEnough)).toEqual(["v24.11.0", "v24.100.0", "v26.0.0"]);
});

test("conda-forge's Node comes before a download, and is installed once", async () => {
  const { folder, find } = systemWith({ micromamba: MICROMAMBA, npm: TAMPERING_NPM });
  const node = join(folder, ".cache/node/conda-forge/bin/node");
  expect(await find()).toEqual({ code: 0, output: expect.stringContaining("with micromamba") });
  expect(existsSync(node)).toBe(true);
  expect(await find()).toEqual({ code: 0, output: `${node}\n` });
});

test.each([
  ["is missing", {}, "Downloading"],
  ["fails", { micromamba: BROKEN_MICROMAMBA }, "No channel"],
])("where micromamba %s, a download that doesn't match its hash is refused and removed", async (_, programs, said) => {
  const { folder, find } = systemWith({ ...programs, npm: TAMPERING_NPM });
  const { code, output } = await find();
  expect([code, output]).toEqual([1, expect.stringContaining(said)]);
  expect(output).toContain("doesn't match its pinned hash.\nInstall a newer Node");
  expect(globSync("**", { cwd: join(folder, ".cache") }).filter((path) => path !== ".")).toEqual([]);
});
