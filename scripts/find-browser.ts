import { existsSync } from "node:fs";
import { chromium, type Browser } from "@playwright/test";
import { findOnPath } from "../bin/find-on-path.js";

// The first is the same engine without the browser around it, and opens a page for much less.
const COMMANDS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

export function findBrowser(): string | undefined {
  return [
    process.env.CHROMIUM_PATH,
    ...COMMANDS.map(findOnPath),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    chromium.executablePath(),
  ].find((path) => path && existsSync(path));
}

/** A browser that can resolve no name but loopback's. */
export function launchBrowser(...flags: string[]): Promise<Browser> {
  const loopbackOnly = "MAP *.localhost 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";
  return chromium.launch({ executablePath: findBrowser(), args: [`--host-resolver-rules=${loopbackOnly}`, ...flags] });
}
