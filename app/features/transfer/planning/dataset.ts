import type { Spelling } from "~/model/field-types/contracts/sheet-contract";
import type { Job } from "~/platform/jobs/job.server";
import type { HeaderRules } from "../files/open-sheet.server";
import type { Cell } from "../files/sheet";
import type { Batches } from "../files/write-sheet.server";
import type { ImportReport } from "./import-report.server";

/** What the person importing chose. Two imports of one file with the same choices are the same import. */
export interface ImportChoices extends Spelling {
  target: string;
  mode: "merge" | "replace";
  /** What becomes of a row that would be deleted while something points at it. */
  inUse: "keep" | "remove";
}

/** A preview's or an import's input. */
export interface ImportInput extends ImportChoices {
  /** Of the file and the choices. */
  fingerprint: string;
  readAs: string;
  suggestsDecimalComma?: boolean;
  /** The columns that are ours, and how the file heads them. */
  columns: string[];
  headings: string[];
  ignoredColumns: string[];
  notes: string[];
}

/** A row as it is kept, with a cell for each of `ImportInput.columns`. */
export interface KeptRow {
  number: number;
  cells: Cell[];
  /** It has more cells than the header, so they may have slipped into other columns. */
  isOverlong?: true;
}

/** One kind of sheet, in one shop. */
export interface Dataset extends HeaderRules {
  label: string;
  /** For suggestions. */
  knownHeadings: string[];
  /** Where Shopify holds far fewer rows than a file may have. */
  maxRows?: number;
  canReplace?: true;
  /** Works out what the job's rows would change. It writes nothing to Shopify. */
  plan: (job: Job<ImportInput>, report: ImportReport) => Promise<void>;
  /** Nothing where it takes a job and none is given. */
  exportRows: (job?: Job) => Promise<Batches | undefined>;
}
