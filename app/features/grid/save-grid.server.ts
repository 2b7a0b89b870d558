// The grid's Save. It is planned and written as an import is, so it is one change with one Undo.
import { z } from "zod";
import { splitTarget } from "~/features/transfer/datasets.server";
import { importCheckpointOf, sheetJob } from "~/features/transfer/import-jobs.server";
import type { ImportInput } from "~/features/transfer/planning/dataset";
import { problemsOf } from "~/features/transfer/planning/import-report.server";
import { requireTransfer } from "~/features/transfer/run-import.server";
import { countOf } from "~/model/base/count-of";
import { InvalidInput } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import type { ImportError } from "~/model/base/transfer";
import { ChunkedList, sliceOf } from "~/platform/jobs/chunks.server";
import { Job } from "~/platform/jobs/job.server";
import { awaitJob, draftJob, requeueJob, viewJob } from "~/platform/jobs/jobs.server";
import { requireGranted } from "~/platform/shopify/access/require-access.server";
import type { Admin } from "~/platform/shopify/client/admin-client.server";
import { isGid } from "~/platform/shopify/resources/resources.server";
import { scopeOfId } from "~/platform/shopify/resources/scopes.server";
import { loadWritableState } from "~/store/edit-lock.server";
import { SECTION } from "./grid";
import { openSource } from "./grid-pages.server";
import { scopesInGrid } from "./owners-source.server";
import { editedRowShape, sourceShape, type EditedRow, type GridSource } from "./source.server";

const QUICK_SAVE_MS = 2000;

interface GridInput extends ImportInput {
  source: string;
}

const editedRowsOf = (owner: Job["items"]): ChunkedList<EditedRow> => new ChunkedList(owner, "edited-rows");

export const GRID_JOB = sheetJob<GridInput>(
  { name: "grid", isExclusive: () => false },
  async ({ admin, input, items }, state) => {
    const source = await openSource(admin, input.source, { state, isFresh: true });
    const rows = await sliceOf(editedRowsOf(items).batches());
    return { plan: (job, report) => source.plan(job, report, rows) };
  },
);

/** Such as "Edit Material and 2 more fields of 12 products". */
function titleFor({ columns, noun, back }: GridSource, rows: EditedRow[]): string {
  const ids = new Set(rows.flatMap(({ cells }) => cells.map(({ column }) => column)));
  const first = columns.find(({ id }) => ids.has(id));
  const variants = noun[0] === "variant" ? 0 : rows.filter(({ owner }) => owner.includes("/ProductVariant/")).length;
  const counts = [
    rows.length > variants && countOf(rows.length - variants, ...noun),
    variants > 0 && countOf(variants, "variant"),
  ];
  const fields = (first?.label ?? "a field") + (ids.size > 1 ? ` and ${countOf(ids.size - 1, "more field")}` : "");
  return `Edit ${fields} of ${counts.filter(Boolean).join(" and ")}${first?.scope === SECTION ? ` in ${back.content}` : ""}`;
}

export const saveGridShape = z.object({ source: sourceShape, rows: z.array(editedRowShape).min(1) });

export async function saveGrid(admin: Admin, { source, rows }: z.infer<typeof saveGridShape>): Promise<JobView> {
  const state = await loadWritableState(admin);
  const { kind } = splitTarget(source);
  const scope = kind === SECTION ? undefined : await requireGranted(admin, source);
  if (scope && !rows.every(({ owner }) => isGid(owner) && scopesInGrid(scope).includes(scopeOfId(owner))))
    throw new InvalidInput({ "": `This grid can edit only ${scope.plural.toLowerCase()}.` });
  const jobId = await draftJob(admin, GRID_JOB, titleFor(await openSource(admin, source, { state }), rows));
  const list = editedRowsOf({ shop: admin.shop, jobId });
  for (const row of rows) await list.push(row);
  await list.flush();
  const noFile = { fingerprint: "", readAs: "", columns: [], headings: [], ignoredColumns: [], notes: [] };
  // A redaction finds the jobs that are about customers by their target.
  const target = scope ? `values:${source}` : source;
  await requeueJob(admin, { id: jobId, from: GRID_JOB }, GRID_JOB, {
    ...noFile,
    source,
    target,
    mode: "merge",
    inUse: "keep",
  });
  return viewJob(await awaitJob(admin, jobId, QUICK_SAVE_MS));
}

export interface GridReport {
  /** `row` counts from 1, in the order in which the rows were sent. `column` is a key. */
  problems: Pick<ImportError, "row" | "column" | "message">[];
  notes: string[];
  canUndo: boolean;
}

export async function readGridReport(admin: Admin, { id }: { id: string }): Promise<GridReport> {
  const job = await requireTransfer(admin, id, [GRID_JOB.name]);
  const { preview, isCommitted = false } = importCheckpointOf(job);
  return {
    problems: await sliceOf(problemsOf({ shop: admin.shop, jobId: job.id })),
    notes: preview?.notes ?? [],
    canUndo: isCommitted || (await viewJob(job)).items.done > 0,
  };
}
