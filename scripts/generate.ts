import { buildStorefrontScript, STOREFRONT_SCRIPT } from "./build-storefront-script.ts";
import { fetchGraphiql, fetchSchemas } from "./fetch-files.ts";
import { run } from "./run.ts";
import { whenChanged } from "./when-changed.ts";
import { writeOwnerSchema } from "./write-owner-schema.ts";

const ADMIN_SCHEMA = ".cache/admin-schema.json";
const STOREFRONT_SCHEMA = ".cache/storefront-schema.json";
const CUSTOMER_SCHEMA = ".cache/customer-schema.json";
const OWNER_SCHEMA = ".cache/owner-schema.graphql";
// The demo needs no types, and the storefront script is committed.
const withTools = !process.argv.includes("--without-tools");

async function generateFromAdminSchema(): Promise<void> {
  await whenChanged({
    name: "Fetching Shopify's schema",
    inputs: ["scripts/fetch-files.ts"],
    output: ADMIN_SCHEMA,
    run: () => fetchSchemas({ admin: ADMIN_SCHEMA, storefront: STOREFRONT_SCHEMA, customer: CUSTOMER_SCHEMA }),
  });
  await whenChanged({
    name: "Cutting Shopify's schema down to the owners",
    inputs: ["scripts/{fetch-files,write-owner-schema}.ts"],
    output: OWNER_SCHEMA,
    run: () => {
      writeOwnerSchema(ADMIN_SCHEMA, OWNER_SCHEMA);
    },
  });
  if (withTools)
    await whenChanged({
      name: "Generating Admin API types",
      inputs: ["scripts/fetch-files.ts", "package-lock.json"],
      output: ".cache/admin-types.d.ts",
      run: () => run("gql-tada generate-output --output .cache/admin-types.d.ts"),
    });
}

await Promise.all([
  generateFromAdminSchema(),
  whenChanged({
    name: "Fetching the GraphQL explorer",
    inputs: ["scripts/fetch-files.ts"],
    output: ".cache/graphiql/graphiql.js",
    run: () => fetchGraphiql(".cache/graphiql"),
  }),
  whenChanged({
    name: "Generating the database client",
    inputs: ["prisma/schema.prisma", "package-lock.json"],
    output: ".cache/prisma/client.ts",
    run: () => run("prisma generate"),
  }),
  withTools &&
    whenChanged({
      name: "Building the storefront script",
      inputs: [
        "app/projections/storefront/{script,styles}/*",
        "scripts/build-storefront-script.ts",
        "app/model/render/*",
        "app/model/field-types/**/render*.ts",
        "app/model/{base/json,content/public/*}.ts",
        "package-lock.json",
      ],
      output: STOREFRONT_SCRIPT,
      run: buildStorefrontScript,
    }),
]);
