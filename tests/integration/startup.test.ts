import { rmSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { failedStart } from "../support/failed-start";
import { temporaryFolder } from "../support/stack";

test("each wrong variable is named, and stops the server", async () => {
  const wrong = {
    SHOPIFY_API_SECRET: undefined,
    SHOPIFY_API_KEY: " ",
    SHOPIFY_APP_URL: "app.example.com",
    SNAPSHOT_TTL_SECONDS: "soon",
    TOKEN_ENCRYPTION_KEY: "short",
  };
  const stderr = await failedStart(wrong);
  for (const message of [
    "SHOPIFY_API_SECRET: is not set",
    "SHOPIFY_API_KEY: is not set",
    "SHOPIFY_APP_URL: must be a URL",
    "SNAPSHOT_TTL_SECONDS: must be a number",
    "TOKEN_ENCRYPTION_KEY: each key, between commas, must have at least 32",
  ])
    expect(stderr).toContain(message);
});

test.each([
  [{ ROLE: "web" }, "ROLE: web and worker need DATABASE_URL"],
  [{ DATABASE_URL: "postgresql://127.0.0.1:1/none" }, "DATABASE_URL: can't connect"],
])("%j stops the server with the variable's name", async (env, message) => {
  expect(await failedStart(env)).toContain(message);
});

test.runIf(process.platform === "linux")("a folder that another container is using is refused", async () => {
  const dataDir = temporaryFolder();
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  writeFileSync(`${dataDir}/in-use`, "net:[1]");
  expect(await failedStart({ DATA_DIR: dataDir })).toContain("Another process is using the database");
});
