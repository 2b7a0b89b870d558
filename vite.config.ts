import { fileURLToPath } from "node:url";
import { vitePlugin as remix } from "@remix-run/dev";
import { defineConfig } from "vite";
import { sharedChunks } from "./scripts/shared-chunks.ts";

const inProject = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export const ALIASES = [
  { find: "~", replacement: inProject("app") },
  { find: /^@prisma\/client$/, replacement: inProject(".cache/prisma/client.ts") },
];

export default defineConfig(({ isSsrBuild }) => ({
  plugins: [
    remix({
      future: {
        v3_fetcherPersist: true,
        v3_relativeSplatPath: true,
        v3_throwAbortReason: true,
        v3_lazyRouteDiscovery: false,
        // The Shopify library's thrown responses must reach App Bridge with their own status and headers.
        v3_singleFetch: false,
        unstable_optimizeDeps: true,
      },
    }),
  ],
  resolve: { alias: ALIASES },
  // The first must use the bundled database client. The second needs an override, which an installed package can't have.
  ssr: { noExternal: ["@shopify/shopify-app-session-storage-prisma", "pglite-prisma-adapter"] },
  build: {
    target: "es2022",
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    // The server finds its threads from its own file, so all its chunks stay in one folder, however it is split.
    rollupOptions: { output: isSsrBuild ? { chunkFileNames: "[name]-[hash].js" } : { manualChunks: sharedChunks() } },
  },
}));
