import { openAsBlob, statSync } from "node:fs";
import { ApiClient, printable, type Connection } from "./transfer/api-client.ts";
import { UsageError } from "./usage-error.ts";

export interface RestoreOptions extends Connection {
  dryRun?: boolean;
}

interface Report {
  items: Record<"done" | "pending" | "skipped" | "failed", number>;
  metafields: { ownerId: string; key: string; status: string; message: string | null }[];
}

/** Whether every metafield in the file is, or would be, as the file has it. */
export async function restoreBackup(path: string, options: RestoreOptions): Promise<boolean> {
  const client = new ApiClient(options);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`There is no file ${path}.`);
  const query = { dry_run: options.dryRun ? "1" : undefined };
  const job = await client.follow(
    await client.request("restores", query, { method: "POST", body: await openAsBlob(path) }),
  );
  const { items, metafields } = (await (await client.request(`restores/${job.id}`)).json()) as Report;
  for (const { ownerId, key, status, message } of metafields)
    console.log(
      printable(
        `${message ? "problem" : status === "done" ? "restored" : "differs"}: ${ownerId} ${key} ${message ?? ""}`.trim(),
      ),
    );
  const unlisted = Object.values(items).reduce((sum, count) => sum + count) - metafields.length;
  if (unlisted > 0) console.log(`…and ${unlisted} more.`);
  const problems = items.skipped + items.failed;
  console.log(
    options.dryRun
      ? `Metafields that differ: ${items.pending}. Problems: ${problems}. Nothing was changed.`
      : `Metafields restored: ${items.done}. Problems: ${problems}.`,
  );
  return problems === 0;
}
