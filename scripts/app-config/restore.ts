// Everything is said on standard error: `shopify app dev` hides the standard output of its predev command.
import { readFileSync, writeFileSync } from "node:fs";
import { addMissing, type AppConfig } from "./add-missing.ts";
import { configFiles, readConfig, writeConfig } from "./config-files.ts";

const TEMPLATE = new URL("../../shopify.template.toml", import.meta.url);

function restore(file: string, template: AppConfig): void {
  const config = readConfig(file);
  // It may not be the file in use. If it is, the CLI refuses it too.
  if (config instanceof Error) {
    console.error(
      `${file} can't be read, and is left as it is. Mend it, or delete it and link again.\n${config.message}`,
    );
    return;
  }
  const added = addMissing(config, template);
  if (added.length === 0) return;
  writeConfig(file, config);
  console.error([`Put back in ${file}:`, ...added].join("\n  - "));
  // The CLI sets this for predev. It has read the file by then, and may not be watching it yet.
  if (process.env.APP_ENV === "development")
    console.error("`shopify app dev` started without these. Press q and start it again, so that Shopify gets them.");
}

const template = readConfig(TEMPLATE);
if (template instanceof Error) throw template;

if (configFiles().length === 0) {
  writeFileSync("shopify.app.toml", readFileSync(TEMPLATE, "utf8").replace(/^(#.*\n)+/, ""));
  console.error("Put back shopify.app.toml, which was missing. It isn't linked to an app yet.");
}
for (const file of configFiles()) restore(file, template);
