import { fileURLToPath } from "node:url";
import { vitePlugin as remix } from "@remix-run/dev";
import { defineConfig } from "vite";

export default defineConfig({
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
  resolve: { alias: { "~": fileURLToPath(new URL("app", import.meta.url)) } },
  build: { target: "es2022", assetsInlineLimit: 0 },
});
