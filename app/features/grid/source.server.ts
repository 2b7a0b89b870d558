// What a grid shows: the owners of one scope, or a section's rows.
import { z } from "zod";
import type { Cell } from "~/features/transfer/files/sheet";
import { CellCodec } from "~/features/transfer/planning/cell-codec.server";
import type { ImportInput } from "~/features/transfer/planning/dataset";
import { errorAt, ImportReport } from "~/features/transfer/planning/import-report.server";
import { ALL_ROWS, summarizeOwn, writeOwn, type OwnColumn } from "~/features/transfer/values/own-columns.server";
import { shorten } from "~/model/base/differences";
import { InvalidInput } from "~/model/base/errors";
import type { Json } from "~/model/base/json";
import { jsonShape } from "~/model/content/definitions/schema-format";
import { isLayer, schedulesOf } from "~/model/content/schedules/schedules";
import type { ShopState } from "~/model/content/shop/shop-state";
import { localeOf, type TableEdit } from "~/model/content/values/content-edit";
import { cellOf, type Row } from "~/model/content/values/tables";
import { Job } from "~/platform/jobs/job.server";
import { columnId, type GridCell, type GridColumn, type GridRows } from "./grid";

export const sourceShape = z.string().max(300);
const columnShape = z.string().max(400);

export const rowsShape = z.object({
  source: sourceShape,
  columns: z.array(columnShape).max(1000),
  /** A list's filter. `ids` and `except` are numbers, joined by commas. */
  list: z.record(z.string(), z.string()),
  after: z.string().nullable(),
});
export type RowsRequest = Omit<z.infer<typeof rowsShape>, "source">;

/** A cell as it was typed or pasted. `input` is what its popover gave, where it came from there. */
export const typedShape = z.object({ column: columnShape, text: z.string(), input: jsonShape.optional() });
export type Typed = z.infer<typeof typedShape>;

export const editedRowShape = z.object({
  owner: z.string().max(255),
  /** A row that the grid has added to a section. */
  isNew: z.boolean().optional(),
  cells: z.array(typedShape.extend({ replaces: z.string().max(16) })),
});
export type EditedRow = z.infer<typeof editedRowShape>;

export interface SourceColumn extends GridColumn {
  key: string;
  own?: OwnColumn;
}

export interface GridSource {
  state: ShopState;
  title: string;
  /** What one of its rows is called, and several. */
  noun: [string, string];
  back: { content: string; url: string };
  columns: SourceColumn[];
  readRows: (request: RowsRequest) => Promise<GridRows>;
  /** What one cell holds: the rows of its column's `table`, or references. */
  readCell: (column: SourceColumn, owner: string) => Promise<{ rows: Row[]; references: Json[] }>;
  /** Works out what the rows would change. They are numbered from 1. */
  plan: (job: Job<ImportInput>, report: ImportReport, rows: EditedRow[]) => Promise<void>;
}

const NO_SUCH_COLUMN =
  "This field was renamed or deleted. Copy what you typed, discard the edit, save the rest, and reload the page.";
const SHOWN_AS_WORDS = ["rich_text", "html", "table", "multi_language", "countries"];
const MAX_SHOWN = 200;

export function requireColumn({ columns }: GridSource, id: string): SourceColumn {
  const column = columns.find((other) => other.id === id);
  if (!column) throw new InvalidInput({ "": NO_SUCH_COLUMN });
  return column;
}

export function sourceColumn(scope: string, group: string, own: OwnColumn): SourceColumn {
  const { key, label, table, field, part } = own;
  const formerIds = (part ?? field).formerNames?.map((name) => columnId(scope, part ? name : name + ALL_ROWS));
  const marks = { lock: field.lock, ...(part?.customerAccount && { isInAccount: true }) };
  return { id: columnId(scope, key), formerIds, scope, key, label, group, table, own, ...marks };
}

export function gridCell(codec: CellCodec, column: OwnColumn, rows: Row[]): GridCell {
  const text = String(writeOwn(codec, column, rows));
  const { table, part } = column;
  // A file reference's value is only an id, and a sheet has the file's name.
  if (text && part?.type === "media") {
    const names = rows.map((row) => String(codec.write(part, cellOf(row, part))).replaceAll(' ""', ""));
    return { text, shown: shorten(names.join(" | "), MAX_SHOWN) };
  }
  const isCode = table.repeatable || SHOWN_AS_WORDS.includes(part?.type ?? "");
  return text && isCode ? { text, shown: shorten(summarizeOwn(column, rows), MAX_SHOWN) || "…" } : { text };
}

/** For a cell that one of the live schedules of `content` has changed. `isAbout` says whether an edit is of that cell. */
export function scheduleNote(
  content: ShopState,
  isAbout: (edit: TableEdit) => boolean,
): Pick<GridCell, "note"> | undefined {
  const schedule = schedulesOf(content).find(
    (layer) => isLayer(layer) && layer.edits.some((edit) => edit.kind !== "rule" && !localeOf(edit) && isAbout(edit)),
  );
  return (
    schedule && {
      note: `This is from the schedule “${schedule.label}”. If you edit it here, your edit stays after that ends.`,
    }
  );
}

/** As a sheet would hold it. In the grid, to empty a cell is to clear its value. */
export function sheetCell(
  { reference }: GridColumn,
  { text, input, replaces }: Omit<Typed, "column"> & { replaces?: string },
): Cell {
  if (reference && input !== undefined) return { text: JSON.stringify(input), replaces };
  return text.trim() === "" ? { text: "[clear]", replaces } : { text, input, replaces };
}

/** A row's cells in the order of `columns`. Nothing where one of them can't be written, which is then reported. */
export function sheetCells(
  report: ImportReport,
  columns: SourceColumn[],
  { cells }: EditedRow,
  number: number,
): Cell[] | undefined {
  const faults = cells.flatMap(({ column: id }) => {
    const column = columns.find((other) => other.id === id);
    const message = column ? column.lock : NO_SUCH_COLUMN;
    return message ? errorAt(number, id.slice(id.indexOf(":") + 1), { message }) : [];
  });
  for (const fault of faults) report.refuse(fault);
  if (faults.length > 0) return undefined;
  return columns.map((column) => {
    const cell = cells.find((typed) => typed.column === column.id);
    return cell ? sheetCell(column, cell) : "";
  });
}
