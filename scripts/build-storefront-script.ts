import { writeFileSync } from "node:fs";
import { resolve } from "node:path";

export const STOREFRONT_SCRIPT = "extensions/theme/assets/global-fields.js";
const SOURCE = "app/projections/storefront";
const NOTICE = "Built by `npm run setup`.";

const assetPath = (name: string): string => `extensions/theme/assets/global-fields${name}`;

/** A module keeps its exports. Any other script keeps its names out of the page's. */
async function buildScript(entry: string, destination: string, isModule = false): Promise<void> {
  const [{ build }, { minify }] = await Promise.all([import("vite"), import("terser")]);
  const result = await build({
    configFile: false,
    publicDir: false,
    logLevel: "error",
    resolve: { alias: { "~": resolve("app") } },
    build: {
      write: false,
      minify: false,
      target: "es2022",
      lib: { entry: `${SOURCE}/script/${entry}`, formats: ["es"] },
    },
  });
  const [bundle] = [result].flat();
  if (!bundle || !("output" in bundle)) throw new Error("Vite built no script.");
  // Of a renderer's path, only the name of its type is needed.
  const built = bundle.output[0].code.replaceAll(/"[./]+field-types\/(\w+)\/render\.ts"/g, '"$1/"');
  const { code = "" } = await minify(isModule ? built : `(()=>{${built}})()`, {
    module: isModule,
    ecma: 2020,
    compress: { passes: 3, unsafe: true, unsafe_arrows: true, pure_getters: true },
  });
  writeFileSync(destination, `// ${NOTICE}\n${code}\n`);
}

async function buildStylesheet(entry: string, outfile: string): Promise<void> {
  const { build } = await import("esbuild");
  const banner = { css: `/* ${NOTICE} */` };
  await build({ entryPoints: [`${SOURCE}/styles/${entry}`], outfile, bundle: true, minify: true, banner });
}

export async function buildStorefrontScript(): Promise<void> {
  await buildStylesheet("embed.css", assetPath(".css"));
  await buildStylesheet("blocks.css", assetPath("-blocks.css"));
  await buildScript("follow-variant.ts", assetPath("-variants.js"));
  await buildScript("preview-bar.ts", assetPath("-preview.js"));
  await buildScript("keep-filled.ts", assetPath("-blocks.js"), true);
  await buildScript("main.ts", STOREFRONT_SCRIPT);
}
