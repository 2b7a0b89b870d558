import { cpSync } from "node:fs";
import { buildThreads } from "./build-threads.ts";
import { run } from "./run.ts";
import { whenChanged } from "./when-changed.ts";

await whenChanged({
  name: "Building the app",
  inputs: [
    "{app,public,docs/merchants}/**",
    "extensions/theme/{locales/*,assets/*.css}",
    "prisma/schema.prisma",
    ".cache/{owner-schema.graphql,graphiql/*}",
    "vite.config.ts",
    "scripts/{build-typed-api,shared-chunks}.ts",
    "package-lock.json",
  ],
  output: "build/typed-api/main.js",
  run: async () => {
    const remix = run("remix vite:build --logLevel warn", {
      NODE_ENV: "production",
      // Bundling makes much short-lived garbage.
      NODE_OPTIONS: `--max-semi-space-size=128 ${process.env.NODE_OPTIONS ?? ""}`,
    });
    // Remix empties build/ as it starts.
    await Promise.all([
      remix,
      import("./build-typed-api.ts").then(({ buildTypedApi }) => buildTypedApi(".cache/typed-api")),
    ]);
    cpSync(".cache/typed-api", "build/typed-api", { recursive: true });
  },
});

await whenChanged({
  name: "Building the server's threads",
  inputs: ["app/**", "server/**", "scripts/build-threads.ts", "package-lock.json"],
  output: "build/threads/front.js",
  run: buildThreads,
});
