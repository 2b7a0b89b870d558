import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../support/folder";

test("the import check names each rule that a project breaks", () => {
  const cwd = folderWith({
    "tsconfig.json": "{}",
    "app/model/base/a.ts": 'import type { B } from "../../store/b"; export type A = B;',
    "app/store/b.ts": "export type B = 1;",
    "app/features/content/one/a.ts": 'import "../two/b"; import "../../../platform/shopify/writes/c";',
    "app/features/content/one/b.ts": "export {};",
    "app/features/content/two/a.ts": 'import "../one/b";',
    "app/features/content/two/b.ts": "export {};",
    "app/features/unlisted/a.ts": 'import "../../store/b";',
    "app/platform/shopify/writes/c.ts": 'import "../../../../sandbox/d";',
    "sandbox/d.ts": "export {};",
  });
  const command = [resolve("node_modules/.bin/depcruise"), "app", "--config", resolve(".dependency-cruiser.js")];
  const { stdout, status } = spawnSync(process.execPath, command, { cwd, encoding: "utf8", env: { NO_COLOR: "1" } });
  expect(status).toBeGreaterThan(0);
  expect(new Set([...stdout.matchAll(/error ([\w-]+):/g)].map(([, rule]) => rule))).toEqual(
    new Set(["downwards", "listed", "no-folder-circle", "one-commit-path", "no-sandbox"]),
  );
});
