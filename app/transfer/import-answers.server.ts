import type { Job as JobRow } from "@prisma/client";
import { sliceOf } from "~/jobs/chunks.server";
import { answerJob } from "~/jobs/job-pages.server";
import { awaitJob, viewJob } from "~/jobs/jobs.server";
import type { Checkpoint } from "~/jobs/run-job.server";
import { NotFound, Refusal } from "~/model/errors";
import { IMPORT_KINDS, type JobView } from "~/model/job";
import type { SheetFormat } from "~/model/transfer";
import type { Admin } from "~/shopify/gateway.server";
import { accepted } from "~/web/api-responses.server";
import { streamed } from "~/web/streamed.server";
import { download } from "./exports.server";
import type { Cell } from "./files/sheet";
import { writeSheet } from "./files/write-sheet.server";
import { changesOf, problemsOf, rowsOf } from "./import-report.server";
import { PROBLEM } from "./receive-import.server";
import { requireTransfer } from "./run-import.server";
import type { ImportInput } from "./sheet-target";

const MAX_LISTED_ERRORS = 100;
const MAX_WAIT_MS = 10 * 60 * 1000;

async function* jsonList(batches: AsyncIterable<object[]>): AsyncGenerator<string> {
  let separator = "";
  for await (const batch of batches) {
    if (batch.length === 0) continue;
    yield separator + JSON.stringify(batch).slice(1, -1);
    separator = ",";
  }
}

function previewOf({ id, shop, checkpoint, error, finishedAt }: JobRow): Response {
  const { preview } = JSON.parse(checkpoint) as Checkpoint;
  if (!preview)
    throw new Refusal(
      409,
      "conflict",
      error ?? (finishedAt ? "The preview was cancelled." : "The preview isn't ready yet."),
    );
  async function* parts(): AsyncGenerator<string> {
    yield '{"changes":[';
    yield* jsonList(changesOf({ shop, jobId: id }).batches());
    yield '],"errors":[';
    yield* jsonList(problemsOf({ shop, jobId: id }));
    yield `],${JSON.stringify(preview).slice(1)}`;
  }
  return streamed(parts(), { "Content-Type": "application/json", Location: `/api/v1/imports/${id}` });
}

export async function answerPreview(admin: Admin, id: string): Promise<Response> {
  return previewOf(await requireTransfer(admin, id, ["preview", "import"]));
}

export async function answerWhenPreviewed(admin: Admin, { id }: JobView): Promise<Response> {
  const job = await awaitJob(admin, id, MAX_WAIT_MS);
  return job.finishedAt ? previewOf(job) : accepted(await viewJob(job));
}

/** A job, with what an import or an export adds to it. */
export async function answerAnyJob(admin: Admin, id: string): Promise<object> {
  const job = await answerJob(admin, id);
  if (job.kind === "export") return { ...job, file: job.status === "done" ? `/api/v1/exports/${job.id}` : null };
  if (!IMPORT_KINDS.includes(job.kind)) return job;
  const row = await requireTransfer(admin, id, IMPORT_KINDS);
  const errors = row.finishedAt
    ? await sliceOf(problemsOf({ shop: admin.shop, jobId: job.id }), 0, MAX_LISTED_ERRORS)
    : [];
  return {
    ...job,
    errors,
    readAs: (JSON.parse(row.input) as Partial<ImportInput>).readAs,
    preview: (JSON.parse(row.checkpoint) as Checkpoint).preview,
    refusedRows: errors.some((error) => error.row !== null) ? `/api/v1/imports/${job.id}/refused` : null,
  };
}

/** The rows that weren't imported, as they were written, each with the reason. The file can be imported in its turn. */
export async function answerRefusedRows(admin: Admin, id: string, format: SheetFormat): Promise<Response> {
  const job = await requireTransfer(admin, id, ["preview", "import"]);
  const [owner, { headings = [], target = "" }] = [
    { shop: admin.shop, jobId: job.id },
    JSON.parse(job.input) as Partial<ImportInput>,
  ];
  if (headings.length === 0) throw new NotFound("This import has no rows.");
  const problems = Map.groupBy(await sliceOf(problemsOf(owner)), ({ row }) => row);
  async function* batches(): AsyncGenerator<Cell[][]> {
    yield [[...headings, PROBLEM]];
    for await (const rows of rowsOf(owner).batches())
      yield rows.flatMap(({ number, cells }) => {
        const reasons = problems
          .get(number)
          ?.map(({ column, message }) => (column ? `${column}: ${message}` : message));
        return reasons ? [[...cells, `Row ${number}. ${reasons.join(" ")}`]] : [];
      });
  }
  return download(writeSheet(format, "Refused rows", batches()), `${target}-refused`, format);
}
