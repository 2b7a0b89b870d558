import type { Job as JobRow } from "@prisma/client";
import { NotFound, Refusal } from "~/model/base/errors";
import { IMPORT_KINDS, type JobView } from "~/model/base/job";
import type { ImportError, SheetFormat } from "~/model/base/transfer";
import { db } from "~/platform/db/client.server";
import { accepted } from "~/platform/http/api-responses.server";
import { streamed } from "~/platform/http/streamed.server";
import { sliceOf } from "~/platform/jobs/chunks.server";
import { awaitJob, requireJob, viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { isOfOwnValues } from "./datasets.server";
import { download } from "./exports.server";
import type { Cell } from "./files/sheet";
import { writeSheet } from "./files/write-sheet.server";
import { importCheckpointOf } from "./import-jobs.server";
import { headingOf, type ImportInput } from "./planning/dataset";
import { groupProblems } from "./planning/group-problems";
import { changesOf, problemsOf, rowsOf } from "./planning/import-report.server";
import { requireTransfer, writtenBy } from "./run-import.server";
import { PROBLEM } from "./store-sheet.server";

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

/** The targets that were released before errors were counted list every row's. */
async function* listedProblems({ id, shop, input }: JobRow): AsyncGenerator<ImportError[]> {
  const all = problemsOf({ shop, jobId: id });
  if (isOfOwnValues((JSON.parse(input) as Partial<ImportInput>).target ?? "")) yield groupProblems(all);
  else yield* all;
}

function previewOf(job: JobRow): Response {
  const { id, shop, checkpoint, error, finishedAt } = job;
  const { preview } = importCheckpointOf({ checkpoint });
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
    yield* jsonList(listedProblems(job));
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

async function answerJob({ shop }: Admin, id: string): Promise<JobView & { errors: object[] }> {
  const job = await viewJob(await requireJob(shop, id));
  const where = { shop, jobId: job.id, status: { in: ["skipped", "failed"] } };
  const select = { ownerId: true, key: true, status: true, message: true };
  return {
    ...job,
    errors: await db.jobItem.findMany({ where, select, orderBy: { id: "asc" }, take: MAX_LISTED_ERRORS }),
  };
}

/** A job, with what an import or an export adds to it. */
export async function answerAnyJob(admin: Admin, id: string): Promise<object> {
  const job = await answerJob(admin, id);
  if (job.kind === "export") return { ...job, file: job.status === "done" ? `/api/v1/exports/${job.id}` : null };
  if (!IMPORT_KINDS.includes(job.kind)) return job;
  const row = await requireTransfer(admin, id, IMPORT_KINDS);
  const { target, readAs } = JSON.parse(row.input) as Partial<ImportInput>;
  const errors = row.finishedAt ? await sliceOf(listedProblems(row), 0, MAX_LISTED_ERRORS) : [];
  return {
    ...job,
    errors,
    target,
    readAs,
    preview: importCheckpointOf(row).preview,
    written:
      job.kind === "import" && row.finishedAt
        ? await writtenBy({ shop: admin.shop, jobId: job.id }, importCheckpointOf(row))
        : undefined,
    refusedRows: errors.some((error) => error.row !== null) ? `/api/v1/imports/${job.id}/refused` : null,
  };
}

/** The rows that weren't imported, as they were written, each with the reason. The file can be imported in its turn. */
export async function answerRefusedRows(admin: Admin, id: string, format: SheetFormat): Promise<Response> {
  const job = await requireTransfer(admin, id, ["preview", "import"]);
  const owner = { shop: admin.shop, jobId: job.id };
  const input = JSON.parse(job.input) as Partial<ImportInput>;
  const { headings = [], target = "" } = input;
  if (headings.length === 0) throw new NotFound("This import has no rows.");
  const problems = Map.groupBy(await sliceOf(problemsOf(owner)), ({ row }) => row);
  async function* batches(): AsyncGenerator<Cell[][]> {
    yield [[...headings, PROBLEM]];
    for await (const rows of rowsOf(owner).batches())
      yield rows.flatMap(({ number, cells }) => {
        const reasons = problems
          .get(number)
          ?.map(({ column, message }) => (column ? `${headingOf(input, column) ?? column}: ${message}` : message));
        return reasons ? [[...cells, `Row ${number}. ${reasons.join(" ")}`]] : [];
      });
  }
  return download(writeSheet(format, "Refused rows", batches()), `${target}-refused`, format);
}
