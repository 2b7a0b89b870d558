import { existsSync } from "node:fs";
import { findBrowser } from "./find-browser.ts";
import { run } from "./run.ts";

if (!findBrowser()) {
  console.log("Installing Chromium…");
  if (process.getuid?.() === 0 && existsSync("/usr/bin/apt-get")) {
    await run(
      "apt-get update && apt-get install --yes --no-install-recommends chromium-headless-shell fonts-liberation",
      {
        DEBIAN_FRONTEND: "noninteractive",
      },
    );
  } else {
    await run("playwright install --no-shell chromium");
  }
}
