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
    "package-lock.json",
  ],
  output: "build/server/index.js",
  run: () => {
    run("remix vite:build --logLevel warn", { NODE_ENV: "production" });
  },
});
