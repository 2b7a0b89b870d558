import { existsSync } from "node:fs";
import type { PGlite } from "@electric-sql/pglite";
import pg from "pg";
import { migrate } from "../app/platform/db/migrate.server.ts";
import { databaseFolderIn, openPglite } from "../app/platform/db/open-embedded.server.ts";
import { UsageError } from "./usage-error.ts";

export interface MoveOptions {
  from: string;
  to: string;
}

const BATCH_SIZE = 200;

// Those that others refer to come first. The queue's own tables stay behind: it is woken again from the jobs.
const TABLES = `
  SELECT relname AS name FROM pg_class c
  WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND relname <> 'schema_version'
  ORDER BY EXISTS (SELECT FROM pg_constraint WHERE conrelid = c.oid AND contype = 'f'), relname`;

async function copyTable(source: PGlite, target: pg.Client, table: string): Promise<number> {
  let copied = 0;
  await source.exec(`DECLARE moving CURSOR FOR SELECT to_json(t)::text AS json FROM ${table} t`);
  for (
    let batch: { json: string }[];
    (batch = (await source.query<{ json: string }>(`FETCH ${BATCH_SIZE} FROM moving`)).rows).length > 0;
  ) {
    const rows = `[${batch.map(({ json }) => json).join(",")}]`;
    copied +=
      (await target.query(`INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $1)`, [rows]))
        .rowCount ?? 0;
  }
  await source.exec("CLOSE moving");
  const serials =
    "SELECT attname AS name FROM pg_attribute WHERE attrelid = $1::text::regclass AND attnum > 0 AND NOT attisdropped AND pg_get_serial_sequence($1, attname) IS NOT NULL";
  for (const { name } of (await target.query<{ name: string }>(serials, [table])).rows)
    await target.query(
      `SELECT setval(pg_get_serial_sequence($1, $2), max(${pg.escapeIdentifier(name)})) FROM ${table}`,
      [table, name],
    );
  return copied;
}

/** All or nothing, and the embedded database stays as it is. */
export async function moveData({ from, to }: MoveOptions): Promise<void> {
  if (!existsSync(databaseFolderIn(from)))
    throw new UsageError(`There is no embedded database in ${from}. Give its DATA_DIR with --from.`);
  if (!/^postgres(ql)?:\/\//.test(to)) throw new UsageError("The target must start with postgresql://.");
  const target = new pg.Client({ connectionString: to, connectionTimeoutMillis: 5000 });
  await target.connect().catch((error: unknown) => {
    throw new UsageError(`PostgreSQL can't be reached (${(error as Error).message}).`);
  });
  let source: PGlite | undefined;
  try {
    source = await openPglite(from);
    await migrate((sql) => target.query(sql));
    const tables = (await source.query<{ name: string }>(TABLES)).rows.map(({ name }) => pg.escapeIdentifier(name));
    await source.exec("BEGIN READ ONLY");
    await target.query(`BEGIN; LOCK ${tables.join(", ")}`);
    for (const table of tables)
      if ((await target.query(`SELECT FROM ${table} LIMIT 1`)).rowCount)
        throw new UsageError(`The target has rows in ${table} already. Give an empty database.`);
    for (const table of tables) console.log(`${table}: ${await copyTable(source, target, table)} rows`);
    await target.query("COMMIT");
    console.log("Moved. Start the app with DATABASE_URL and the same secrets.");
  } finally {
    await Promise.all([target.end(), source?.close()]);
  }
}
