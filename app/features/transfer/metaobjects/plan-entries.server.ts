import { dequal } from "dequal";
import type { Json } from "~/model/base/json";
import type { ImportChange, ImportError } from "~/model/base/transfer";
import { checkStorable } from "~/model/content/values/cells";
import type { MetaobjectType } from "~/model/content/custom-data/custom-fields";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { Invalid } from "~/model/field-types/contracts/contract";
import { jsonIn } from "~/model/field-types/shared/cell-forms";
import type { Job } from "~/platform/jobs/job.server";
import type { Entry } from "~/platform/shopify/custom-data/metaobjects.server";
import { storedText, valuesIn, type EntryContent } from "~/store/entry-values";
import { asItemValue } from "~/store/entry-writer.server";
import { addItems, type PlannedItem } from "~/store/items.server";
import { withEntries } from "~/store/read-entries.server";
import { requiredError } from "../content/read-tables.server";
import { fold, isBlank, tidy, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import { COMMAND, ignoredNote, readCommand, type Command } from "../planning/commands";
import type { ImportInput } from "../planning/dataset";
import { errorAt, type ImportReport } from "../planning/import-report.server";
import { STATUS, type EntryRows } from "./entry-rows.server";

export const STATUS_WORDS = { ACTIVE: "Active", DRAFT: "Draft" };

export interface EntryColumn {
  field: FieldDefinition;
  /** Shopify's name for it. */
  type: string;
}

/** How a sheet's rows become entries, for a type that has rules of its own. */
export interface EntryReader {
  /** By handle. */
  readRows: (job: Job<ImportInput>, report: ImportReport, columns: EntryColumn[]) => Promise<Map<string, EntryRows>>;
  /** May change the cells of rows, now that their entries are known. */
  complete?: (report: ImportReport, pairs: [EntryRows, Entry | undefined][]) => Promise<void>;
  draftsNote: (count: number) => string;
}

interface PlannedEntry {
  changes: Omit<ImportChange, "subject">[];
  errors: ImportError[];
  before: EntryContent;
  after: EntryContent;
}

function readStatus(cell: Cell | undefined): EntryContent["status"] | Invalid {
  if (isBlank(cell)) return undefined;
  if (/^(active|published|true|yes)$/.test(fold(cell ?? ""))) return "ACTIVE";
  return /^(draft|unpublished|false|no)$/.test(fold(cell ?? "")) ? "DRAFT" : new Invalid("Write Active or Draft.");
}

function commandError(command: Command | Invalid, entry: Entry | undefined): Invalid | undefined {
  if (command === "NEW" && entry)
    return new Invalid("The command is NEW, but this entry exists. Write MERGE to change it.");
  if (command === "UPDATE" && !entry)
    return new Invalid("The command is UPDATE, but there is no such entry. Write MERGE to make it.");
  return command instanceof Invalid ? command : undefined;
}

/** Shopify joins a list with semicolons. The app's exports write it as JSON. */
function asList(cell: Cell = ""): Cell {
  const text = tidy(cell);
  return text.includes("; ") && jsonIn(text) === undefined ? JSON.stringify(text.split("; ")) : cell;
}

function planEntry(
  codec: CellCodec,
  columns: EntryColumn[],
  { cells, numbers, faults, harmless }: EntryRows,
  entry: Entry | undefined,
): PlannedEntry {
  const planned: PlannedEntry = { changes: [], errors: [...faults], before: { fields: {} }, after: { fields: {} } };
  const cellIn = (column: string): Cell | undefined => cells.get(column)?.cell;
  const refuse = (column: string, fault: Invalid): number =>
    planned.errors.push(errorAt(cells.get(column)?.number ?? numbers[0], column, fault));
  const commandFault = commandError(readCommand(cellIn(COMMAND)), entry);
  if (commandFault) return { ...planned, errors: [errorAt(numbers[0], "Command", commandFault)] };
  const note = (column: string, before: string, after: string): number =>
    planned.changes.push({
      kind: after === "" && column !== harmless ? "cleared" : before === "" ? "added" : "changed",
      column,
      before,
      after,
    });
  for (const { field, type } of columns) {
    const cell = cellIn(field.name);
    const stored = entry?.fields.find(({ key }) => key === field.name)?.value ?? null;
    const current = valuesIn({ type, value: stored });
    const read = field.repeatable
      ? codec.readList(field, [asList(cell)], current)
      : codec.read(field, cell, current[0] ?? null);
    const values = field.repeatable && Array.isArray(read) ? read : [read as Json];
    const added = read instanceof Invalid ? [] : values.filter((value) => !current.some((old) => dequal(old, value)));
    const refusal = added.map((value) => checkStorable(field, value, type)).find((value) => value instanceof Invalid);
    const fault =
      read instanceof Invalid
        ? read
        : (refusal ?? ((!entry || !isBlank(cell)) && requiredError(field, values[0] ?? null)));
    if (fault) {
      refuse(field.name, fault);
      continue;
    }
    const spell = (own: Json[]): string =>
      field.repeatable ? codec.writeList(field, own) : String(codec.write(field, own[0] ?? null));
    if (spell(values) !== spell(current)) note(field.name, spell(current), spell(values));
    // A new entry lists its empty fields too, so that an undo sees any later edit.
    else if (entry) continue;
    [planned.before.fields[field.name], planned.after.fields[field.name]] = [stored, storedText(field, type, values)];
  }
  const status = readStatus(cellIn(STATUS));
  const old = entry?.capabilities.publishable?.status;
  if (status instanceof Invalid) refuse(STATUS, status);
  else if (status && status !== old) {
    note(STATUS, old ? STATUS_WORDS[old] : "", STATUS_WORDS[status]);
    [planned.before.status, planned.after.status] = [old, status];
  }
  return planned;
}

/** Lists an item for each entry that is new or differs. Its `ownerId` is the handle, and its `key` the type. */
export async function planEntries(
  job: Job<ImportInput>,
  report: ImportReport,
  definition: MetaobjectType,
  columns: EntryColumn[],
  reader: EntryReader,
): Promise<void> {
  const { type, isPublishable } = definition;
  const rows = await reader.readRows(job, report, columns);
  const ignored = [...rows.values()].filter(({ cells }) => readCommand(cells.get(COMMAND)?.cell) === "IGNORE");
  for (const { handle } of ignored) rows.delete(handle);
  if (ignored.length > 0) report.note(ignoredNote(ignored.flatMap(({ numbers }) => numbers).length));
  let drafts = 0;
  for await (const pairs of withEntries(job, type, rows)) {
    await reader.complete?.(report, pairs);
    const batch = await CellCodec.run(job.admin, report.spelling, (codec) =>
      pairs.map(([own, entry]) => ({ ...planEntry(codec, columns, own, entry), ...own, isNew: !entry })),
    );
    const items: PlannedItem[] = [];
    for (const { changes, errors, before, after, numbers, handle, subject = handle, isNew } of batch) {
      const [row] = numbers;
      for (const error of errors) report.refuse(error);
      const message = `Row ${errors[0]?.row ?? ""}, which is part of this entry, is refused.`;
      for (const number of errors.length > 0 ? numbers : [])
        if (!errors.some((error) => error.row === number)) report.refuse(errorAt(number, null, { message }));
      if (errors.length > 0 || changes.length === 0) continue;
      await report.add({ isNew, changes: changes.map((change) => ({ subject, ...change })) });
      if (isNew && isPublishable && !after.status) {
        drafts += 1;
        after.status = "DRAFT";
      }
      items.push({
        ownerId: handle,
        key: type,
        before: asItemValue(isNew ? null : before),
        after: asItemValue(after),
        row,
        subject,
      });
    }
    await addItems(job, items);
  }
  if (drafts > 0) report.note(reader.draftsNote(drafts));
}
