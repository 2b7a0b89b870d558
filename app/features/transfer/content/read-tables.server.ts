import type { Json } from "~/model/base/json";
import type { ImportError } from "~/model/base/transfer";
import { matchedRows } from "~/model/content/codec/compare-content";
import type { DecodedTable } from "~/model/content/codec/decode";
import { newId } from "~/model/content/definitions/ids";
import type { FieldDefinition } from "~/model/content/definitions/schema";
import { cellOf, type Row } from "~/model/content/values/tables";
import { Invalid } from "~/model/field-types/contracts/contract";
import { isBlank, type Cell } from "../files/sheet";
import type { CellCodec } from "../planning/cell-codec.server";
import type { KeptRow } from "../planning/dataset";
import { metafieldHeading, nameFinder, type Named } from "../planning/headings";
import { errorAt } from "../planning/import-report.server";

/** What a sheet makes of some tables, by table name, and the sheet's rows that say so. */
export interface TableDrafts {
  tables: Map<string, { rows: Row[]; numbers: number[] }>;
  errors: ImportError[];
}

const ONE_ROW = "This sheet takes one row of values, under its header.";
const LISTS = 'Write a list in one cell, as ["a","b"].';

/** No metafield holds more. */
export const MAX_CONTENT_ROWS = 10_000;

export function fieldFinder(fields: FieldDefinition[], others: Named[] = []): (heading: string) => string | undefined {
  const find = nameFinder([
    // A sheet may be older than a rename.
    ...fields.map(({ name, label, formerNames = [] }) => ({
      id: name,
      names: [name, `globals.${name}`, label, ...formerNames],
    })),
    ...others,
  ]);
  return (heading) => find(metafieldHeading(heading)?.key ?? heading);
}

export function requiredError(field: FieldDefinition, value: Json): Invalid | undefined {
  const isMissing = field.required && (value ?? field.default) === null;
  return isMissing ? new Invalid("Fill this in: it is required.") : undefined;
}

/** The rows of a table that is one field: its value, or its list. */
export function readField(
  codec: CellCodec,
  { rows }: DecodedTable,
  field: FieldDefinition,
  cells: Cell[],
): Row[] | Invalid {
  const current = rows.map((row) => cellOf(row, field));
  const rowFor = (value: Json): Row => ({ key: "#0", keyless: true, values: { [field.name]: value } });
  if (field.repeatable) {
    const values = codec.readList(field, cells, current);
    return values instanceof Invalid ? values : matchedRows(rows, values.map(rowFor));
  }
  const [cell, second] = cells.filter((candidate) => !isBlank(candidate));
  if (second !== undefined) return new Invalid(`${field.label} takes one value, and is listed more than once.`);
  const value = codec.read(field, cell, current[0] ?? null);
  if (value instanceof Invalid) return value;
  return (cell === undefined ? undefined : requiredError(field, value)) ?? [rowFor(value)];
}

/** A section's column in one cell. It goes by position, since nothing in it names a row. */
function readColumn(codec: CellCodec, rows: Row[], field: FieldDefinition, cell: Cell): Row[] | Invalid {
  const values = codec.readList(
    field,
    [cell],
    rows.map((row) => cellOf(row, field)),
  );
  if (values instanceof Invalid) return values;
  return Array.from({ length: Math.max(rows.length, values.length) }, (_unused, index) => {
    const row = rows[index] ?? { key: newId(), values: {} };
    return { ...row, values: { ...row.values, [field.name]: values[index] ?? null } };
  });
}

/** A sheet of one row with a column for each field, which is also how Accentuate and Matrixify export a shop. */
export function readWide(codec: CellCodec, stored: DecodedTable[], columns: string[], rows: KeptRow[]): TableDrafts {
  const drafts: TableDrafts = { tables: new Map(), errors: [] };
  const [first, ...others] = rows;
  // Its first row alone would be taken for a whole list.
  const hasLists = stored.some(
    ({ table }) => table.repeatable && table.fields.some(({ name }) => columns.includes(name)),
  );
  for (const { number } of hasLists && others.length > 0 ? rows : others)
    drafts.errors.push(errorAt(number, null, { message: hasLists ? `${ONE_ROW} ${LISTS}` : ONE_ROW }));
  if (!first || (hasLists && others.length > 0)) return drafts;
  for (const decoded of stored) {
    for (const field of decoded.table.fields.filter(({ name }) => columns.includes(name))) {
      const { name, hasRowKeys } = decoded.table;
      const cell = first.cells[columns.indexOf(field.name)] ?? "";
      const read = hasRowKeys
        ? readColumn(codec, drafts.tables.get(name)?.rows ?? decoded.rows, field, cell)
        : readField(codec, decoded, field, [cell]);
      if (read instanceof Invalid) drafts.errors.push(errorAt(first.number, field.name, read));
      else drafts.tables.set(name, { rows: read, numbers: [first.number] });
    }
  }
  if (drafts.errors.some(({ row }) => row === first.number)) drafts.tables.clear();
  return drafts;
}
