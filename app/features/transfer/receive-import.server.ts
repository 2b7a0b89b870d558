import { shorten } from "~/model/base/differences";
import { unreadable } from "~/model/base/errors";
import type { JobView } from "~/model/base/job";
import { changeCount, type CodePage } from "~/model/base/transfer";
import { versionOf } from "~/model/base/version.server";
import { requireWritable } from "~/model/content/shop-state";
import { db } from "~/platform/db/client.server";
import type { Job } from "~/platform/jobs/job.server";
import { draftJob, requeueJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { loadShopState } from "~/platform/shopify/read-metafields.server";
import { loadShopDetails } from "~/platform/shopify/shop-details.server";
import { withEditLock } from "~/store/edit-lock.server";
import { requireApproval } from "~/store/review.server";
import { openDataset, SETUP } from "./datasets.server";
import { withSheet, type OpenSheet } from "./files/open-sheet.server";
import { withReceivedFile } from "./files/receive-file.server";
import { fold, MAX_ROWS, tidy, TOO_MANY_ROWS, type SheetRow } from "./files/sheet";
import { IMPORT_JOB, importCheckpointOf, PREVIEW_JOB } from "./import-jobs.server";
import { contentPlanOf } from "./planning/content-plan.server";
import type { Dataset, ImportChoices, ImportInput } from "./planning/dataset";
import { rowsOf } from "./planning/import-report.server";
import { nearMiss } from "./planning/near-miss";
import { storeSetup } from "./setup/read-setup.server";

export interface ImportRequest extends ImportChoices {
  isPreview: boolean;
  filename?: string;
  sheet?: string;
  encoding?: CodePage;
}

type FileFacts = Omit<ImportInput, keyof ImportChoices | "fingerprint">;

/** The column that the file of refused rows adds. */
export const PROBLEM = "_problem";
const MAX_IGNORED_LISTED = 500;
const PREVIEW_BINDS_FOR_MS = 60 * 60 * 1000;

async function* dataRows({ reading, header }: OpenSheet): AsyncGenerator<SheetRow> {
  // Files that were joined end to end repeat their header.
  const isHeader = ({ cells }: SheetRow): boolean =>
    cells.length > 1 &&
    cells.length === header.headings.length &&
    cells.every((cell, index) => tidy(cell) === header.headings[index]);
  for await (const row of reading.rows()) if (row.number > header.number && !isHeader(row)) yield row;
}

/** Nothing is stored until the whole file is known to be readable and within the limit. */
async function measureRows(sheet: OpenSheet, { maxRows, label }: Dataset): Promise<{ count: number; widest: number }> {
  const widths = new Map<number, number>();
  let count = 0;
  for await (const { width = 0 } of dataRows(sheet)) {
    widths.set(width, (widths.get(width) ?? 0) + 1);
    if ((count += 1) > (maxRows ?? MAX_ROWS))
      throw unreadable(
        maxRows
          ? `The sheet has over ${maxRows.toLocaleString("en")} rows, more than Shopify can store for ${label}.`
          : TOO_MANY_ROWS,
      );
  }
  // Some programs end every row but the header with a delimiter.
  const [usual = 0] = [...widths].find(([, rows]) => rows > 1 && rows > count / 2) ?? [];
  return { count, widest: Math.max(usual, sheet.header.width ?? Infinity) };
}

/** Keeps only the columns that are ours: the others may be large, or about customers. */
async function storeSheet(sheet: OpenSheet, target: Dataset, owner: Job["items"]): Promise<FileFacts> {
  const { header, reading } = sheet;
  const { count, widest } = await measureRows(sheet, target);
  const ours = header.columns.flatMap((column, index) => (column ? index : []));
  const rows = rowsOf(owner);
  for await (const { number, cells: all, width = 0 } of dataRows(sheet)) {
    const cells = ours.map((index) => all[index] ?? "");
    if (cells.every((cell) => tidy(cell) === "")) continue;
    await rows.push({
      number,
      cells,
      ...((all.length > (header.width ?? Infinity) || width > widest) && { isOverlong: true }),
    });
  }
  await rows.flush();
  const ignoredColumns = header.headings
    .filter((heading, index) => heading && !header.columns[index] && fold(heading) !== PROBLEM)
    .slice(0, MAX_IGNORED_LISTED)
    .map((heading) => shorten(heading, 255));
  const unused = target.knownHeadings.filter((heading) => !header.columns.includes(heading));
  return {
    readAs: reading.description,
    suggestsDecimalComma: reading.suggestsDecimalComma,
    columns: header.columns.flatMap((column) => column ?? []),
    headings: ours.map((index) => header.headings[index] ?? ""),
    ignoredColumns,
    notes: ignoredColumns
      .flatMap((heading) => {
        const meant = nearMiss(heading, unused);
        return meant ? `The column “${heading}” is ignored. Did you mean “${meant}”?` : [];
      })
      .concat(count === 0 ? ["The sheet has no rows under its header."] : []),
  };
}

/**
 * The preview that a run of the same file follows, so that the run does what was shown and no more.
 * One that showed no changes can't be what is being run, and neither can one from before another import.
 */
async function previewBefore(shop: string, fingerprint: string): Promise<{ id: string; input: string } | undefined> {
  const recent = { shop, createdAt: { gt: new Date(Date.now() - PREVIEW_BINDS_FOR_MS) } };
  const latest = await db.job.findFirst({
    where: {
      ...recent,
      OR: [{ kind: "import" }, { kind: "preview", status: "done", input: { contains: fingerprint } }],
    },
    orderBy: { createdAt: "desc" },
  });
  const { preview } = latest ? importCheckpointOf(latest) : {};
  return latest?.kind === "preview" && preview && changeCount(preview) > 0 ? latest : undefined;
}

/** Reads the request's file, and starts the job that previews or imports it. */
export async function receiveImport(admin: Admin, request: Request, wanted: ImportRequest): Promise<JobView> {
  const { isPreview, filename, sheet, encoding, ...choices } = wanted;
  const state = await loadShopState(admin);
  requireWritable(state);
  const target = choices.target === SETUP ? undefined : await openDataset(admin, state, choices.target);
  const hints = { sheet, encoding, locales: (await loadShopDetails(admin)).locales.map(({ locale }) => locale) };
  const start = (id: string, input: ImportInput): Promise<JobView> =>
    isPreview
      ? requeueJob(admin, { id, from: PREVIEW_JOB }, PREVIEW_JOB, input)
      : withEditLock(admin.shop, () => requeueJob(admin, { id, from: PREVIEW_JOB }, IMPORT_JOB, input));

  return withReceivedFile(request, async (file) => {
    const fingerprint = versionOf([file.hash, choices, sheet, encoding]);
    const previewed = isPreview ? undefined : await previewBefore(admin.shop, fingerprint);
    if (previewed)
      requireApproval(admin, (await contentPlanOf({ shop: admin.shop, jobId: previewed.id }).first())?.publishes ?? []);
    if (previewed) return start(previewed.id, JSON.parse(previewed.input) as ImportInput);
    const title = `Import ${target?.label ?? "a set-up"}${filename ? ` from ${filename}` : ""}`;
    const owner = { shop: admin.shop, jobId: await draftJob(admin, PREVIEW_JOB, title) };
    try {
      const facts: FileFacts = target
        ? await withSheet(file, target, hints, (opened) => storeSheet(opened, target, owner))
        : { readAs: await storeSetup(file, hints, owner), columns: [], headings: [], ignoredColumns: [], notes: [] };
      if (choices.mode === "replace" && target && !target.canReplace)
        facts.notes.push("Replacing applies only to a section's rows. What this sheet doesn't name stays as it is.");
      return await start(owner.jobId, { ...choices, ...facts, fingerprint });
    } catch (error) {
      await db.job.deleteMany({ where: { shop: admin.shop, id: owner.jobId, kind: "preview" } });
      throw error;
    }
  });
}
