import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, globSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { featureTitles, openValues, point, saved, VEGAN, withCell } from "../support/merchant";
import { freePortPair, temporaryFolder } from "../support/stack";
import { TestShop } from "../support/test-shop";
import { exportedRows } from "../support/transfer";

// As in a user's terminal: the system's Node, and nothing that npm has set for this project.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|NODE|VITEST|INIT_CWD)/.test(name))),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  npm_config_update_notifier: "false",
  npm_config_audit: "false",
};

async function sh(cwd: string, command: string, ...args: string[]) {
  return (await promisify(execFile)(command, args, { cwd, env, maxBuffer: Infinity })).stdout;
}

function emptyFolder() {
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const SOURCES = {
  async "npm pack"(folder: string) {
    await sh(".", "npm", "pack", "--pack-destination", folder);
    return globSync(join(folder, "*.tgz"))[0];
  },
  /** Of the files as they are now, committed or not. */
  async "a git URL"(folder: string) {
    const files = (await sh(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
    for (const file of files.filter(existsSync)) cpSync(file, join(folder, file));
    await sh(folder, "git", "init");
    await sh(folder, "git", "add", ".");
    await sh(folder, "git", "-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "All");
    return `git+file://${folder}`;
  },
};

async function start(cwd: string, command: string, readyPath: string, variables = {}) {
  const port = await freePortPair();
  const child = spawn("npx", ["global-fields", command, "--port", String(port)], {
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

test.each(Object.keys(SOURCES))(
  "installed from %s, demo does the main job and serve serves",
  async (source) => {
    const folder = emptyFolder();
    writeFileSync(join(folder, "package.json"), "{}");
    await sh(folder, "npm", "install", await SOURCES[source](emptyFolder()));

    const shop = new TestShop("demo", await start(folder, "demo", "/sandbox/ready"));
    saved(await point(shop, "plain-mug", { "custom.features": [VEGAN] }));
    const { rows, save } = await openValues(shop, "features");
    saved(await save(withCell(rows, 1, { feature_title: "Plant-based" })));
    expect(await featureTitles(shop, "plain-mug")).toEqual(["Plant-based"]);
    expect(await (await shop.sandbox("/products/plain-mug")).text()).toContain("global-fields.js");
    expect(await (await shop.sandbox("/admin")).text()).toContain("<iframe");
    expect(await exportedRows(shop, "section:features")).toHaveLength(4);
    expect(await (await shop.request("schema.graphql")).text()).toContain("type FeaturesRow");

    const port = await start(folder, "serve", "/readyz", {
      SHOPIFY_API_KEY: "key",
      SHOPIFY_API_SECRET: "secret",
      SHOPIFY_APP_URL: "https://app.localhost",
      BIND_ADDRESS: "127.0.0.1",
    });
    const page = await (await fetch(`http://127.0.0.1:${port}/`)).text();
    expect((await fetch(`http://127.0.0.1:${port}${/\/assets\/[\w.-]+/.exec(page)[0]}`)).status).toBe(200);
    expect(globSync(".data/**/PG_VERSION", { cwd: folder })).toEqual(
      expect.arrayContaining([".data/app/database/PG_VERSION", ".data/demo/app/database/PG_VERSION"]),
    );
  },
  600_000,
);
