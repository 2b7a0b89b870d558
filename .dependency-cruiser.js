/** From the top. A layer imports only from those after it. */
const LAYERS = ["routes", "features", "projections", "store", "platform", "ui", "model"];

/**
 * Within a layer, the same goes for these folders. The rule against circles compares single folders, so alone it would
 * miss two features that reach each other through their subfolders.
 */
const ORDER = {
  features: [
    "home",
    "settings",
    "flow",
    "api",
    "events",
    "activity",
    "typed-graphql",
    "search",
    "grid",
    "transfer",
    "ratings",
    "assign",
    "schedules",
    "rules",
    "health",
    "definitions",
    "mirror",
    "adoption",
    "references",
    "resource-fields",
    "translations",
    "content",
    "where-used",
    "theme-code",
    "pickers",
    "installation",
  ],
  projections: ["customer-form", "page-copy", "storefront", "usage", "history"],
  platform: ["jobs", "threads", "outbound", "http", "shopify", "metrics", "db", "runtime"],
  "platform/shopify": ["writes", "custom-data", "owners", "access", "resources", "metafields", "queries", "client"],
  ui: ["editor", "page", "jobs", "buttons", "dialogs", "lists", "actions", "display"],
  model: ["definitions-file", "theme", "render", "content", "field-types", "base"],
  "model/content": [
    "templates",
    "mirror",
    "resource-fields",
    "reviews",
    "custom-data",
    "layers",
    "edits",
    "schedules",
    "rules",
    "translations",
    "references",
    "public",
    "shop",
    "codec",
    "values",
    "definitions",
  ],
};

const anyOf = (names) => `(${names.join("|")})`;
const packages = (...names) => `node_modules/(@types/)?${anyOf(names)}/`;
const forbid = (name, comment, from, to) => ({ name, comment, severity: "error", from, to });
const SERVER_CODE = "^app/.*\\.server\\.ts$";

function downwards(parent, names) {
  return [
    ...names
      .slice(1)
      .map((name, index) =>
        forbid(
          "downwards",
          "Imports run down the lists in this file.",
          { path: `^${parent}/${name}/` },
          { path: `^${parent}/${anyOf(names.slice(0, index + 1))}/` },
        ),
      ),
    forbid(
      "listed",
      "Give the new folder its place in this file.",
      { path: `^${parent}/[^/]+/`, pathNot: `^${parent}/${anyOf(names)}/` },
      {},
    ),
  ];
}

export default {
  forbidden: [
    ...downwards("app", LAYERS),
    ...Object.entries(ORDER).flatMap(([layer, names]) => downwards(`app/${layer}`, names)),
    forbid(
      "no-file-circle",
      "Files don't load each other in a circle.",
      { path: "^app/" },
      { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    ),
    { ...forbid("no-folder-circle", "Nor do folders.", { path: "^app/" }, { circular: true }), scope: "folder" },
    forbid(
      "not-the-root",
      "The files in app/ itself put the layers together.",
      { path: "^app/[^/]+/" },
      { path: "^app/[^/]+$" },
    ),
    forbid(
      "one-commit-path",
      "Only the store writes to Shopify.",
      { pathNot: "^app/(store|platform/shopify/writes)/" },
      { path: "^app/platform/shopify/writes/", dependencyTypesNot: ["type-only"] },
    ),
    forbid(
      "follow-the-event",
      "Only entry.server.tsx names a projection.",
      { pathNot: "^app/entry.server.tsx$" },
      { path: "/projection.server.ts$" },
    ),
    forbid("no-sandbox", "The app doesn't know about the sandbox.", { path: "^(app|server)/" }, { path: "^sandbox/" }),
    forbid("no-app", "The sandbox shares no code with the app.", { path: "^sandbox/" }, { path: "^app/" }),
    forbid(
      "no-ui-on-the-server",
      "Server code knows neither React nor Polaris.",
      { path: SERVER_CODE },
      { path: packages("react", "@shopify/polaris", "@shopify/app-bridge-react") },
    ),
    forbid(
      "no-remix",
      "Of the server code, only platform/http knows Remix.",
      { path: SERVER_CODE, pathNot: "^app/platform/http/" },
      { path: packages("@remix-run") },
    ),
    forbid(
      "pure-model",
      "The model runs anywhere. Only a field type's input has React.",
      { path: "^app/model/.*\\.ts$", pathNot: "(server|inputs|input-services)\\.ts$" },
      {
        path: [packages("react", "@shopify", "@remix-run", "@prisma"), "\\.tsx$", "^(node:)?(crypto|fs|path)"],
        pathNot: packages("@shopify/liquid-html-parser"),
      },
    ),
    forbid(
      "unbuilt",
      "The command runs these folders without a build, and the package has no others of the model.",
      { path: "^app/model/(definitions-file|theme)/" },
      { path: "^app/", pathNot: "^app/model/(definitions-file|theme)/", dependencyTypesNot: ["type-only"] },
    ),
    forbid(
      "thread",
      "The typed API's thread has no database, metrics or log. It asks its Host.",
      { path: "^app/features/typed-graphql/thread/" },
      {
        path: "^app/(projections|store|platform/(db|jobs|http|metrics|runtime))/|/(gateway|shopify)\\.server\\.ts$",
        dependencyTypesNot: ["type-only"],
      },
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules|^\\.cache" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
