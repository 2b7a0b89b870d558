import { fileURLToPath } from "node:url";
import { defineConfig, type TestProjectInlineConfiguration } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

function project(name: string, include: string[], setup?: string): TestProjectInlineConfiguration {
  return { extends: true, test: { name, include, globalSetup: setup && `tests/support/${setup}.ts` } };
}

const chosen = (process.env.TEST_PROJECTS ?? "embedded").split(",");
// These need Ruby with Shopify's Liquid, and share the embedded project's sandbox.
const ruby = chosen.includes("ruby") ? ["tests/ruby/*.test.ts"] : [];

const PROJECTS = [
  project("embedded", ["tests/{unit,integration,browser,releases}/**/*.test.ts", ...ruby], "global-setup"),
  // Only what the database can change: raw SQL, locks, the queue, restarts and migrations.
  project(
    "postgres",
    [
      "tests/{instances,releases}/*.test.ts",
      "tests/integration/{faults,history,jobs,mirror-faults,reviews,staleness-and-restarts,webhooks,where-used}.test.ts",
    ],
    "postgres-setup",
  ),
  project("tooling", ["tests/tooling/*.test.ts"]),
  project("package", ["tests/package/*.test.ts"]),
  project("record-release", ["tests/releases/record.ts"], "postgres-setup"),
];

const worksApart = ({ moduleId }: TestSpecification): boolean =>
  /\/tests\/(?!integration)|\/(model|own-app|staleness-and-restarts)\.test/.test(moduleId);
/** Short files that take long. Without an earlier run's times, Vitest judges by size. */
const isLong = ({ moduleId }: TestSpecification): boolean =>
  /\/(dev-server|every-page|every-type|faults|instances|laws|mirror-faults|model|releases|resource-fields|smart-collections)\.test/.test(
    moduleId,
  );

/**
 * Some files keep the shared app's one thread busy, and the others a browser or an app of their own. Taking the two
 * kinds in turn gives both cores work. Each kind starts with its longest files, which would otherwise end alone.
 */
class InTurn extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = (await super.sort(files)).toSorted((a, b) => Number(isLong(b)) - Number(isLong(a)));
    const kinds = Map.groupBy(sorted, worksApart).values();
    const placed = kinds.flatMap((kind) => kind.map((file, index) => ({ file, at: index / kind.length })));
    return [...placed].sort((a, b) => a.at - b.at).map(({ file }) => file);
  }
}

export default defineConfig({
  resolve: { alias: { "~": fileURLToPath(new URL("app", import.meta.url)) } },
  test: {
    projects: PROJECTS.filter(({ test }) => chosen.some((name) => name === test?.name)),
    // Each test has a shop of its own in its project's one sandbox, and spends much of its time waiting.
    maxWorkers: 5,
    minWorkers: 5,
    // No test mocks a module, so a worker needn't load them all again for each file.
    isolate: false,
    // The tester imports the block's TSX itself, which works only through Vite.
    server: { deps: { inline: ["@shopify/ui-extensions-tester"] } },
    // Many tests start the app.
    env: { NODE_COMPILE_CACHE: fileURLToPath(new URL(".cache/compiled", import.meta.url)) },
    setupFiles: ["tests/support/between-tests.ts"],
    sequence: { sequencer: InTurn },
    // These only end a test that hangs. On a busy machine, starting the app alone can take a minute.
    testTimeout: 400_000,
    hookTimeout: 400_000,
    allowOnly: false,
    // Asking often would take the time that the app needs.
    expect: { poll: { timeout: 60_000, interval: 400 } },
  },
});
