// Left to itself, `shopify app dev` or `deploy` links a fresh clone and goes straight on with the stripped file.
import { spawnSync } from "node:child_process";
import { configFiles, readConfig } from "./config-files.ts";

// Linking would overwrite a file that is only mistyped.
const mayBeLinked = configFiles()
  .map(readConfig)
  .some((config) => config instanceof Error || config.client_id);

if (!mayBeLinked)
  process.exitCode = spawnSync("shopify app config link", { shell: true, stdio: "inherit" }).status ?? 1;
