import { build } from "esbuild";

/** The front and the worker pool, each as one file with its packages in it, so that a thread starts quickly. */
export async function buildThreads(): Promise<void> {
  await build({
    entryPoints: { front: "server/front/main.ts", pool: "app/pool-tasks.server.ts" },
    outdir: "build/threads",
    bundle: true,
    platform: "node",
    format: "esm",
    // Some of the packages are CommonJS.
    banner: { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' },
    logLevel: "error",
  });
}
