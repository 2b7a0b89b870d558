import { NotFound } from "~/model/base/errors";
import { nearMiss } from "~/model/base/near-miss";
import { asFieldDefinition, type MetaobjectType } from "~/model/content/custom-data/custom-fields";
import { findMetaobjectType, listMetaobjectTypes } from "~/platform/shopify/custom-data/custom-definitions.server";
import type { Admin } from "~/platform/shopify/client/gateway.server";
import { eachEntry, type Entry } from "~/platform/shopify/custom-data/metaobjects.server";
import { valuesIn } from "~/store/entry-values";
import { allEntries } from "~/store/read-entries.server";
import { fold, type Cell } from "../files/sheet";
import { CellCodec } from "../planning/cell-codec.server";
import { COMMAND } from "../planning/commands";
import { VALUE, type Dataset } from "../planning/dataset";
import { nameFinder, productSheetIn } from "../planning/headings";
import { DEFINITION, FIELD, HANDLE, readEntryRows, STATUS } from "./entry-rows.server";
import { planEntries, STATUS_WORDS, type EntryColumn, type EntryReader } from "./plan-entries.server";

// Up to this many are exported while the caller waits.
const MAX_READ_DIRECTLY = 1000;
const findInMatrixify = nameFinder([
  { id: HANDLE, names: ["Handle"] },
  { id: STATUS, names: ["Status"] },
  { id: COMMAND, names: ["Command"] },
  { id: DEFINITION, names: ["Definition: Handle"] },
  { id: FIELD, names: ["Field"] },
  { id: VALUE, names: ["Value"] },
]);

async function* exportedRows(
  admin: Admin,
  header: string[],
  columns: EntryColumn[],
  batches: AsyncIterable<Entry[]> | Entry[][],
): AsyncGenerator<Cell[][]> {
  yield [header];
  for await (const entries of batches)
    yield await CellCodec.run(admin, {}, (codec) =>
      entries.map(({ handle, capabilities: { publishable }, fields }) => [
        handle,
        ...(publishable ? [STATUS_WORDS[publishable.status]] : []),
        ...columns.map(({ field, type }) => {
          const values = valuesIn(fields.find(({ key }) => key === field.name) ?? { type, value: null });
          return field.repeatable ? codec.writeList(field, values) : codec.write(field, values[0] ?? null);
        }),
      ]),
    );
}

async function fewEntries(admin: Admin, type: string): Promise<Entry[][] | undefined> {
  const entries: Entry[] = [];
  for await (const entry of eachEntry(admin, type)) if (entries.push(entry) > MAX_READ_DIRECTLY) return undefined;
  return [entries];
}

async function requireType(admin: Admin, types: MetaobjectType[], name: string): Promise<MetaobjectType> {
  const found = types.find(({ type }) => type === name) ?? (await findMetaobjectType(admin, name));
  if (found) return found;
  const meant = nearMiss(
    name,
    types.map(({ type }) => type),
  );
  throw new NotFound(`There is no metaobject definition “${name}”.${meant ? ` Did you mean “${meant}”?` : ""}`);
}

export async function openEntriesSheet(admin: Admin, typeName: string): Promise<Dataset> {
  const types = await listMetaobjectTypes(admin);
  return entriesSheet(admin, await requireType(admin, types, typeName), types);
}

function usualReader(definition: MetaobjectType): EntryReader {
  return {
    readRows: (job, report) => readEntryRows(report, job.input.columns, definition),
    draftsNote: (count) => `New entries without a status, which will be drafts: ${count}.`,
  };
}

export function entriesSheet(
  admin: Admin,
  definition: MetaobjectType,
  types: MetaobjectType[],
  reader = usualReader(definition),
): Dataset {
  const columns = definition.fields.map((field) => ({
    field: asFieldDefinition(field, [...types, definition]),
    type: field.type,
  }));
  const keys = definition.fields.map(({ key }) => key);
  // A field may be called `status` too, and then keeps that heading.
  const headingOf = (own: string): string => (keys.some((key) => fold(key) === fold(own)) ? `_${fold(own)}` : own);
  const handle = headingOf("Handle");
  const status = headingOf("Status");
  const find = nameFinder([
    { id: HANDLE, names: [handle, "_handle"] },
    ...(definition.isPublishable ? [{ id: STATUS, names: [status, "_status"] }] : []),
    ...definition.fields.map(({ key, name }) => ({ id: key, names: [key, "", name] })),
    { id: COMMAND, names: ["", "", "", "Command"] },
  ]);
  const header = [handle, ...(definition.isPublishable ? [status] : []), ...keys];
  return {
    label: `${definition.name} entries`,
    sheetNames: [`${definition.name} entries`, definition.name, definition.type],
    headerNeeds: `${handle}, and a column for one of ${definition.fields.map(({ name }) => name).join(", ")}`,
    knownHeadings: keys,
    columnLabels: { [STATUS]: "Status", ...Object.fromEntries(definition.fields.map(({ key, name }) => [key, name])) },
    columnsIn(headings) {
      const listed = headings.map(findInMatrixify);
      const hasOwnColumns = keys.includes("field") && keys.includes("value") && !listed.includes(DEFINITION);
      if ([HANDLE, FIELD, VALUE].every((column) => listed.includes(column)) && !hasOwnColumns)
        return listed.map((column) => (column === STATUS && !definition.isPublishable ? undefined : column));
      const found = headings.map(find);
      return found.includes(HANDLE) && found.some((column) => column && column !== HANDLE && column !== COMMAND)
        ? found
        : [];
    },
    examine({ headings, columns: found, cellsIn, isWhole }) {
      if (!found.includes(FIELD)) return { objection: productSheetIn(headings) };
      const named = cellsIn(DEFINITION).map(fold);
      if (named.length === 0) return { isOwn: cellsIn(FIELD).every((name) => keys.includes(name)) };
      // Further down a long sheet, any definition may have rows.
      const isOwn = named.includes(fold(definition.type)) || !isWhole;
      return isOwn ? { isOwn } : { objection: `a sheet of entries of “${named[0] ?? ""}”` };
    },
    plan: (job, report) => planEntries(job, report, definition, columns, reader),
    async exportRows(job) {
      const batches = job ? allEntries(job, definition.type) : await fewEntries(admin, definition.type);
      return batches && exportedRows(admin, header, columns, batches);
    },
  };
}
