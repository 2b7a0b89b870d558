import { conflictsOf } from "~/features/content/changes/save-content.server";
import { shorten } from "~/model/base/differences";
import type { ImportChange, ImportError, ImportSummary } from "~/model/base/transfer";
import type { Invalid } from "~/model/field-types/contracts/contract";
import { BATCH_SIZE } from "~/platform/jobs/bulk-steps.server";
import { ChunkedList } from "~/platform/jobs/chunks.server";
import type { Job } from "~/platform/jobs/job.server";
import { eachItemBatch } from "~/store/items.server";
import type { ImportInput, KeptRow } from "./dataset";

type Owner = Job["items"];

export interface PlannedChange extends ImportChange {
  /** What a value that is changed, and not cleared, no longer has. */
  lost?: string;
}

export interface RowChanges {
  isNew?: boolean;
  /** They are of a field that the sheet's rows need, and not of a row. */
  isOfField?: boolean;
  changes: PlannedChange[];
}

// Past this many errors, each row keeps only its first.
const MAX_DETAILED_ERRORS = 10_000;
const MAX_MESSAGE_LENGTH = 600;
const MAX_CELL_NOTES = 50;

export const rowsOf = (owner: Owner): ChunkedList<KeptRow> => new ChunkedList(owner, "rows");
export const changesOf = (owner: Owner): ChunkedList<ImportChange> => new ChunkedList(owner, "changes");
export const lossesOf = (owner: Owner): ChunkedList<ImportChange> => new ChunkedList(owner, "losses");
const refusalsOf = (owner: Owner): ChunkedList<ImportError> => new ChunkedList(owner, "errors");

export function errorAt(
  row: number | null,
  column: string | null,
  { message, suggestion }: Pick<Invalid, "message"> & Partial<Invalid>,
): ImportError {
  return { code: "invalid", message, row, column, suggestion };
}

/** What the preview refused, then what the run had to leave alone. */
export async function* problemsOf(owner: Owner): AsyncGenerator<ImportError[]> {
  yield* refusalsOf(owner).batches();
  yield (await conflictsOf(owner).first())?.conflicts ?? [];
  for (const status of ["skipped", "failed"] as const) {
    for await (const items of eachItemBatch({ ...owner, status }, BATCH_SIZE))
      yield items.map(({ row = null, key, subject, ownerId, message }) => ({
        code: status === "skipped" ? "conflict" : "invalid",
        message: `${subject ?? ownerId}: ${message ?? ""}`,
        row,
        column: key,
      }));
  }
}

/** Collects a preview while it is being worked out. */
export class ImportReport {
  /** Those that `rows` has refused. */
  readonly refusedRows: KeptRow[] = [];
  /** The ignored columns that could become fields. */
  readonly offeredFields: NonNullable<ImportSummary["offeredFields"]> = [];
  readonly #job: Job<ImportInput>;
  readonly #changes: ChunkedList<ImportChange>;
  readonly #losses: ChunkedList<ImportChange>;
  readonly #notes: Set<string>;
  #lossCount = 0;
  #offersReplace = false;
  readonly #rows = { added: 0, changed: 0, removed: 0, moved: 0, losing: 0 };
  readonly #errors: ImportError[] = [];
  readonly #refusedRows = new Set<number | null>();
  readonly #counts = { added: 0, changed: 0, cleared: 0, removed: 0, moved: 0 };

  private constructor(job: Job<ImportInput>) {
    this.#job = job;
    this.#changes = changesOf(job.items);
    this.#losses = lossesOf(job.items);
    this.#notes = new Set(job.input.notes);
  }

  static async begin(job: Job<ImportInput>): Promise<ImportReport> {
    for (const list of [changesOf(job.items), lossesOf(job.items), refusalsOf(job.items)]) await list.clear();
    return new ImportReport(job);
  }

  get hasErrors(): boolean {
    return this.#errors.length > 0;
  }

  /** The file's rows, without those that can't be trusted to line up with the header or to mean what their cells say. */
  async *rows(): AsyncGenerator<KeptRow> {
    const message =
      "This row has more cells than the header. Put quotation marks around text that holds the delimiter.";
    for await (const rows of rowsOf(this.#job.items).batches()) {
      for (const row of rows) {
        const refusal = row.isOverlong ? { column: null, message } : row.refusal;
        if (refusal) {
          this.refusedRows.push(row);
          this.refuse(errorAt(row.number, refusal.column, refusal));
        } else yield row;
      }
    }
  }

  /** How the file's cells are read, for a `CellCodec`. */
  get spelling(): ImportInput & Pick<ImportReport, "note"> {
    return {
      ...this.#job.input,
      note: (message) => {
        this.noteDetail(message);
      },
    };
  }

  note(message: string): void {
    this.#notes.add(message);
  }

  /** A note of which a file may earn thousands. */
  noteDetail(message: string): void {
    const note = shorten(message, MAX_MESSAGE_LENGTH);
    const hasRoom = this.#notes.size < MAX_CELL_NOTES || this.#notes.has(note);
    this.note(hasRoom ? note : "There are more notes than can be listed. Check all the changes.");
  }

  /** Says what only Replace would do. */
  offerReplace(note: string): void {
    this.#offersReplace = true;
    this.noteDetail(note);
  }

  /** What happens to one row, entry, product or definition. */
  async add({ isNew, isOfField, changes }: RowChanges): Promise<void> {
    const [first] = changes;
    if (!first) return;
    if (!isOfField)
      this.#rows[isNew ? "added" : first.kind === "removed" || first.kind === "moved" ? first.kind : "changed"] += 1;
    const isLoss = ({ kind, lost }: PlannedChange): boolean => kind === "cleared" || kind === "removed" || !!lost;
    if (first.kind !== "removed" && changes.some(isLoss)) this.#rows.losing += 1;
    for (const planned of changes) {
      const { lost, ...whole } = planned;
      const change = {
        ...whole,
        subject: shorten(whole.subject),
        before: shorten(whole.before),
        after: shorten(whole.after),
      };
      this.#counts[change.kind] += 1;
      await this.#changes.push(change);
      if (!isLoss(planned)) continue;
      this.#lossCount += 1;
      await this.#losses.push(
        lost ? { ...change, note: shorten([`Loses ${lost}`, change.note].filter(Boolean).join(". ")) } : change,
      );
    }
  }

  refuse(error: ImportError): void {
    if (this.#errors.length < MAX_DETAILED_ERRORS || error.row === null || !this.#refusedRows.has(error.row))
      this.#errors.push({ ...error, message: shorten(error.message, MAX_MESSAGE_LENGTH) });
    if (error.row !== null) this.#refusedRows.add(error.row);
  }

  async finish(): Promise<ImportSummary> {
    const refusals = refusalsOf(this.#job.items);
    for (const error of this.#errors.sort((a, b) => (a.row ?? 0) - (b.row ?? 0))) await refusals.push(error);
    for (const list of [refusals, this.#changes, this.#losses]) await list.flush();
    return {
      counts: { ...this.#counts, errors: this.#errors.length, refusedRows: this.#refusedRows.size },
      ignoredColumns: [...this.#job.input.ignoredColumns, ...this.offeredFields.map(({ heading }) => heading)],
      ...(this.offeredFields.length > 0 && { offeredFields: this.offeredFields }),
      notes: [...this.#notes],
      rows: this.#rows,
      losses: this.#lossCount,
      ...(this.#offersReplace && { offersReplace: true }),
    };
  }
}
