import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

const CAPABILITIES = [
  "globals",
  "references",
  "storefront",
  "theme-code",
  "pickers",
  "home",
  "settings",
  "installation",
  "jobs",
  "usage",
  "changes",
  "assign",
  "history",
  "adoption",
  "transfer",
  "custom-data",
  "developer-api",
];

/** Matches an import of one of these folders of app/, by alias or by a path that climbs to it. */
const folders = (names, message) => ({ regex: `^(~/|(\\.\\./)+)(${names.join("|")})(/|$)`, message });

const oneWay = "Imports run one way: routes → capabilities → web, components → shopify, db → field-types, model.";
const noRoutes = { ...folders(["routes"], oneWay), allowTypeImports: true };
const noCapabilities = folders(CAPABILITIES, oneWay);
const noShared = folders(["web", "components"], oneWay);
const noPlatform = { regex: "^(~/|(\\.\\./)+)(shopify|db)(/|$)|\\.server$", message: oneWay };
const noSandbox = { regex: "(^|/)sandbox/", message: "The app doesn't know about the sandbox." };
const noApp = { regex: "^~/|^(\\.\\./)+app/", message: "The sandbox shares no code with the app." };
const noPolaris = { regex: "^(@shopify/polaris|@shopify/app-bridge|react)", message: "Keep the UI out of this code." };
const noRemix = { regex: "^@remix-run/", message: "Only routes, web/ and components know about Remix." };
const noMainThread = {
  regex: "^~/(db|jobs|storefront|web)/|^~/(config|log|metrics|shopify|shopify/gateway)\\.server$",
  message: "The typed API's thread has no database, metrics or log. It asks its Host.",
};
const pure = { regex: "^(@shopify/|@prisma/|node:)|(/|-)inputs?$", message: "The model is pure TypeScript." };

function restrict(files, patterns) {
  return { files, rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] } };
}

const lowest = [folders(["routes"], oneWay), noCapabilities, noShared, noPlatform, noSandbox];

export default defineConfig(
  { ignores: ["build", ".cache", ".data", ".shopify", "extensions/theme/assets", "extensions/*/{dist,shopify.d.ts}"] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ["**/*.{ts,tsx}"],
    ignores: ["tests/**"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/only-throw-error": ["error", { allow: [{ from: "lib", name: "Response" }] }],
    },
  },
  {
    rules: {
      "no-undef": "off",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  { files: ["app/**"], ...reactHooks.configs["recommended-latest"] },
  restrict(["app/**", "server/**"], [noSandbox]),
  restrict([`app/{${CAPABILITIES.join(",")}}/**`], [noRoutes, noSandbox]),
  restrict([`app/{${CAPABILITIES.join(",")}}/**/*.server.ts`], [noRoutes, noSandbox, noPolaris, noRemix]),
  restrict(["app/custom-data/thread/**"], [noRoutes, noSandbox, noPolaris, noRemix, noMainThread]),
  restrict(["app/{web,components}/**"], [noRoutes, noCapabilities, noSandbox]),
  restrict(["app/{shopify,db}/**"], [noRoutes, noCapabilities, noShared, noSandbox, noPolaris, noRemix]),
  restrict(["app/field-types/**"], lowest),
  // Only these may load the libraries that are too large for the browser.
  restrict(
    ["app/field-types/**/server.ts"],
    [...lowest.filter((rule) => rule !== noPlatform), folders(["shopify", "db"], oneWay)],
  ),
  restrict(["app/model/**", "app/field-types/**/type.ts"], [...lowest, noPolaris, noRemix, pure]),
  restrict(["sandbox/**"], [noApp]),
);
