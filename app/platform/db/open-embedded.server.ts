// The command that moves data runs this file as it is, so it imports by relative path.
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { lockFolder } from "./lock-folder.server.ts";
import { migrate } from "./migrate.server.ts";

export const databaseFolderIn = (dataDir: string): string => join(dataDir, "database");

/** Created beside its final place and then moved, since an interrupted first start leaves a folder that won't open. */
async function create(folder: string): Promise<void> {
  const unfinished = `${folder}.new`;
  rmSync(unfinished, { recursive: true, force: true });
  await (await PGlite.create(unfinished)).close();
  renameSync(unfinished, folder);
}

/** Locks, creates if need be, and migrates. */
export async function openPglite(dataDir: string): Promise<PGlite> {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  await lockFolder(dataDir);
  const folder = databaseFolderIn(dataDir);
  if (!existsSync(folder)) await create(folder);
  const pglite = await PGlite.create(folder);
  await migrate(async (sql) => (await pglite.exec(sql)).at(-1) ?? { rows: [] });
  return pglite;
}
