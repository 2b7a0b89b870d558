import { findPackageJSON } from "node:module";
import { resolve } from "node:path";
import Postgrator from "postgrator";
import { StartupError } from "../runtime/startup-error.ts";

type RunSql = (sql: string) => Promise<{ rows: unknown[] }>;

// This file runs from its own folder and from the build's.
const MIGRATIONS = resolve(findPackageJSON(import.meta.url) ?? "", "../prisma/migrations/*.sql");
const MIGRATION_LOCK = 7_420_001;

/** `runSql` must keep to one connection. One transaction holds the lock and makes a half-done migration impossible. */
export async function migrate(runSql: RunSql): Promise<void> {
  const migrations = new Postgrator({
    driver: "pg",
    migrationPattern: MIGRATIONS,
    schemaTable: "schema_version",
    newline: "LF",
    execQuery: runSql,
  });
  await runSql(`BEGIN; SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  if ((await migrations.getDatabaseVersion()) > (await migrations.getMaxVersion())) {
    throw new StartupError("A newer version of the app has migrated this database. Run that version.");
  }
  await migrations.migrate();
  await runSql("COMMIT");
}
