import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect } from "vitest";

export const CREDENTIALS = {
  SHOPIFY_API_KEY: "key",
  SHOPIFY_API_SECRET: "secret",
  SHOPIFY_APP_URL: "https://app.example.com",
};

/** Starts the server, expects it to stop, and gives its message. */
export async function failedStart(env: object) {
  const run = promisify(execFile)(process.execPath, ["server/main.ts"], {
    env: { NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE, ...CREDENTIALS, ...env },
  });
  const { code, stderr } = await run.catch((error) => error);
  expect(code).toBe(1);
  return stderr;
}
