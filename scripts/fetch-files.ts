// Files from npm packages whose dependencies are far too large to install for the sake of those files.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { unpackChecked } from "../bin/unpack-checked.js";

function readFromPackage(name: string, sha512: string, paths: string[]): Promise<Buffer[]> {
  return unpackChecked({ name, sha512, paths }, (files) => files.map((file) => readFileSync(file)));
}

/** All three schemas come in one download. */
export async function fetchSchemas(destinations: Record<"admin" | "storefront" | "customer", string>): Promise<void> {
  const [admin = "", storefront = "", customer = ""] = await readFromPackage(
    "@shopify/dev-mcp@1.16.0",
    "tqgRnK7sQhjew+htxtleTH23nXB5fZcsrhWgEkomsorGXvLOB2mh2upwZm8uzuTDNTZnqtLMe64yIwh6s2awtw==",
    [
      "dist/data/admin_2026-10.json.gz",
      "dist/data/storefront-graphql_2026-10.json.gz",
      "dist/data/customer_2026-10.json.gz",
    ],
  );
  const response = JSON.parse(gunzipSync(admin).toString()) as { data: unknown };
  writeFileSync(destinations.admin, JSON.stringify(response.data));
  writeFileSync(destinations.storefront, gunzipSync(storefront));
  writeFileSync(destinations.customer, gunzipSync(customer));
}

/** GraphiQL's own bundle, which needs nothing but React. */
export async function fetchGraphiql(folder: string): Promise<void> {
  const [script = "", styles = "", license = ""] = await readFromPackage(
    "graphiql@4.1.2",
    "rNlzQIAzm6i2KBXmVQWBgLvt0TloxFVB2d18bukvdsvjEuFDHsKx5IVOomL1W1o5WW+tE54+ioHb2AEKzO2cUg==",
    ["dist/index.umd.js", "dist/style.css", "LICENSE"],
  );
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/graphiql.css`, styles);
  const code = script.toString().replace(/^\/\/# sourceMappingURL.*/m, "");
  writeFileSync(`${folder}/graphiql.js`, `/*! GraphiQL\n${license.toString()}*/\n${code}`);
}
