import { canUseApt, installWithApt } from "./apt.ts";
import { findBrowser } from "./find-browser.ts";
import { run } from "./run.ts";

if (!findBrowser()) {
  if (canUseApt) {
    installWithApt("Chromium", ["chromium-headless-shell", "fonts-liberation"]);
  } else {
    console.log("Chromium is missing, so Playwright now downloads its own…");
    await run("playwright install --no-shell chromium");
  }
}
