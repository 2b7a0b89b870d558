import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { PrismaPg } from "@prisma/adapter-pg";
import { PrismaClient } from "@prisma/client";
import pg from "pg";
import { fromPglite, type ConstructorOptions } from "pg-boss";
import { PrismaPGlite } from "pglite-prisma-adapter";
import { StartupError } from "~/config.server";
import { lockFolder } from "./lock-folder.server";
import { migrate } from "./migrate.server";

export interface Database {
  prisma: PrismaClient;
  /** How pg-boss reaches the same database. */
  queueConnection: ConstructorOptions;
  close: () => Promise<void>;
}

/** Created beside its final place and then moved, since an interrupted first start leaves a folder that won't open. */
async function createEmbedded(folder: string): Promise<void> {
  const unfinished = `${folder}.new`;
  rmSync(unfinished, { recursive: true, force: true });
  await (await PGlite.create(unfinished)).close();
  renameSync(unfinished, folder);
}

export async function openEmbedded(dataDir: string): Promise<Database> {
  mkdirSync(dataDir, { recursive: true, mode: 0o700 });
  await lockFolder(dataDir);
  const folder = join(dataDir, "database");
  if (!existsSync(folder)) await createEmbedded(folder);
  const pglite = await PGlite.create(folder);
  await migrate(async (sql) => (await pglite.exec(sql)).at(-1) ?? { rows: [] });
  return {
    prisma: new PrismaClient({ adapter: new PrismaPGlite(pglite) }),
    queueConnection: { db: fromPglite(pglite), backend: "pglite" },
    close: () => pglite.close(),
  };
}

export async function openPostgres(connectionString: string): Promise<Database> {
  const settings = { connectionString, connectionTimeoutMillis: 5000 };
  const client = new pg.Client(settings);
  await client.connect().catch((error: unknown) => {
    throw new StartupError(`DATABASE_URL: can't connect (${(error as Error).message})`);
  });
  await migrate((sql) => client.query(sql)).finally(() => client.end());
  const prisma = new PrismaClient({ adapter: new PrismaPg(settings) });
  return { prisma, queueConnection: { connectionString, max: 2 }, close: () => prisma.$disconnect() };
}
