import { IMPORT_KINDS, type JobView } from "~/model/base/job";
import { changeCount, type ImportChange, type ImportError, type ImportSummary } from "~/model/base/transfer";
import { isBlankSchema } from "~/model/content/schema";
import type { ReadOnlyReason } from "~/model/content/shop-state";
import { cursorIn } from "~/platform/http/paging";
import { sliceOf } from "~/platform/jobs/chunks.server";
import { viewJob } from "~/platform/jobs/jobs.server";
import type { Admin } from "~/platform/shopify/gateway.server";
import { loadShopState } from "~/platform/shopify/read-metafields.server";
import { SCOPES } from "~/platform/shopify/scopes.server";
import { loadShopDetails } from "~/platform/shopify/shop-details.server";
import { SETUP } from "./datasets.server";
import { importCheckpointOf } from "./import-jobs.server";
import type { ImportInput } from "./planning/dataset";
import { changesOf, problemsOf } from "./planning/import-report.server";
import { canRevert, requireTransfer } from "./run-import.server";

const PAGE_SIZE = 50;

export interface TargetOption {
  value: string;
  label: string;
  group: string;
  canReplace?: boolean;
}

export interface TransferPage {
  readOnly: ReadOnlyReason | null;
  isEmpty: boolean;
  targets: TargetOption[];
  chosen: string;
}

export async function loadTransferPage(admin: Admin, search: URLSearchParams): Promise<TransferPage> {
  const { schema, readOnly } = await loadShopState(admin);
  const { globals, referenceFields } = schema;
  const hasLoneFields = globals.some((global) => global.kind === "field" || !global.repeatable);
  const targets: TargetOption[] = [
    ...(hasLoneFields ? [{ value: "globals", label: "Global fields", group: "Content" }] : []),
    ...globals
      .filter(({ kind }) => kind === "section")
      .map(({ name, label, repeatable }) => ({
        value: `section:${name}`,
        label,
        group: "Content",
        canReplace: repeatable,
      })),
    ...SCOPES.filter(({ name }) => referenceFields.some(({ scope }) => scope === name)).map(({ name, label }) => ({
      value: `references:${name}`,
      label: `${label} references`,
      group: "References",
    })),
    ...(await loadShopDetails(admin)).metaobjectTypes.map(({ type, name }) => ({
      value: `metaobject:${type}`,
      label: `${name} entries`,
      group: "Metaobjects",
    })),
    { value: SETUP, label: "The whole set-up", group: "Backup, or copy to another store", canReplace: true },
  ];
  const chosen =
    targets.find(({ value }) => value === search.get("target")) ?? (isBlankSchema(schema) ? undefined : targets[0]);
  return { readOnly, isEmpty: isBlankSchema(schema), targets, chosen: chosen?.value ?? SETUP };
}

export interface ImportPage {
  job: JobView;
  target: string;
  readAs: string | null;
  summary: ImportSummary | null;
  canUndo: boolean;
  problemCount: number;
  hasRefusedRows: boolean;
  /** One of them, a page at a time. */
  changes: ImportChange[] | null;
  problems: ImportError[] | null;
  next: string | null;
}

export async function loadImportPage(admin: Admin, id: string, search: URLSearchParams): Promise<ImportPage> {
  const row = await requireTransfer(admin, id, IMPORT_KINDS);
  const job = await viewJob(row);
  const checkpoint = importCheckpointOf(row);
  const { target = "", readAs = null } = JSON.parse(row.input) as Partial<ImportInput>;
  const owner = { shop: admin.shop, jobId: job.id };
  const start = cursorIn(search) ?? 0;
  const summary = checkpoint.preview ?? null;
  let problemCount = 0;
  let hasRefusedRows = false;
  for await (const problems of row.finishedAt ? problemsOf(owner) : []) {
    problemCount += problems.length;
    hasRefusedRows ||= problems.some((problem) => problem.row !== null);
  }
  const changeTotal = summary && row.finishedAt ? changeCount(summary) : 0;
  const showsProblems = problemCount > 0 && (search.get("show") !== "changes" || changeTotal === 0);
  return {
    ...{ job, target, readAs, summary, problemCount, hasRefusedRows },
    canUndo: canRevert(job, checkpoint),
    changes: showsProblems || changeTotal === 0 ? null : await sliceOf(changesOf(owner).batches(), start, PAGE_SIZE),
    problems: showsProblems ? await sliceOf(problemsOf(owner), start, PAGE_SIZE) : null,
    next: start + PAGE_SIZE < (showsProblems ? problemCount : changeTotal) ? String(start + PAGE_SIZE) : null,
  };
}
