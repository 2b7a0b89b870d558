export type JobStatus = "queued" | "running" | "done" | "failed" | "cancelled";

/** An item is `pending` until it is written, and stays so in a job that stopped early. */
export const ITEM_STATUSES = ["done", "skipped", "failed", "pending"] as const;
export type ItemStatus = (typeof ITEM_STATUSES)[number];

export const UNFINISHED: JobStatus[] = ["queued", "running"];

export interface JobView {
  id: string;
  kind: string;
  title: string;
  status: JobStatus;
  progress: { step: string; done: number; total: number | null };
  items: Record<ItemStatus, number>;
  error: string | null;
  canCancel: boolean;
  createdAt: string;
}

export function isUnfinished({ status }: JobView): boolean {
  return UNFINISHED.includes(status);
}

export function canRetry(job: JobView): boolean {
  return !isUnfinished(job) && (job.status === "failed" || job.items.failed > 0);
}

export const IMPORT_KINDS = ["preview", "import", "revert"];

/** The kinds whose change Activity lists under the job's own title, whatever they wrote. */
export const TITLED_KINDS = [...IMPORT_KINDS, "grid", "replace", "restore"];

/** The kinds whose items are changes that Activity lists. */
export const REPORTED_KINDS = [
  "change",
  "field",
  "entry",
  "fix",
  "assign",
  "undo",
  "import",
  "revert",
  "grid",
  "replace",
  "copy-images",
  "restore",
  "rules",
];

/** Where the admin shows a job. */
export function reportPath({ id, kind }: Pick<JobView, "id" | "kind">): string {
  return `/app/${IMPORT_KINDS.includes(kind) ? "imports" : "jobs"}/${id}`;
}
