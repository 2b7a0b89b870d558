import { setTimeout as sleep } from "node:timers/promises";
import { dequal } from "dequal";
import { z } from "zod";
import { answerShape } from "~/model/base/answer-shape";
import { countOf } from "~/model/base/count-of";
import { InvalidInput, requireNoErrors } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { own } from "~/model/base/json";
import type { MetafieldChange } from "~/model/base/metafield";
import { encodeTable } from "~/model/content/codec/encode";
import { withoutRequired } from "~/model/content/definitions/schema";
import { decodeGlobal, type ShopState } from "~/model/content/shop/shop-state";
import { cellOf } from "~/model/content/values/tables";
import { db } from "~/platform/db/client.server";
import type { Job, JobKind } from "~/platform/jobs/job.server";
import { latestJob, startJob, viewJob } from "~/platform/jobs/jobs.server";
import { ShopifyRefused } from "~/platform/shopify/client/errors";
import { readFileStatuses } from "~/platform/shopify/resources/file-status.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { commit } from "~/store/commit.server";
import { loadWritableState, withEditLock } from "~/store/edit-lock.server";
import { addItems } from "~/store/items.server";
import { requireAnswer } from "~/store/questions.server";
import { copyToFiles } from "~/store/uploads.server";
import { hostedFiles, withCopies, type Copies, type HostedFile } from "./hosted-files";

const POLL_MS = 500;
const PATIENCE_MS = 10 * 60 * 1000;

/** By path, the id of each file that Shopify was asked for. */
type FileIds = Record<string, string>;

export interface CopyCheckpoint {
  fileIds: FileIds;
  isCommitted: boolean;
  /** What it achieved, for its report. */
  summary: string;
}

type CopyJob = Job<{ earlierIds: FileIds }, CopyCheckpoint>;

/** By path, why a file wasn't copied. */
type Failures = Map<string, string>;

/** Files from an earlier try, or from a copy that was undone, are used again. */
async function requestFiles(job: CopyJob, files: Map<string, HostedFile>, failures: Failures): Promise<FileIds> {
  const fileIds = { ...job.input.earlierIds, ...job.checkpoint.fileIds };
  const statuses = await readFileStatuses(job.admin, Object.values(fileIds));
  await job.remember({ fileIds });
  for (const [index, [path, { source }]] of [...files].entries()) {
    const status = statuses.get(own(fileIds, path) ?? "");
    if (status && !status.failure) continue;
    await job.report("Asking Shopify to fetch the files", index, files.size);
    try {
      fileIds[path] = await copyToFiles(job.admin, source);
      await job.remember({ fileIds });
    } catch (error) {
      if (!(error instanceof ShopifyRefused)) throw error;
      failures.set(path, error.message);
    }
  }
  return fileIds;
}

async function awaitFiles(job: CopyJob, paths: string[], fileIds: FileIds, failures: Failures): Promise<Copies> {
  const copies: Copies = new Map();
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const open = paths.filter((path) => !copies.has(path) && !failures.has(path));
    if (open.length === 0) return copies;
    await job.report("Shopify is fetching the files", paths.length - open.length, paths.length);
    await sleep(POLL_MS);
    const statuses = await readFileStatuses(
      job.admin,
      open.map((path) => fileIds[path] ?? ""),
    );
    for (const path of open) {
      const {
        id = "",
        url,
        failure,
      } = statuses.get(fileIds[path] ?? "") ?? { failure: "The copy was deleted from Files." };
      if (url) copies.set(path, { id, url });
      else if (failure ?? Date.now() > deadline)
        failures.set(path, failure ?? "Shopify is still working on it. Try again later.");
    }
  }
}

/** Only addresses change, so HTML isn't sanitised on the way, and a required cell that is empty may stay so. */
function rewrites(state: ShopState, name: string, copies: Copies): MetafieldChange[] {
  const globals = state.schema.globals.filter((global) => global.name === name);
  return globals
    .flatMap((global) => decodeGlobal(state, withoutRequired(global)))
    .flatMap((stored) => {
      const rows = stored.rows.map((row) => ({
        ...row,
        values: Object.fromEntries(
          stored.table.fields.map((field) => [field.name, withCopies(field, cellOf(row, field), copies)]),
        ),
      }));
      if (dequal(rows, stored.rows)) return [];
      const { changes, errors } = encodeTable(stored, rows);
      requireNoErrors(errors);
      return changes;
    });
}

async function runCopy(job: CopyJob): Promise<void> {
  const { admin } = job;
  const before = await loadWritableState(admin);
  const { files } = hostedFiles(before);
  const failures: Failures = new Map();
  const copies = await awaitFiles(job, [...files.keys()], await requestFiles(job, files, failures), failures);
  const globals = before.schema.globals.filter(({ name }) =>
    [...files.values()].some((file) => file.globals.has(name)),
  );
  for (const [index, { name }] of globals.entries()) {
    await job.report("Saving the new addresses", index, globals.length);
    try {
      await commit(admin, async (state) => {
        const changes = rewrites(state, name, copies);
        if (changes.length > 0) await job.remember({ isCommitted: true });
        return { changes };
      });
    } catch (error) {
      if (!(error instanceof InvalidInput || error instanceof ShopifyRefused)) throw error;
      for (const [path, file] of files)
        if (file.globals.has(name) && !failures.has(path))
          failures.set(path, `It is in Files, but its new address couldn't be saved. ${error.message}`);
    }
  }
  // Undo would write back items that are done, so only failures are items. The values' changes are in the history.
  await db.jobItem.deleteMany({ where: job.items });
  await addItems(
    job,
    [...files]
      .filter(([path]) => failures.has(path))
      .map(([path, { source, labels }]) => ({
        ownerId: before.shopId,
        key: [...labels].join(", "),
        before: { namespace: "", key: "", type: "url", value: source, compareDigest: "" },
        after: null,
        status: "failed",
        message: failures.get(path),
      })),
  );
  const rest = failures.size > 0 ? " The others keep their addresses at Accentuate." : "";
  await job.remember({
    summary: `Copied ${files.size - failures.size} of ${countOf(files.size, "file")} to Shopify's Files.${rest}`,
  });
}

export const COPY_JOB: JobKind<CopyJob["input"], CopyCheckpoint> = { name: "copy-images", run: runCopy };

export const copyImagesShape = z.object({ answer: answerShape });

export function copyImages(admin: Admin, { answer }: z.infer<typeof copyImagesShape>): Promise<JobView> {
  return withEditLock(admin.shop, async () => {
    const last = await latestJob(admin.shop, COPY_JOB);
    if (last && !last.finishedAt) return viewJob(last);
    const { files, isResized } = hostedFiles(await loadWritableState(admin));
    if (files.size === 0) throw new InvalidInput({ "": "No global content has a file on Accentuate's servers." });
    const notes = [
      `Shopify fetches ${countOf(files.size, "file")} into Content → Files, and your global content gets the new addresses. Any that can't be fetched stays as it is, and is listed.`,
      ...(isResized
        ? [
            "Resize options that your theme adds to an image's cloudinary_src, such as w_200, will stop having an effect. The images still load, but uncropped and at full size.",
          ]
        : []),
      "You can undo this. The copies then stay in Files.",
    ];
    requireAnswer(
      [...files.keys()],
      { title: "Copy images to Shopify?", notes, decisions: [], confirmLabel: "Copy images" },
      answer,
    );
    const { fileIds = {} } = JSON.parse(last?.checkpoint ?? "{}") as Partial<CopyCheckpoint>;
    return startJob(admin, COPY_JOB, "Copy images to Shopify", { earlierIds: fileIds });
  });
}
