import { cpSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { whenChanged } from "../../scripts/when-changed.ts";

const BLANK = ".cache/blank-database";

/** Making an embedded database takes seconds, so tests copy one that has no tables yet. */
export function prepareBlankDatabase() {
  const run = async () => {
    for (const folder of [BLANK, `${BLANK}.new`]) rmSync(folder, { recursive: true, force: true });
    await (await PGlite.create(`${BLANK}.new`)).close();
    renameSync(`${BLANK}.new`, BLANK);
  };
  return whenChanged({ name: "Making a blank database", inputs: ["package-lock.json"], output: BLANK, run });
}

/** Gives the copy's folder. */
export function copyBlankDatabase(dataDir: string) {
  const folder = join(dataDir, "app/database");
  cpSync(BLANK, folder, { recursive: true });
  return folder;
}
