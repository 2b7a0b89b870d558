import { writeFileSync } from "node:fs";
import { resolve } from "node:path";

export const STOREFRONT_SCRIPT = "extensions/theme/assets/global-fields.js";

export async function buildStorefrontScript(): Promise<void> {
  const { build } = await import("vite");
  const result = await build({
    configFile: false,
    publicDir: false,
    logLevel: "error",
    resolve: { alias: { "~": resolve("app") } },
    build: {
      write: false,
      target: "es2020",
      lib: { entry: "app/projections/storefront/script/main.ts", formats: ["iife"], name: "unused" },
    },
  });
  const [bundle] = [result].flat();
  if (!bundle || !("output" in bundle)) throw new Error("Vite built no script.");
  // Theme Check allows 10,000 bytes before compression, and the renderers' paths would take 750 of them.
  const code = bundle.output[0].code.replaceAll(/"[./]+model\/field-types\/(\w+)\/render\.ts"/g, '"$1"');
  writeFileSync(STOREFRONT_SCRIPT, `// Built from app/projections/storefront/script by \`npm run setup\`.\n${code}`);
}
