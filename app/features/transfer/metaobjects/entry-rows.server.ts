import { nearMiss } from "~/model/base/near-miss";
import type { ImportError } from "~/model/base/transfer";
import { ENTRY_HANDLE, type MetaobjectType } from "~/model/content/custom-data/custom-fields";
import { Invalid } from "~/model/field-types/contracts/contract";
import { fold, isBlank, tidy, type Cell } from "../files/sheet";
import { COMMAND } from "../planning/commands";
import { VALUE } from "../planning/dataset";
import { preferExact } from "../planning/headings";
import { errorAt, type ImportReport } from "../planning/import-report.server";

// No field's key has a space.
export const HANDLE = "Entry handle";
export const STATUS = "Entry status";
/** Matrixify writes a row for each field of an entry, and the entries of every definition in one sheet. */
export const FIELD = "Entry field";
export const DEFINITION = "Entry definition";

/** What a sheet says of one entry. */
export interface EntryRows {
  handle: string;
  /** What a preview calls it, where the file has no handle to go by. */
  subject?: string;
  /** A field that is cleared only because another changes, which is no loss to warn of. */
  harmless?: string;
  numbers: [number, ...number[]];
  /** By a field's key or one of the columns above, its cell and the row that has it. */
  cells: Map<string, { cell: Cell; number: number }>;
  faults: ImportError[];
}

export function handleError(handle: string): Invalid | undefined {
  if (ENTRY_HANDLE.test(handle)) return undefined;
  const words = handle.slice(0, 255).match(/[\p{L}\d]+/gu);
  return new Invalid("Give a handle of letters, digits and hyphens.", words?.join("-"));
}

/** Adds the field that a row of Matrixify's names. */
function addField(entry: EntryRows, name: string, cell: Cell, number: number, { fields }: MetaobjectType): void {
  const alike = fields.filter((field) => fold(field.key) === fold(name));
  const key = preferExact(alike, name, (field) => field.key)[0]?.key;
  const earlier = entry.cells.get(key ?? "")?.number;
  const keys = fields.map((field) => field.key);
  if (key && !earlier) entry.cells.set(key, { cell, number });
  else if (key) entry.faults.push(errorAt(number, "Field", { message: `Row ${earlier ?? ""} has this field too.` }));
  else if (name || !isBlank(cell))
    entry.faults.push(errorAt(number, "Field", new Invalid(`There is no field “${name}”.`, nearMiss(name, keys))));
}

/** By handle. */
export async function readEntryRows(
  report: ImportReport,
  columns: string[],
  definition: MetaobjectType,
): Promise<Map<string, EntryRows>> {
  const entries = new Map<string, EntryRows>();
  const hasRowPerField = columns.includes(FIELD);
  let ofOthers = 0;
  for await (const { number, cells } of report.rows()) {
    const cellIn = (column: string): Cell => cells[columns.indexOf(column)] ?? "";
    if (!["", fold(definition.type)].includes(fold(cellIn(DEFINITION)))) {
      ofOthers += 1;
      continue;
    }
    const handle = tidy(cellIn(HANDLE)).toLowerCase();
    const known = entries.get(handle);
    const fault =
      known && !hasRowPerField ? new Invalid(`Row ${known.numbers[0]} has this handle too.`) : handleError(handle);
    if (fault) {
      report.refuse(errorAt(number, HANDLE, fault));
      continue;
    }
    const entry: EntryRows = known ?? { handle, numbers: [number], cells: new Map(), faults: [] };
    entries.set(handle, entry);
    known?.numbers.push(number);
    for (const column of hasRowPerField ? [STATUS, COMMAND] : columns)
      if (!isBlank(cellIn(column)) && !entry.cells.has(column))
        entry.cells.set(column, { cell: cellIn(column), number });
    if (hasRowPerField) addField(entry, tidy(cellIn(FIELD)), cellIn(VALUE), number, definition);
  }
  if (ofOthers > 0)
    report.note(`Rows skipped because they are for other definitions: ${ofOthers.toLocaleString("en")}.`);
  return entries;
}
