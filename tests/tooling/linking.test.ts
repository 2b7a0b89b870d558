import { execFile } from "node:child_process";
import { chmodSync, cpSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { promisify } from "node:util";
import { ESLint } from "eslint";
import { getFileInfo } from "prettier";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { run } from "../support/commands";
import { folderWith } from "../support/folder";

const exec = promisify(execFile);
/** What Shopify CLI 4.8.2 leaves of the file when it links a new app. */
const LINKED = readFileSync("tests/fixtures/linked.app.toml", "utf8");
const UNLINKED = readFileSync("shopify.template.toml", "utf8");
const template = parse(UNLINKED);
const RESTORED = {
  ...parse(LINKED),
  access_scopes: template.access_scopes,
  app_proxy: template.app_proxy,
  webhooks: template.webhooks,
};

// Like the CLI, it strips the file when it links, and links first if `dev` or `deploy` finds no client_id.
const FAKE_CLI = `#!/bin/sh
if [ "$2" = config ] || grep -q 'client_id = ""' shopify.app.toml; then cp linked shopify.app.toml; echo link >> calls; fi
if [ "$2" != config ]; then cp shopify.app.toml sent.toml; echo "$@" >> calls; fi
`;

/** A clone with the real scripts, but for the set-up, which has already run. */
function cloneWith(files: Record<string, string>) {
  const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));
  const folder = folderWith({
    "package.json": JSON.stringify({ type: "module", scripts: { ...scripts, setup: "true" } }),
    "shopify.template.toml": UNLINKED,
    "fake/shopify": FAKE_CLI,
    linked: LINKED,
    ...files,
  });
  chmodSync(join(folder, "fake/shopify"), 0o755);
  cpSync("scripts", join(folder, "scripts"), { recursive: true });
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  const env = { ...process.env, PATH: join(folder, "fake") + delimiter + process.env.PATH };
  const read = (file: string) => readFileSync(join(folder, file), "utf8");
  /** Runs a command as the CLI runs those of shopify.web.toml, and gives what the CLI would show. */
  const sh = async (line: string, variables = {}) => {
    const [command, ...args] = line.split(" ");
    return (await exec(command, args, { cwd: folder, env: { ...env, ...variables } })).stderr;
  };
  return { folder, read, sh, restore: () => run("scripts/app-config/restore.ts", [], folder) };
}

test.each(["shopify.app.toml", "shopify.app.staging.toml"])(
  "`shopify app dev` puts back what linking took from %s, and says so",
  async (file) => {
    const { read, sh, restore } = cloneWith({ "shopify.app.toml": UNLINKED, [file]: LINKED });
    const { predev } = parse(readFileSync("shopify.web.toml", "utf8")).commands;
    const said = await sh(predev, { APP_ENV: "development" });
    const restored = read(file);
    expect(parse(restored)).toEqual(RESTORED);
    expect(restored).toContain("[[webhooks.subscriptions]]");
    for (const words of [
      file,
      "/apps/global-fields",
      "write_orders",
      "app/uninstalled",
      "shop/redact",
      "start it again",
    ])
      expect(said).toContain(words);
    expect([await restore(), read(file)]).toEqual([{ code: 0, output: "" }, restored]);
  },
);

test("the legacy install flow is switched off, and that is said once", async () => {
  const legacy = LINKED.replace("[access_scopes]", "[access_scopes]\nuse_legacy_install_flow = true");
  const { read, restore } = cloneWith({ "shopify.app.toml": legacy });
  expect((await restore()).output).toContain("use_legacy_install_flow = false");
  expect(parse(read("shopify.app.toml")).access_scopes).toEqual({
    ...template.access_scopes,
    use_legacy_install_flow: false,
  });
  expect(await restore()).toEqual({ code: 0, output: "" });
});

test("`npm run config:link` leaves a whole file", async () => {
  const { read, sh } = cloneWith({ "shopify.app.toml": UNLINKED });
  await sh("npm run config:link");
  expect(parse(read("shopify.app.toml"))).toEqual(RESTORED);
});

test.each([
  ["dev", "fresh", UNLINKED, "link\napp dev --verbose\n"],
  ["deploy", "fresh", UNLINKED, "link\napp deploy --verbose\n"],
  ["deploy", "linked", LINKED, "app deploy --verbose\n"],
])("`npm run %s` in a %s clone sends Shopify a whole file", async (script, _state, config, calls) => {
  const { read, sh } = cloneWith({ "shopify.app.toml": config });
  await sh(`npm run ${script} -- --verbose`);
  expect([parse(read("sent.toml")), read("calls")]).toEqual([RESTORED, calls]);
});

test("the developer's own values, additions and comments stay", async () => {
  const own = `# Production
client_id = "abc"
embedded = true
[access_scopes]
scopes = "write_content, write_orders" # Orders are for our reports.
optional_scopes = ["write_files", "read_themes"]
[app_proxy]
url = "https://app.example.com/proxy"
prefix = "a"
subpath = "shared"
[webhooks]
api_version = "2026-07"
[[webhooks.subscriptions]]
topics = ["app/uninstalled"]
uri = "https://app.example.com/webhooks/app"
[[webhooks.subscriptions]]
topics = ["bulk_operations/finish"]
compliance_topics = ["customers/data_request", "customers/redact", "shop/redact"]
uri = "/ours"
[pos]
embedded = false
`;
  const { read, restore } = cloneWith({ "shopify.app.toml": own });
  await restore();
  expect(parse(read("shopify.app.toml"))).toEqual({
    ...parse(own),
    access_scopes: {
      scopes: template.access_scopes.scopes.replace("read_content", "write_content,write_orders"),
      optional_scopes: [
        "read_themes",
        "customer_read_customers",
        "customer_write_customers",
        "read_translations",
        "write_customers",
        "write_metaobject_definitions",
        "write_translations",
      ],
    },
    webhooks: {
      api_version: template.webhooks.api_version,
      subscriptions: [
        ...parse(own).webhooks.subscriptions,
        { topics: ["app/scopes_update"], uri: "/webhooks/app" },
        ...template.webhooks.subscriptions.slice(2),
      ],
    },
  });
  expect(read("shopify.app.toml").match(/#.*/g)).toEqual(["# Production", "# Orders are for our reports."]);
});

test("a missing file is made again, and a broken one is named and left alone", async () => {
  const missing = cloneWith({});
  await missing.restore();
  expect(parse(missing.read("shopify.app.toml"))).toEqual(template);

  const broken = cloneWith({ "shopify.app.toml": "[webhooks", "shopify.app.z.toml": LINKED });
  expect((await broken.restore()).output).toContain("shopify.app.toml can't be read");
  expect([broken.read("shopify.app.toml"), parse(broken.read("shopify.app.z.toml"))]).toEqual(["[webhooks", RESTORED]);
});

test.each([
  ["linked", { "shopify.app.toml": LINKED }],
  ["broken", { "shopify.app.toml": "[webhooks" }],
  ["missing", {}],
])("the sandbox knows the app's proxy when shopify.app.toml is %s", async (_state, files) => {
  const { folder } = cloneWith({
    ...files,
    "sandbox/app-config.ts": readFileSync("sandbox/app-config.ts", "utf8"),
    "print.ts": 'console.log((await import("./sandbox/app-config.ts")).appConfig.app_proxy.subpath);',
  });
  expect(await run(join(folder, "print.ts"), [], folder)).toEqual({ code: 0, output: "global-fields\n" });
});

test("git, Prettier and ESLint pass over the files that the CLI writes", async () => {
  const code = ["extensions/product-references/shopify.d.ts", "extensions/product-references/dist/block.js"];
  const files = [...code, "extensions/product-link/manifest.json", "shopify.app.staging.toml", ".env.staging"];
  // Prettier reads .gitignore, as git does.
  for (const file of files)
    expect(await getFileInfo(file, { ignorePath: ".gitignore" }), file).toMatchObject({ ignored: true });
  const eslint = new ESLint();
  for (const file of code) expect(await eslint.isPathIgnored(file), file).toBe(true);
});
