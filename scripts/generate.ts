import { buildStorefrontScript, STOREFRONT_SCRIPT } from "./build-storefront-script.ts";
import { fetchAdminSchema } from "./fetch-admin-schema.ts";
import { run } from "./run.ts";
import { whenChanged } from "./when-changed.ts";
import { writeOwnerSchema } from "./write-owner-schema.ts";

const ADMIN_SCHEMA = ".cache/admin-schema.json";
const OWNER_SCHEMA = ".cache/owner-schema.graphql";

await whenChanged({
  name: "Fetching Shopify's schema",
  inputs: ["scripts/fetch-admin-schema.ts"],
  output: ADMIN_SCHEMA,
  run: () => {
    fetchAdminSchema(ADMIN_SCHEMA);
  },
});

await whenChanged({
  name: "Generating Admin API types",
  inputs: ["scripts/fetch-admin-schema.ts", "package-lock.json"],
  output: ".cache/admin-types.d.ts",
  run: () => {
    run("gql-tada generate-output --output .cache/admin-types.d.ts");
  },
});

await whenChanged({
  name: "Cutting Shopify's schema down to the owners",
  inputs: ["scripts/{fetch-admin,write-owner}-schema.ts"],
  output: OWNER_SCHEMA,
  run: () => {
    writeOwnerSchema(ADMIN_SCHEMA, OWNER_SCHEMA);
  },
});

await whenChanged({
  name: "Generating the database client",
  inputs: ["prisma/schema.prisma", "package-lock.json"],
  output: ".cache/prisma/client.ts",
  run: () => {
    run("prisma generate");
  },
});

await whenChanged({
  name: "Building the storefront script",
  inputs: [
    "app/projections/storefront/script/*",
    "scripts/build-storefront-script.ts",
    "app/model/field-types/**/render*.ts",
    "app/model/{base/json,content/resolve}.ts",
    "package-lock.json",
  ],
  output: STOREFRONT_SCRIPT,
  run: buildStorefrontScript,
});
