import type { Job as JobRow } from "@prisma/client";
import { z } from "zod";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { versionOf } from "~/model/base/version.server";
import type { ChunkedList } from "~/platform/jobs/chunks.server";
import { draftJob, requeueJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { importCheckpointOf, PREVIEW_JOB } from "./import-jobs.server";
import type { ImportChoices, ImportInput } from "./planning/dataset";
import { rowsOf } from "./planning/import-report.server";
import { requireTransfer } from "./run-import.server";
import { ownerReferencesOf, setupOf } from "./setup/read-setup.server";

/** Starts another preview of the same file, with other choices. The first one stays as it is. */
async function previewAgain(admin: Admin, job: JobRow, choices: Partial<ImportChoices>): Promise<JobView> {
  const input = JSON.parse(job.input) as ImportInput;
  const { shop } = admin;
  const jobId = await draftJob(admin, PREVIEW_JOB, job.title);
  const copy = async <Item>(from: ChunkedList<Item>, to: ChunkedList<Item>): Promise<void> => {
    for await (const items of from.batches()) for (const item of items) await to.push(item);
    await to.flush();
  };
  for (const listOf of [rowsOf, setupOf, ownerReferencesOf])
    await copy<unknown>(listOf({ shop, jobId: job.id }), listOf({ shop, jobId }));
  // Posting the file again without these choices must not run this preview.
  const fingerprint = versionOf([input.fingerprint, choices]);
  return requeueJob(admin, { id: jobId, from: PREVIEW_JOB }, PREVIEW_JOB, { ...input, ...choices, fingerprint });
}

export async function previewReplacing(admin: Admin, id: string): Promise<JobView> {
  const job = await requireTransfer(admin, id, ["preview"]);
  if (!importCheckpointOf(job).preview?.offersReplace)
    throw new InvalidInput({ "": "Replace would change nothing more with this file." });
  return previewAgain(admin, job, { mode: "replace" });
}

export const newFieldsShape = z.object({
  id: z.string(),
  fields: z.array(z.object({ key: z.string(), label: z.string(), type: z.string(), isPublic: z.boolean() })).max(50),
});

export async function previewWithFields(
  admin: Admin,
  { id, fields }: z.infer<typeof newFieldsShape>,
): Promise<JobView> {
  const job = await requireTransfer(admin, id, ["preview"]);
  const { newFields } = JSON.parse(job.input) as ImportInput;
  return previewAgain(admin, job, { newFields: [...(Array.isArray(newFields) ? newFields : []), ...fields] });
}
