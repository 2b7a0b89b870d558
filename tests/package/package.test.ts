import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, globSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { featureTitles, openValues, point, saved, VEGAN, withCell } from "../support/merchant";
import { freePortPair, temporaryFolder } from "../support/stack";
import { TestShop } from "../support/test-shop";
import { exportedRows } from "../support/transfer";

/** A folder of PATH that has micromamba is replaced by links to its other programs. */
function withoutMicromamba(folder: string) {
  if (!existsSync(join(folder, "micromamba"))) return folder;
  const links = emptyFolder();
  for (const name of readdirSync(folder)) if (name !== "micromamba") symlinkSync(join(folder, name), join(links, name));
  return links;
}

// As in a user's terminal: the system's Node, and nothing that npm has set for this project.
const SYSTEM_PATH = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE|VITEST|INIT_CWD)/.test(name))),
  npm_config_update_notifier: "false",
  npm_config_audit: "false",
};
const CREDENTIALS = {
  SHOPIFY_API_KEY: "key",
  SHOPIFY_API_SECRET: "secret",
  SHOPIFY_APP_URL: "https://app.localhost",
  BIND_ADDRESS: "127.0.0.1",
};

async function sh(cwd: string, command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: Infinity })).stdout;
}

function emptyFolder() {
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The project's files as they are now, committed or not. */
async function copyProject(folder: string) {
  const files = (await sh(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
}

const SOURCES = {
  async "npm pack"(folder: string) {
    await sh(".", "npm", "pack", "--pack-destination", folder);
    return globSync(join(folder, "*.tgz"))[0];
  },
  async "a git URL"(folder: string) {
    await copyProject(folder);
    await sh(folder, "git", "init");
    await sh(folder, "git", "add", ".");
    await sh(folder, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "All");
    return `git+file://${folder}`;
  },
};

async function start(cwd: string, command: string, readyPath: string, variables = {}) {
  const port = await freePortPair();
  const [program, ...args] = command.split(" ");
  const child = spawn(program, [...args, "--port", String(port)], {
    cwd,
    env: { ...env, ...variables },
    stdio: ["ignore", "ignore", "inherit"],
    detached: true,
  });
  onTestFinished(async () => {
    if (child.exitCode === null && process.kill(-child.pid, "SIGINT")) await once(child, "exit");
  });
  await expect
    .poll(async () => (await fetch(`http://127.0.0.1:${port}${readyPath}`)).status, { timeout: 90_000 })
    .toBe(200);
  return port;
}

async function expectToServe(cwd: string, command: string) {
  const port = await start(cwd, command, "/readyz", CREDENTIALS);
  const page = await (await fetch(`http://127.0.0.1:${port}/`)).text();
  expect((await fetch(`http://127.0.0.1:${port}${/\/assets\/[\w.-]+/.exec(page)[0]}`)).status).toBe(200);
}

// Where the system's Node is too old, the first takes the pinned download, and the second conda-forge's if it can.
test.each([
  ["npm pack", withoutMicromamba],
  ["a git URL", (folder) => folder],
])(
  "installed from %s, demo does the main job and serve serves",
  async (source, adjustPath) => {
    env.PATH = SYSTEM_PATH.map(adjustPath).join(delimiter);
    const folder = emptyFolder();
    writeFileSync(join(folder, "package.json"), "{}");
    await sh(folder, "npm", "install", await SOURCES[source](emptyFolder()));

    const shop = new TestShop("demo", await start(folder, "npx global-fields demo", "/sandbox/ready"));
    saved(await point(shop, "plain-mug", { "custom.features": [VEGAN] }));
    const { rows, save } = await openValues(shop, "features");
    saved(await save(withCell(rows, 1, { feature_title: "Plant-based" })));
    expect(await featureTitles(shop, "plain-mug")).toEqual(["Plant-based"]);
    expect(await (await shop.sandbox("/products/plain-mug")).text()).toContain("global-fields.js");
    expect(await (await shop.sandbox("/admin")).text()).toContain("<iframe");
    expect(await exportedRows(shop, "section:features")).toHaveLength(4);
    expect(await (await shop.request("schema.graphql")).text()).toContain("type FeaturesRow");

    await expectToServe(folder, "npx global-fields serve");
    expect(globSync(".data/**/PG_VERSION", { cwd: folder })).toEqual(
      expect.arrayContaining([".data/app/database/PG_VERSION", ".data/demo/app/database/PG_VERSION"]),
    );
  },
  600_000,
);

// Without Docker: the Dockerfile's own build command, and the files that it copies.
test("the image's files serve, and have none of the packages that only the sandbox needs", async () => {
  env.PATH = process.env.PATH;
  const [source, image, dockerfile] = [emptyFolder(), emptyFolder(), readFileSync("Dockerfile", "utf8")];
  await copyProject(source);
  await sh(source, "sh", "-c", /^RUN (npm .*)/m.exec(dockerfile)[1]);
  for (const [, path] of dockerfile.matchAll(/^COPY --from=build \/source\/(\S+)/gm))
    cpSync(join(source, path), join(image, path), { recursive: true, verbatimSymlinks: true });

  const unwanted = ["esbuild", "image-size", "liquidjs", "smol-toml", "node", "vite", "prisma"];
  expect(unwanted.filter((name) => existsSync(join(image, "node_modules", name)))).toEqual([]);
  await expectToServe(image, "node bin/global-fields.js serve");
  expect(await sh(image, "node", "bin/global-fields.js", "check-theme", resolve("extensions/theme"))).toMatch(
    /^No problems/,
  );
}, 600_000);
