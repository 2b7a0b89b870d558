import { dequal } from "dequal";
import type { Json } from "~/model/base/json";
import type { ImportChange, ImportError } from "~/model/base/transfer";
import { checkStorable } from "~/model/content/cells";
import type { MetaobjectType } from "~/model/content/custom-fields";
import type { FieldDefinition } from "~/model/content/schema";
import { Invalid } from "~/model/field-types/contracts/contract";
import type { Job } from "~/platform/jobs/job.server";
import type { Entry } from "~/platform/shopify/metaobjects.server";
import { storedText, valuesIn, type EntryContent } from "~/store/entry-values";
import { asItemValue } from "~/store/entry-writer.server";
import { addItems, type PlannedItem } from "~/store/items.server";
import { withEntries } from "~/store/read-entries.server";
import { requiredError } from "../content/read-tables.server";
import { fold, isBlank, tidy, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import type { ImportInput, KeptRow } from "../planning/dataset";
import { errorAt, type ImportReport } from "../planning/import-report.server";

// No field's key has a space.
export const HANDLE = "Entry handle";
export const STATUS = "Entry status";
export const STATUS_WORDS = { ACTIVE: "Active", DRAFT: "Draft" };

export interface EntryColumn {
  field: FieldDefinition;
  /** Shopify's name for it. */
  type: string;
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

function planEntry(
  codec: CellCodec,
  columns: EntryColumn[],
  cellIn: (column: string) => Cell | undefined,
  number: number,
  entry: Entry | undefined,
): PlannedEntry {
  const planned: PlannedEntry = { changes: [], errors: [], before: { fields: {} }, after: { fields: {} } };
  const note = (column: string, before: string, after: string): number =>
    planned.changes.push({
      kind: after === "" ? "cleared" : before === "" ? "added" : "changed",
      column,
      before,
      after,
    });
  for (const { field, type } of columns) {
    const cell = cellIn(field.name);
    const stored = entry?.fields.find(({ key }) => key === field.name)?.value ?? null;
    const current = valuesIn({ type, value: stored });
    const read = field.repeatable
      ? codec.readList(field, [cell ?? ""], current)
      : codec.read(field, cell, current[0] ?? null);
    const values = field.repeatable && Array.isArray(read) ? read : [read as Json];
    const added = read instanceof Invalid ? [] : values.filter((value) => !current.some((old) => dequal(old, value)));
    const refusal = added.map((value) => checkStorable(field, value, type)).find((value) => value instanceof Invalid);
    const fault =
      read instanceof Invalid
        ? read
        : (refusal ?? ((!entry || !isBlank(cell)) && requiredError(field, values[0] ?? null)));
    if (fault) {
      planned.errors.push(errorAt(number, field.name, fault));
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
  if (status instanceof Invalid) planned.errors.push(errorAt(number, STATUS, status));
  else if (status && status !== old) {
    note(STATUS, old ? STATUS_WORDS[old] : "", STATUS_WORDS[status]);
    [planned.before.status, planned.after.status] = [old, status];
  }
  return planned;
}

async function rowsByHandle(report: ImportReport, position: number): Promise<Map<string, KeptRow>> {
  const rows = new Map<string, KeptRow>();
  for await (const row of report.rows()) {
    const handle = tidy(row.cells[position]).toLowerCase();
    const first = rows.get(handle);
    if (first) report.refuse(errorAt(row.number, HANDLE, { message: `Row ${first.number} has this handle too.` }));
    else if (/^[\p{L}\p{M}\d_-]{1,255}$/u.test(handle)) rows.set(handle, row);
    else {
      const suggestion = handle
        .slice(0, 255)
        .match(/[\p{L}\d]+/gu)
        ?.join("-");
      report.refuse(
        errorAt(row.number, HANDLE, new Invalid("Give a handle of letters, digits and hyphens.", suggestion)),
      );
    }
  }
  return rows;
}

/** Lists an item for each entry that is new or differs. Its `ownerId` is the handle, and its `key` the type. */
export async function planEntries(
  job: Job<ImportInput>,
  report: ImportReport,
  { type, isPublishable }: MetaobjectType,
  columns: EntryColumn[],
): Promise<void> {
  const { columns: present } = job.input;
  const rows = await rowsByHandle(report, present.indexOf(HANDLE));
  let drafts = 0;
  for await (const pairs of withEntries(job, type, rows)) {
    const batch = await CellCodec.run(job.admin, job.input, (codec) =>
      pairs.map(([{ number, cells }, entry]) => ({
        ...planEntry(codec, columns, (column) => cells[present.indexOf(column)], number, entry),
        row: number,
        subject: tidy(cells[present.indexOf(HANDLE)]).toLowerCase(),
        isNew: !entry,
      })),
    );
    const items: PlannedItem[] = [];
    for (const { changes, errors, before, after, row, subject, isNew } of batch) {
      for (const error of errors) report.refuse(error);
      if (errors.length > 0 || changes.length === 0) continue;
      for (const change of changes) await report.add({ subject, ...change });
      if (isNew && isPublishable && !after.status) {
        drafts += 1;
        after.status = "DRAFT";
      }
      items.push({
        ownerId: subject,
        key: type,
        before: asItemValue(isNew ? null : before),
        after: asItemValue(after),
        row,
        subject,
      });
    }
    await addItems(job, items);
  }
  if (drafts > 0) report.notes.push(`New entries without a status, which will be drafts: ${drafts}.`);
}
