// Has Shopify fetch files from Accentuate's CDN into the store's Files.
import { setTimeout as sleep } from "node:timers/promises";
import { db } from "~/platform/db/client.server";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Job } from "~/platform/jobs/job.server";
import { ShopifyRefused } from "~/platform/shopify/client/errors";
import { inBatches } from "~/platform/shopify/queries/paging";
import { readFileStatuses } from "~/platform/shopify/resources/file-status.server";
import { copyToFiles } from "~/store/uploads.server";
import type { Copies, HostedFiles } from "./values/hosted-files";

const POLL_MS = 500;
const PATIENCE_MS = 10 * 60 * 1000;
const BATCH_SIZE = 50;

/** By path, the id of each file that Shopify was asked for. */
type FileIds = Map<string, string>;

/** By path, why a file wasn't copied. */
export type Failures = Map<string, string>;

const ledgerOf = (owner: Job["items"]): ChunkedList<[path: string, id: string]> => new ChunkedList(owner, "files");

/** Files from an earlier try, or from a copy that was undone, are used again. Version 0.2.0 kept their ids in the checkpoint. */
async function earlierIds({ admin: { shop }, kind }: Job): Promise<FileIds> {
  const ids: FileIds = new Map();
  for (const { id: jobId, checkpoint } of await db.job.findMany({
    where: { shop, kind },
    orderBy: { createdAt: "asc" },
  })) {
    const { fileIds = {} } = JSON.parse(checkpoint) as { fileIds?: Record<string, string> };
    for (const [path, id] of Object.entries(fileIds)) ids.set(path, id);
    for await (const batch of ledgerOf({ shop, jobId }).batches()) for (const [path, id] of batch) ids.set(path, id);
  }
  return ids;
}

/** Shopify refuses a whole batch for one of its files, so each is then asked for alone. */
async function request(job: Job, files: HostedFiles, paths: string[], ids: FileIds, failures: Failures): Promise<void> {
  try {
    const made = await copyToFiles(
      job.admin,
      paths.map((path) => files.get(path)?.source ?? ""),
    );
    const ledger = ledgerOf(job.items);
    for (const [index, path] of paths.entries()) {
      ids.set(path, made[index] ?? "");
      await ledger.push([path, made[index] ?? ""]);
    }
    await ledger.flush();
  } catch (error) {
    if (!(error instanceof ShopifyRefused)) throw error;
    for (const path of paths)
      if (paths.length === 1) failures.set(path, error.message);
      else await request(job, files, [path], ids, failures);
  }
}

async function awaitFiles(job: Job, paths: string[], ids: FileIds, failures: Failures): Promise<Copies> {
  const copies: Copies = new Map();
  let deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const open = paths.filter((path) => !copies.has(path) && !failures.has(path));
    if (open.length === 0) return copies;
    await job.report("Shopify is fetching the files", paths.length - open.length, paths.length);
    await sleep(POLL_MS);
    const statuses = await readFileStatuses(
      job.admin,
      open.map((path) => ids.get(path) ?? ""),
    );
    if (statuses.values().some(({ url }) => url)) deadline = Date.now() + PATIENCE_MS;
    for (const path of open) {
      const {
        id = "",
        url,
        failure,
      } = statuses.get(ids.get(path) ?? "") ?? { failure: "The copy was deleted from Files." };
      if (url) copies.set(path, { id, url });
      else if (failure ?? Date.now() > deadline)
        failures.set(path, failure ?? "Shopify is still working on it. Try again later.");
    }
  }
}

export async function fetchFiles(job: Job, files: HostedFiles, failures: Failures): Promise<Copies> {
  const [paths, ids] = [[...files.keys()], await earlierIds(job)];
  const statuses = await readFileStatuses(
    job.admin,
    paths.flatMap((path) => ids.get(path) ?? []),
  );
  const due = paths.filter((path) => {
    const status = statuses.get(ids.get(path) ?? "");
    return !status || status.failure;
  });
  let done = 0;
  for (const batch of inBatches(due, BATCH_SIZE)) {
    await job.report("Asking Shopify to fetch the files", done, due.length);
    await request(job, files, batch, ids, failures);
    done += batch.length;
  }
  return awaitFiles(job, paths, ids, failures);
}
