import { relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ThemeLiquidDocsManager } from "@shopify/theme-check-docs-updater";
import { check } from "@shopify/theme-check-node";

// Theme Check downloads its data at run time. When these loaders fail, it uses the copy in its package instead.
const offline = (): Promise<never> => Promise.reject(new Error("Use the packaged data."));
Object.assign(ThemeLiquidDocsManager.prototype, { loadResource: offline, loadSchema: offline });

const offenses = await check(resolve(process.argv[2] ?? "."), "theme-check:theme-app-extension");
for (const { uri, start, check: rule, message } of offenses) {
  console.error(`${relative(".", fileURLToPath(uri))}:${start.line + 1}: ${rule}: ${message}`);
}
console.log(`Theme Check found ${offenses.length} offenses.`);
process.exitCode = offenses.length > 0 ? 1 : 0;
