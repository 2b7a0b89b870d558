import { writeFileSync } from "node:fs";
import { resolve } from "node:path";

export const STOREFRONT_SCRIPT = "extensions/theme/assets/global-fields.js";
const SOURCE = "app/projections/storefront/script";

// Theme Check allows 10,000 bytes before compression, so the build takes what it can out of the main script.
/** Properties that neither the proxy's answers, the page nor the public API have. */
const INTERNAL = /^(answer|bare|cells|content|failure|fill|labelled|proxyPath|source)$/;
const SHORTHANDS = [
  "Object.entries",
  "Object.fromEntries",
  "Object.assign",
  "Array.isArray",
  "JSON.stringify",
  "document",
];

function shorten(code: string): string {
  const shared = SHORTHANDS.filter((name) => code.split(name).length > 3);
  const names = shared.map((name) => `$${name.replace(".", "")}`);
  const body = shared
    .reduce((text, name, index) => text.replaceAll(new RegExp(`\\b${name}\\b`, "g"), () => names[index] ?? ""), code)
    .replaceAll(/"[./]+field-types\/(\w+)\/render\.ts"/g, "$1")
    .replaceAll(/^(async )?function ([\w$]+)(\([^]*?\)) \{$/gm, "const $2 = $1$3 => {")
    .replaceAll(/\bconst(?= [\w$[{])/g, "let");
  return `{${shared.map((name, index) => `let ${names[index] ?? ""}=${name};`).join("")}${body}}`;
}

async function buildScript(entry: string, destination: string): Promise<void> {
  const [{ build }, { minify }] = await Promise.all([import("vite"), import("terser")]);
  const result = await build({
    configFile: false,
    publicDir: false,
    logLevel: "error",
    resolve: { alias: { "~": resolve("app") } },
    build: { write: false, minify: false, target: "es2020", lib: { entry: `${SOURCE}/${entry}`, formats: ["es"] } },
  });
  const [bundle] = [result].flat();
  if (!bundle || !("output" in bundle)) throw new Error("Vite built no script.");
  const { code = "" } = await minify(`(()=>${shorten(bundle.output[0].code)})()`, {
    ecma: 2020,
    compress: { passes: 3, unsafe_arrows: true, pure_getters: true },
    mangle: { properties: { regex: INTERNAL, builtins: true } },
  });
  writeFileSync(destination, `// Built by \`npm run setup\`.\n${code}\n`);
}

export async function buildStorefrontScript(): Promise<void> {
  await buildScript("follow-variant.ts", "extensions/theme/assets/global-fields-variants.js");
  await buildScript("preview-bar.ts", "extensions/theme/assets/global-fields-preview.js");
  await buildScript("main.ts", STOREFRONT_SCRIPT);
}
