import { run } from "./run.ts";
import { whenChanged } from "./when-changed.ts";

await whenChanged({
  name: "Building the app",
  inputs: [
    "app/**",
    "public/**",
    "prisma/schema.prisma",
    ".cache/owner-schema.graphql",
    "vite.config.ts",
    "scripts/build-typed-api.ts",
    "package-lock.json",
  ],
  output: "build/typed-api/main.js",
  run: async () => {
    run("remix vite:build --logLevel warn", { NODE_ENV: "production" });
    await (await import("./build-typed-api.ts")).buildTypedApi();
  },
});
