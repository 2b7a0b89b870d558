import { PGlite } from "@electric-sql/pglite";
import { PrismaPGlite } from "pglite-prisma-adapter";
import { defineConfig } from "prisma/config";

// With the JavaScript engine and an in-memory database, Prisma's commands download no binary.
export default defineConfig({
  experimental: { adapter: true },
  engine: "js",
  adapter: () => Promise.resolve(new PrismaPGlite(new PGlite())),
});
