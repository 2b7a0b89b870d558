import { build } from "vite";
import { ALIASES } from "../vite.config.ts";

/** One file with its packages in it, so that the thread starts quickly. */
export async function buildTypedApi(outDir: string): Promise<void> {
  await build({
    configFile: false,
    logLevel: "error",
    publicDir: false,
    // With both of its builds in the bundle, graphql wouldn't know its own types.
    resolve: { alias: [...ALIASES, { find: /^(graphql\/.+)\.js$/, replacement: "$1.mjs" }] },
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: "es2022",
      outDir,
      rollupOptions: { input: { main: "app/features/typed-graphql/thread/main.server.ts" } },
    },
  });
}
