import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "~": fileURLToPath(new URL("app", import.meta.url)) } },
  test: {
    include: ["tests/**/*.test.ts"],
    globalSetup: "tests/support/global-setup.ts",
    // Every test has a shop of its own in one shared sandbox, which is what limits the pace.
    maxWorkers: 2,
    minWorkers: 2,
    testTimeout: 90_000,
    hookTimeout: 120_000,
    allowOnly: false,
    expect: { poll: { timeout: 15_000 } },
  },
});
